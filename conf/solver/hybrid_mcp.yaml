defaults:
  - /schema/hybrid_mcp@_here_
  - _self_

population: 2        # of each search. Threads beyond this number have nothing to do

# Each search's claim on the effort; 0 turns it off.
swaps: 1.0           # tabu search that adds, swaps, or forces a vertex in
kicks: 1.0           # forces a vertex in, and trades members for pairs
edge_weighting: 1.0  # keeps a set that is too large; the clashes within it gain weight
penalties: 0.2       # prefers the vertices that recent cliques have left out
spectral: 1.0        # starts from eigenvectors, until it has tried them all
adaptive: true       # scale the claims by how close each search comes

exact_share: 0.15    # the work of branch and bound, as a share of all the searches'
qbits: true          # learn where to start; otherwise every slice starts at random
