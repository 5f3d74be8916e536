"""How a run is watched. Solvers do no I/O; observers do all of it."""

from dataclasses import dataclass

from qtorch.engine.result import Result
from qtorch.engine.stop import Stop
from qtorch.graphs import Graph
from qtorch.solvers import Solver


@dataclass(frozen=True)
class Run:
    """What is about to be searched, and with what."""

    graph: Graph
    problem: str
    solver: str
    seed: int
    device: str
    backend: str
    threads: int
    k: int | None
    stop: Stop


@dataclass(slots=True)
class Progress:
    """Where the search stands. `value` is None until there is a valid solution.

    Everything else is computed only when asked for, through `solver.curves()` and
    `solver.diagnostics()`, and only during the call that delivers this object.
    """

    generation: int
    seconds: float
    value: int | None
    improved: bool
    last: bool
    solver: Solver


class Observer:
    """Override any of these. They are called in this order, `on_compile` at any time."""

    def on_start(self, run: Run) -> None:
        """The input has been accepted."""

    def on_compile(self) -> None:
        """A kernel is not in the disk cache and is being compiled."""

    def on_progress(self, progress: Progress) -> None:
        """After generation 0, and after every generation on a CPU or every few on a GPU."""

    def on_finish(self, result: Result) -> None:
        """The result has been checked."""

    def close(self) -> None:
        """Always called, even after an error."""

    def wants_to_stop(self) -> bool:
        """Return True to end the run as `interrupted`, keeping its best solution."""
        return False
