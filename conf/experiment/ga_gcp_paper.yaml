# @package _global_
# Table I of the ga_gcp paper: 15 graphs with k to k + 2 colors, as published and by default, 3 seeds
defaults:
  - override /solver: ga_gcp

k: ${best_known_colors:${graph.name},${preset.spare_colors}}
preset:
  spare_colors: 0

solver:
  runs: 100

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
      preset.spare_colors: 0, 1, 2
      solver.as_published: true, false
      seed: 0, 1, 2
