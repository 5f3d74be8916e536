"""One job: from a configuration to a run folder and an exit status."""

import logging
import math
import sys
import warnings
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from qtorch.cli.interrupt import Interrupt
from qtorch.cli.status import Status
from qtorch.engine import Observer, Result, Stop, solve
from qtorch.errors import InputError, InputWarning
from qtorch.graphs import load_graph
from qtorch.reporting import ResultFiles, TensorBoard, terminal_observer
from qtorch.solvers import find_solver

log = logging.getLogger(__name__)


def run_job(config: DictConfig) -> tuple[Status, float]:
    """The job's status, and the value that a sweeper optimizes."""
    hydra = HydraConfig.get()
    worst = math.inf * find_solver(config.solver.name).problem.sign
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = _show_warning
            result = _solve(config, Path(hydra.runtime.output_dir))
    except InputError as error:
        log.error("%s", error)
        where = f" in job {hydra.job.num}" if hydra.mode == RunMode.MULTIRUN else ""
        print(f"error{where}: {error}", file=sys.stderr)
        return Status.BAD_INPUT, worst
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return (Status.NOT_FOUND, worst) if result.value is None else (Status.SOLVED, result.value)


def _solve(config: DictConfig, folder: Path) -> Result:
    stop = Stop(**config.stop)
    parameters = {str(key): value for key, value in config.solver.items() if key != "name"}
    observers: list[Observer] = [Interrupt(), terminal_observer(folder), ResultFiles(folder)]
    if config.log.tensorboard:
        observers.append(TensorBoard(folder, config.log.every))
    return solve(
        load_graph(config.graph.source),
        config.solver.name,
        stop=stop,
        k=config.k,
        seed=config.seed,
        device=config.device,
        backend=config.backend,
        threads=config.threads,
        observers=observers,
        **parameters,
    )


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    log.warning("%s", message)
    print(f"warning: {message}", file=sys.stderr)
