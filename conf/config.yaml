defaults:
  - schema/config@_here_   # the types, from qtorch/cli/schema.py
  - _self_
  - solver: hybrid_gcp     # one file each in solver/
  - graph: queen10_10      # a catalog name, a generated graph or a path
  - experiment: null       # a preset sweep from experiment/
  - runtime                # folders, the log and --help

k: null          # coloring: at most this many colors
seed: 0
threads: null    # null takes as many cores as the work can use
device: auto     # auto, cpu, cuda or cuda:N
backend: auto    # auto, numba or torch

# The first rule that is met ends the run; null turns one off.
stop:
  seconds: 20          # search time, without compilation
  generations: null
  stagnation: null     # generations in which neither best nor mean fitness set a record
  target: auto         # a value, best_known, or auto: k, else the catalog's value if proven

log:
  tensorboard: true
  every: null          # generations between points; null logs as many as cost 2% of the run
