# @package _global_
# Table II of the ga_gcp paper: 15 graphs, three kinds of probabilities
defaults:
  - override /solver: ga_gcp

k: ${best_known_colors:${graph.name},0}

solver:
  runs: 900

stop:
  seconds: 60
  generations: 25000

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      graph: >-
        queen5_5, queen6_6, queen7_7, queen8_8, myciel5, myciel6, myciel4, myciel3, huck, jean,
        myciel7, games120, miles250, david, anna
      solver.grid: lower, higher, equal
