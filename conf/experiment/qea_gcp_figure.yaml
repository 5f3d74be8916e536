# @package _global_
# Figure 6 of the qea_gcp paper: mean and best fitness on queen7_7
defaults:
  - override /solver: qea_gcp
  - override /graph: queen7_7

solver:
  restart: null

stop:
  seconds: 60
  stagnation: 5000

log:
  every: 1
