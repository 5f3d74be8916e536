# @package _global_
# Figure 7 of the ma_gcp paper: mean and best fitness on queen5_5
defaults:
  - override /solver: ma_gcp
  - override /graph: queen5_5

solver:
  as_published: true
  population: 50

stop:
  seconds: 60
  stagnation: 5000

log:
  every: 1
