# @package _global_
# A Slurm job array. Add hydra.launcher.partition=NAME, and whatever else the cluster needs.
defaults:
  - override /hydra/launcher: submitit_slurm

hydra:
  mode: MULTIRUN
  launcher:
    cpus_per_task: 2
    mem_gb: 4
    timeout_min: 60
    max_num_timeout: 24  # how often a job that times out is queued again
    array_parallelism: 64
