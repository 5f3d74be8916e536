"""How a run is watched. Solvers do no I/O; observers do all of it."""

from qtorch.engine.checkpoint import Checkpoint
from qtorch.engine.conclusion import conclude
from qtorch.engine.result import Result
from qtorch.engine.run import Run
from qtorch.engine.search import Search


class Progress:
    """Where the search stands. `value` is None until there is a valid solution.

    The methods, like `solver.curves()` and `solver.diagnostics()`, compute only when asked, and
    may be called only during the call that delivers this object.
    """

    __slots__ = ("_search", "generation", "improved", "last", "seconds", "solver", "value")

    def __init__(self, search: Search, improved: bool) -> None:
        self._search, self.solver, self.improved = search, search.solver, improved
        self.generation, self.seconds = search.solver.generation, search.seconds
        self.value, self.last = search.value, search.stop_reason is not None

    @property
    def bound(self) -> float:
        """No solution is better than this."""
        return self._search.claims.bound().value

    def result(self) -> Result:
        """The best so far, checked, with the `stop_reason` "running" unless this is the end."""
        return conclude(self._search)

    def checkpoint(self, copy: bool = True) -> Checkpoint:
        """One that is written at once needs no `copy` of the state."""
        return self._search.checkpoint(copy)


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
