# ${form:A,B} is A by default, and B with as_published.
defaults:
  - /schema/ma_gcp@_here_
  - _self_

as_published: false                   # turn off every step that the paper lacks
runs: 1                               # independent, all in one tensor

population: ${form:200,1000}          # individuals in each population; the paper gives no size
crossover_probability: 0.7            # that two parents exchange rows
sparse_improvement_probability: 0.1   # that an offspring is improved, on a sparse graph
dense_improvement_probability: 0.25   # the same on a dense graph
dense_edges_per_vertex: 10.0          # a graph with fewer is sparse

# Not in the paper.
populations: ${form:16,1}             # of each run, apart, with two offspring each in a generation
restart: ${form:3000,null}            # a population that has not improved for this long starts anew
tie_break: ${form:true,false}         # among equally many colors, prefer small classes
