# @package _global_
# Table 2 of the qea_gcp paper: 36 graphs, both forms, 3 seeds
defaults:
  - override /solver: qea_gcp

stop:
  seconds: 20
  target: best_known

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      graph: >-
        myciel4, myciel5, myciel6, myciel7, games120, huck, jean, david, queen5_5, queen6_6,
        queen7_7, queen8_8, queen8_12, queen10_10, anna, homer, miles250, miles500, miles750,
        miles1000, miles1500, zeroin.i.1, zeroin.i.2, zeroin.i.3, 2-Insertions_3, inithx.i.1,
        inithx.i.2, mulsol.i.1, fpsol2.i.1, mulsol.i.5, 1-FullIns_3, 1-FullIns_5, 2-FullIns_5,
        3-FullIns_3, 3-FullIns_4, 5-FullIns_4
      solver.as_published: true, false
      seed: 0, 1, 2
