defaults:
  - /schema/ma_gcp@_here_
  - _self_

population: 200    # individuals in each; the paper gives no size
populations: 16    # independent, with two offspring each in a generation; the paper has 1

crossover_probability: 0.7            # that two parents exchange rows
sparse_improvement_probability: 0.1   # that an offspring is improved, on a sparse graph
dense_improvement_probability: 0.25   # the same on a dense graph
dense_edges_per_vertex: 10.0          # a graph with fewer is sparse

# Not in the paper.
restart: 3000      # a population that has not improved for this many generations starts anew
tie_break: true    # among equally many colors, prefer small classes, which may vanish
