# @package _global_
# One job on each core. With hydra.launcher.n_jobs=N, each of N jobs gets its share of the cores.
defaults:
  - override /hydra/launcher: joblib

hydra:
  mode: MULTIRUN
  launcher:
    n_jobs: -1
