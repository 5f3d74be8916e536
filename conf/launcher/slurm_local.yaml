# @package _global_
# A trial of launcher=slurm on this machine. It starts all jobs at once, with one thread each.
defaults:
  - override /hydra/launcher: submitit_local

hydra:
  mode: MULTIRUN
  launcher:
    cpus_per_task: 1
