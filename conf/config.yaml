defaults:
  - schema/config@_here_   # the types, from qtorch/cli/schema.py
  - _self_
  - solver: hybrid_gcp     # one file each in solver/
  - graph: queen10_10      # a catalog name, a generated graph or a path
  - experiment: null       # a preset sweep from experiment/
  - runtime                # folders, the log and --help
  - launcher: null         # runs a sweep's jobs side by side: cores, slurm or slurm_local

# Coloring.
k: null             # at most this many colors
precolored: null    # a CSV file of vertex,color
allowed: null       # a CSV file of vertex,colors
warm_start: null    # an earlier solution.csv
balance: false      # even out the class sizes
edges: false        # color the edges
distance: 1         # with 2, vertices that have a common neighbor differ too

# Coloring from a given palette.
minimize: colors    # or, with k or palette: conflicts, proximity, changes or imbalance
palette: null       # the colors' names, as [red,green] or a file of name,capacity,position
capacity: null      # the most load on one color
edge_weights: null  # a column or attribute, or none; null takes shared students, or the weights
loads: null         # an attribute, a file of vertex,load, or none; null takes students, or weights

# Clique.
complement: false   # find an independent set
weighted: false     # use the file's vertex weights

picture: false   # draw the solution, for up to 300 vertices or 3,000 exams
resume: null     # a run's folder, to go on with its settings
plugins: []      # modules or .py files with solvers of your own; on the command line only
seed: 0
threads: null    # null takes as many cores as the work can use
device: auto     # auto, cpu, cuda or cuda:N
backend: auto    # auto, numba, triton or torch

# The first rule that is met ends the run; null turns one off.
stop:
  seconds: 20          # search time, without compilation
  generations: null
  stagnation: null     # generations in which neither best nor mean fitness set a record
  target: auto         # a value, best_known, or auto: k, else the catalog's value if proven

log:
  tensorboard: true
  every: null          # generations between points; null logs as many as cost 2% of the run
  checkpoint: 30       # seconds between checkpoints; null writes none

# Under torchrun.
islands:
  every: null          # generations between migrations; null takes the solver's own number
  timeout: 60          # seconds of silence after which a rank counts as lost
