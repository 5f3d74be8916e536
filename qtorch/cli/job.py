"""One job: from a configuration to a run folder and an exit status."""

import logging
import math
import sys
import warnings
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from qtorch.cli import inputs
from qtorch.cli.interrupt import Interrupt
from qtorch.cli.messages import warnings_as_lines
from qtorch.cli.plugins import Plugins
from qtorch.cli.requeue import NotRequeuedError, Requeue
from qtorch.cli.saved_settings import SETTINGS, SaveSettings
from qtorch.cli.settings import Settings
from qtorch.cli.status import Status
from qtorch.cli.sweep import (
    as_started,
    finished_earlier,
    record_outcome,
    sweep_terminal,
    threads_per_job,
)
from qtorch.engine import Checkpoint, Islands, Observer, Result, Stop, solve
from qtorch.engine.islands import launched_as_islands, launched_by_torchrun
from qtorch.engine.result import Solution
from qtorch.errors import InputError, InputWarning, InvalidSolutionError
from qtorch.graphs import Graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.reporting import Checkpoints, Picture, ResultFiles, TensorBoard, terminal_observer
from qtorch.reporting.events import EVENT_FILES
from qtorch.reporting.files import CLASSES, RESULT, SOLUTION, checkpoint_path
from qtorch.reporting.picture import PICTURE
from qtorch.reporting.summary import shown_path
from qtorch.solvers import find_solver

log = logging.getLogger(__name__)


def run_job(config: DictConfig, token: str, plugins: Plugins) -> tuple[Status, float]:
    """The job's status, and the value that a sweeper optimizes. `token` names this command."""
    hydra = HydraConfig.get()
    folder, in_sweep = Path(hydra.runtime.output_dir), hydra.mode == RunMode.MULTIRUN
    value, worst, cause = None, math.inf, None
    holds_a_run = in_sweep and (folder / SETTINGS).exists()
    is_earlier = holds_a_run and finished_earlier(folder) is not None
    try:
        with warnings_as_lines(), sweep_terminal():
            plugins.load()
            settings = Settings.from_config(config)
            plugins.check_named(settings.plugins)
            worst *= find_solver(settings.solver).problem.sign
            status, value = _run(settings, folder, in_sweep)
    except InputError as error:
        if not (is_earlier := holds_a_run):  # the log is that of the folder's own run
            log.error("%s", error)
        status, cause = Status.BAD_INPUT, str(error)
    except NotRequeuedError as error:
        status = Status.INTERRUPTED
        cause = f"{error}; to go on, add hydra.sweep.dir={shown_path(Path(hydra.sweep.dir))}"
        log.error("%s", cause)
    except InvalidSolutionError as error:
        log.exception("the solver failed a check")
        status, cause = Status.FAILED, str(error)
    except Exception as error:
        log.exception("the job crashed")
        status, cause = Status.FAILED, f"{error!r:.200}; its log has the traceback"
    if cause is not None:
        where = f" in job {hydra.job.num + 1}" if in_sweep else ""
        print(f"error{where}: {cause}", file=sys.stderr)
    if in_sweep:
        record_outcome(token, status, cause, is_earlier)
    return status, worst if value is None else value


def _run(settings: Settings, folder: Path, in_sweep: bool) -> tuple[Status, float | None]:
    goes_on = settings.resume is not None
    if in_sweep and (folder / SETTINGS).exists():
        settings, goes_on = as_started(folder, settings), True
        if (earlier := finished_earlier(folder)) is not None:
            return Status.NOT_FOUND if earlier.value is None else Status.SOLVED, earlier.value
    with ExitStack() as stack:
        islands = None
        if launched_as_islands():
            islands = stack.enter_context(Islands.joined(**asdict(settings.islands)))
            folder = Path(islands.first_ranks(str(folder)))
        requeue = Requeue(folder)
        result = _solve(settings, folder, islands, requeue, goes_on, in_sweep)
    if result.stop_reason == "interrupted":
        requeue.hand_over()
        raise KeyboardInterrupt
    value = result.value if result.cost is None else result.cost
    if result.stop_reason == "island_lost":
        print(f"error: an island was lost; resume={shown_path(folder)} goes on", file=sys.stderr)
        return Status.FAILED, value
    # To torchrun, any other status is a crash: it prints a traceback, or starts the ranks again.
    is_answer = result.value is not None or launched_by_torchrun()
    return Status.SOLVED if is_answer else Status.NOT_FOUND, value


def _solve(
    settings: Settings,
    folder: Path,
    islands: Islands | None,
    requeue: Requeue,
    goes_on: bool,
    in_sweep: bool,
) -> Result:
    stop, island = Stop(**asdict(settings.stop)), islands.rank if islands else 0
    observers = [requeue, *_observers(settings, folder, island, goes_on)]
    graph, checkpoint, incumbent = inputs.load_input(settings), None, None
    constraints = inputs.read_constraints(graph, settings)
    if goes_on:
        checkpoint = _last_checkpoint(folder, island)
        incumbent = (
            None if island else _last_solution(folder, graph, settings, constraints.get("palette"))
        )
    if in_sweep and checkpoint is not None:
        # Every job of a sweep gets the same time, however often it was interrupted.
        stop = stop.after(checkpoint.seconds)
    return solve(
        graph,
        settings.solver,
        stop=stop,
        threads=threads_per_job() if settings.threads is None else settings.threads,
        observers=[*observers, inputs.SayConstraints(settings, constraints)],
        resume=checkpoint,
        incumbent=incumbent,
        islands=islands,
        k=settings.k,
        seed=settings.seed,
        device=settings.device,
        backend=settings.backend,
        complement=settings.complement,
        weighted=settings.weighted,
        balance=settings.balance,
        edges=settings.edges,
        distance=settings.distance,
        minimize=settings.minimize,
        capacity=settings.capacity,
        edge_weights=settings.edge_weights,
        **{"palette": settings.palette, "loads": settings.loads, **constraints},
        **settings.parameters,
    )


def _observers(settings: Settings, folder: Path, island: int, goes_on: bool) -> list[Observer]:
    """The checkpoint comes before the result, and the terminal's summary before any last write."""
    checkpoints: list[Observer] = []
    if settings.log.checkpoint is not None:
        checkpoints.append(Checkpoints(folder, settings.log.checkpoint))
    if island:
        return [Interrupt(), *checkpoints]
    stale = [] if goes_on else _left_by_an_earlier_run(folder)
    return [
        Interrupt(),
        *([Picture(folder)] if settings.picture else []),
        *checkpoints,
        SaveSettings(folder, settings, stale),
        terminal_observer(folder),
        ResultFiles(folder),
        *([TensorBoard(folder, settings.log.every)] if settings.log.tensorboard else []),
    ]


def _left_by_an_earlier_run(folder: Path) -> list[Path]:
    """Old curves would blend with the new ones, and an old island's checkpoint would be resumed."""
    results = (RESULT, SOLUTION, CLASSES, PICTURE)
    patterns = ("checkpoint.npz", "checkpoint[0-9]*.npz", *results, EVENT_FILES)
    return [path for pattern in patterns for path in folder.glob(pattern)]


def _last_checkpoint(folder: Path, island: int) -> Checkpoint | None:
    if (path := checkpoint_path(folder, island)).exists():
        return Checkpoint.read(path)
    warnings.warn(f"there is no {path}; searching from generation 0", InputWarning, stacklevel=1)
    return None


def _last_solution(
    folder: Path, graph: Graph, settings: Settings, palette: object
) -> Solution | None:
    """A run that was killed may have written a better solution than its last checkpoint has."""
    if not (folder / SOLUTION).exists() or not (folder / RESULT).exists():
        return None
    try:
        labeled = inputs.labeled_like_solution(graph, settings)
        rows = Assignments(folder / RESULT, labeled, inputs.color_names(palette))
        if find_solver(settings.solver).problem.name == "coloring":
            return rows.colors()
        return [label for label, _ in rows.rows]
    except InputError as error:
        warnings.warn(f"going on without the last result: {error}", InputWarning, stacklevel=1)
        return None
