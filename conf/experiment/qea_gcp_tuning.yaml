# @package _global_
# Optuna tunes three parameters of qea_gcp; needs the optuna extra
defaults:
  - override /solver: qea_gcp
  - override /hydra/sweeper: optuna

stop:
  seconds: 5

hydra:
  mode: MULTIRUN
  sweeper:
    direction: minimize   # maximize for a clique solver
    n_trials: 30
    n_jobs: 1
    sampler:
      seed: 0
    params:
      solver.population: range(4, 64, step=4)
      solver.rotation_probability: interval(0.3, 1.0)
      solver.local_migration: choice(10, 50, 200)
