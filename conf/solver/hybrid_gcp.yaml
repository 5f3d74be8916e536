defaults:
  - /schema/hybrid_gcp@_here_
  - _self_

population: 2            # of each search, one to a thread; even. `threads` uses every core
gpu_population: 256      # of the memetic search when a GPU runs it

# Each search's claim on the effort; 0 turns it off.
memetic: 1.0             # pairs recombine, and tabu search improves their offspring
vertex_weighting: 1.0    # keeps a proper partial coloring; evicted vertices gain weight
edge_weighting: 0.02     # new conflicts gain weight. A larger claim slows large networks down
partial_coloring: 0.02   # tabu search over partial colorings, whose count of faults flatters it
set_cover: 10.0          # chooses among the maximal independent sets, where those are few
annealing: 0.02          # of a partial coloring; vertices that stay uncolored gain weight
quantum_annealing: 0.02  # of a ring of partial colorings, which attract one another
adaptive: true           # scale the claims by how close each search comes

# Each proof's work as a share of the searches'; 0 turns it off.
structure_share: 0.1     # odd cycles, chordal graphs, and König's and Vizing's edge colorings
backtracking_share: 0.01 # graphs and components of up to 64 vertices, which it takes first
sat_share: 0.03          # a SAT solver; this grows up to 24-fold while the searches stall
mycielski_share: 0.02    # Mycielski steps from a clique
covering_share: 0.02     # covers by independent sets; up to 36-fold if that may end the run

# Other parts; 0 or false turns one off.
qbit_share: 0.1          # of an old pair's offspring in the memetic search; the rest come from GPX
elites: true             # the memetic search brings back the best of an earlier cycle
reductions: true         # set low-degree and dominated vertices aside
