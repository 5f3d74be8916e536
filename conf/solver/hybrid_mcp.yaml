defaults:
  - /schema/hybrid_mcp@_here_
  - _self_

population: 2        # of each search, one to a thread. `threads` uses every core

# Each search's claim on the effort; 0 turns it off.
swaps: 1.0           # tabu search that adds, swaps, or forces a vertex in
kicks: 1.0           # forces a vertex in, and trades members for pairs
edge_weighting: 1.0  # keeps a set that is too large; the clashes within it gain weight
penalties: 0.2       # prefers the vertices that recent cliques have left out
cooling: 1.0         # anneals a clique again and again, by forcing vertices in
spectral: 1.0        # starts from eigenvectors, until it has tried them all
adaptive: true       # scale the claims by how close each search comes

# Each proof's work as a share of all the searches'; 0 turns it off.
exact_share: 0.15    # branch and bound: far more once its end is in sight, and less until then
coloring_share: 0.1  # a coloring with few colors, which bounds the clique
double_coloring_share: 0.02  # the same with two colors to each vertex

# Other parts; false turns one off.
qbits: true          # learn where to start; otherwise every slice starts at random
backtracking: true   # settles a graph of up to 64 vertices at once, if it has no weights
sparse: true         # an independent set of a sparse graph gets strong reductions and annealing
