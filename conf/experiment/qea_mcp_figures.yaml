# @package _global_
# Figures 8 to 10 of the qea_mcp paper: gen400_p0.9_75, populations 5, 10 and 30
defaults:
  - override /solver: qea_mcp
  - override /graph: gen400_p0.9_75

solver:
  restart: null
  settle: null

stop:
  seconds: 60
  stagnation: 5000

log:
  every: 1

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      solver.population: 5, 10, 30
