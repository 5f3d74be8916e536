defaults:
  - /schema/hybrid_gcp@_here_
  - _self_

population: 2            # of each search; even. Threads beyond this number have nothing to do
gpu_population: 256      # of the memetic search when a GPU runs it

# Each search's claim on the effort; 0 turns it off.
memetic: 1.0
vertex_weighting: 1.0
edge_weighting: 0.02     # a larger claim slows vertex weighting on large networks
partial_coloring: 0.02   # its count of uncolored vertices flatters it
adaptive: true           # scale the claims by how close each search comes

qbit_share: 0.1          # of the memetic search's offspring; the others come from GPX
elites: true
reductions: true         # set low-degree and dominated vertices aside
