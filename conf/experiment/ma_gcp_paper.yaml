# @package _global_
# Table I of the ma_gcp paper: 23 graphs, as published and by default, 3 seeds
defaults:
  - override /solver: ma_gcp

stop:
  seconds: 20
  target: best_known

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      graph: >-
        myciel2, myciel3, myciel4, myciel5, myciel6, myciel7, games120, huck, jean, david, queen5_5,
        queen6_6, queen7_7, queen10_10, miles250, miles500, miles750, miles1000, miles1500, anna,
        homer, mulsol.i.1, zeroin.i.1
      solver.as_published: true, false
      seed: 0, 1, 2
