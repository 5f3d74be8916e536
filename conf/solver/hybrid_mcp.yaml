defaults:
  - /schema/hybrid_mcp@_here_
  - _self_

population: 2        # of each search. Threads beyond this number have nothing to do

# Each search's claim on the effort; 0 turns it off.
swaps: 1.0
kicks: 1.0
edge_weighting: 1.0
penalties: 0.2
spectral: 1.0        # until it has tried all its starts
adaptive: true       # scale the claims by how close each search comes

exact_share: 0.15    # the work of branch and bound, as a share of all the searches'
qbits: true          # learn where to start; otherwise every turn starts at random
