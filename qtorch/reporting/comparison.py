"""The charts and columns by which TensorBoard's first screen compares solvers.

The charts open on the two groups of tags that sort first, where digits come before all else. The
HParams table sorts its metrics by character code, where "(" comes before the digits.
"""

import math
from pathlib import Path

from qtorch.engine import Progress, Result, Run
from qtorch.reporting.events import EventFile, logged_points
from qtorch.reporting.staircase import Point, Staircase

# Every finished curve has about this many points, so that each weighs the same in a chart's scale.
POINTS = 200
# These leave the question as it is, or are told by the name of the measure.
_NOT_IN_TITLE = ("warm_start", "balance", "loads", "complement", "weighted", "edges", "minimize")


def has_cost(run: Run) -> bool:
    return run.minimize not in (None, "colors")


def measure(run: Run) -> str:
    """What the run's best value and its bound count."""
    if has_cost(run):
        return f"{run.minimize}{' of edges' * ('edges' in run.variant)}"
    if run.problem == "coloring":
        return "edge colors" if "edges" in run.variant else "colors"
    kind = "independent set" if "complement" in run.variant else "clique"
    return f"{kind} {'weight' if 'weighted' in run.variant else 'size'}"


def title(run: Run) -> str:
    """Runs share a chart only if this and their measure are the same."""
    conditions = [name for name in run.variant if name not in _NOT_IN_TITLE]
    if has_cost(run) and run.k is not None:
        conditions.insert(0, f"k={run.k}")
    return ", ".join([run.graph.name, *conditions])


class Curve:
    """One value against search time, and against generations."""

    def __init__(self, name: str, events: EventFile) -> None:
        # Steps are whole numbers, and milliseconds would make one point of a short run.
        self._time_tag, self._generation_tag = f"{name} by elapsed µs", f"{name} by generation"
        self._by_time, self._by_generation = Staircase(), Staircase()
        self._events = events

    def note(self, value: float | None, progress: Progress) -> None:
        if value != self._by_time.value and value is not None and math.isfinite(value):
            self._by_time.jump(_microseconds(progress.seconds), value)
            self._by_generation.jump(progress.generation, value)

    def restore(self, files: list[Path], progress: Progress) -> None:
        """A restart hides all steps from its generation on, even those that count time."""
        now, generation = _microseconds(progress.seconds), progress.generation
        by_time, by_generation = logged_points(files, [self._time_tag, self._generation_tag])
        self._by_time.go_on_from([point for point in by_time if point[0] < now])
        self._by_generation.go_on_from([point for point in by_generation if point[0] < generation])
        self._write(self._time_tag, [point for point in by_time if generation <= point[0] < now])

    def write(self, seconds: float, generation: int) -> None:
        self._write(self._time_tag, self._by_time.points_until(_microseconds(seconds)))
        self._write(self._generation_tag, self._by_generation.points_until(generation))

    def finish(self, seconds: float, generation: int) -> None:
        end = _microseconds(seconds)
        self._write(self._time_tag, self._by_time.last_points(end, POINTS, least_width=POINTS))
        self._write(self._generation_tag, self._by_generation.last_points(generation, POINTS))

    def _write(self, tag: str, points: list[Point]) -> None:
        for step, value in points:
            self._events.add_scalars({tag: value}, step)


class Comparison:
    """Writing waits for a flush or the end, so that it delays no improvement."""

    def __init__(self, run: Run, events: EventFile) -> None:
        self._run, self._events = run, events
        self._best = Curve(f"1 best {measure(run)}/{title(run)}", events)
        self._bound = Curve(f"2 bound on {measure(run)}/{title(run)}", events)
        self._now = 0.0, 0

    def go_on_from(self, files: list[Path], progress: Progress) -> None:
        """Hides what the earlier `files` hold beyond the checkpoint."""
        self._events.start_at(progress.generation)
        if progress.generation:
            for curve in (self._best, self._bound):
                curve.restore(files, progress)

    def note(self, progress: Progress) -> None:
        self._now = progress.seconds, progress.generation
        self._best.note(progress.value, progress)
        self._bound.note(progress.bound, progress)

    def write_curves(self) -> None:
        for curve in (self._best, self._bound):
            curve.write(*self._now)

    def write_result(self, result: Result) -> None:
        for curve in (self._best, self._bound):
            curve.finish(*self._now)
        if result.seconds_to_best is not None:
            figures = {
                f"(result)/{measure(self._run)}": result.history[-1][2],
                "(result)/seconds to best": result.seconds_to_best,
            }
            self._events.add_scalars(figures, result.generations)


def answer(result: Result) -> str:
    """Value and time in one short cell: HParams hides a column in which all runs agree."""
    if result.seconds_to_best is None:
        outcome = "impossible" if result.stop_reason == "impossible" else "none"
        return f"{outcome} in {_duration(result.seconds)}"
    value = result.history[-1][2]
    return f"{value:.{15 if value == int(value) else 6}g} in {_duration(result.seconds_to_best)}"


def _microseconds(seconds: float) -> int:
    return round(seconds * 1e6)


def _duration(seconds: float) -> str:
    if seconds < 0.1:
        return f"{1000 * seconds:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"
