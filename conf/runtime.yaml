defaults:
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none
  - _self_

hydra:
  run:
    dir: outputs/${now:%Y-%m-%d_%H-%M-%S}_${solver.name}_${graph.name}_${run_token:}
  sweep:
    dir: outputs/${now:%Y-%m-%d_%H-%M-%S}_sweep_${run_token:}
    subdir: ${job_folder:}   # solver, graph, seed, and whatever else the sweep varies
  output_subdir: ${hydra_subfolder:}   # .hydra, which a sweep that is run again leaves alone
  callbacks:
    sweep:
      _target_: qtorch.cli.sweep.Sweep
  job:
    name: qtorch
    chdir: false
  job_logging:
    version: 1
    disable_existing_loggers: false
    formatters:
      timed:
        format: "%(asctime)s %(levelname)s %(message)s"
    handlers:
      file:
        class: logging.FileHandler
        formatter: timed
        encoding: utf-8
        filename: ${hydra.runtime.output_dir}/qtorch.log
      console:
        class: logging.StreamHandler
    root: {level: WARNING}
    loggers:
      qtorch: {level: INFO, handlers: [file], propagate: false}
      qtorch.graphs: {handlers: [console]}   # downloads
  help:
    template: |
      qtorch colors graphs and finds maximum cliques.

      Usage: python -m qtorch [--multirun] [key=value ...]
             python -m qtorch report FOLDER [--paper]
             python -m qtorch graphs [GLOB]
             python -m qtorch verify GRAPH SOLUTION

      Examples:
        python -m qtorch solver=qea_gcp graph=queen10_10
        python -m qtorch graph=path/to/file.col k=12 stop.seconds=60
        python -m qtorch solver=qea_gcp graph=myciel5 solver.population=200 seed=3
        python -m qtorch solver=hybrid_mcp graph=network.csv complement=true
        python -m qtorch resume=outputs/FOLDER stop.seconds=600
        python -m qtorch --multirun graph=queen6_6,myciel4 seed=0,1,2
        python -m qtorch experiment=qea_gcp_paper
        python -m qtorch --multirun plugins=[my_module] solver=my_solver,qea_gcp

      Solvers (solver=NAME --help explains a solver's parameters):
      ${solver_list:}

      Graphs: the path of a file, a catalog name such as DSJC250.5 (qtorch graphs lists them), or one
        of queenR_C, mycielN, hammingN-D, johnsonN-W-D and randomN_DENSITY_SEED.

      Experiments:
      ${experiment_list:}

      Options, with their present values:
      $CONFIG
      Parameters of ${solver.name}:
      ${parameter_list:}

      Exit status: 0 solved, 1 nothing found, 2 bad input, 3 a crash, a wrong solution or a lost island,
      130 interrupted.
      --hydra-help lists Hydra's own flags.
