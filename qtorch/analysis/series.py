"""Sorts runs into series: those of one differ in nothing but the seed."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from qtorch.analysis.labels import as_typed, differing, graph_labels, grouped, shown_settings
from qtorch.analysis.repeats import without_repeats
from qtorch.analysis.saved_runs import SavedRun
from qtorch.analysis.tables import natural


def expected_seconds(seconds: Sequence[float], successes: int) -> float | None:
    """The time of all runs, each up to its success, divided by the successes."""
    return sum(seconds) / successes if successes else None


@dataclass(frozen=True)
class Series:
    """`graph` and `solver` are labels; `shown` has the keys of the settings in the latter.

    `enough` is the value at which every run on this graph was told to end, if there is one.
    """

    graph: str
    solver: str
    shown: Sequence[str]
    target: float | None
    best_known: float | None
    runs: list[SavedRun]
    enough: float | None = None

    @property
    def sign(self) -> int:
        return self.runs[0].sign

    @property
    def settings(self) -> Mapping[str, object]:
        return self.runs[0].settings

    @property
    def budget(self) -> dict[str, object]:
        return {key: value for key, value in self.settings.items() if key.startswith("stop.")}

    @property
    def batch(self) -> int | None:
        """How many runs shared each job's seconds, if several did."""
        return len(self.runs[0].batch or ()) or None

    @cached_property
    def losses(self) -> list[float]:
        """Each run's value, signed so that less is better, and infinite if it found nothing."""
        values = (trial.value for run in self.runs for trial in run.trials)
        return sorted(math.inf if value is None else self.sign * value for value in values)

    @cached_property
    def values(self) -> list[float]:
        """Of the runs that found a solution, from the best to the worst."""
        return [self.sign * loss for loss in self.losses if loss < math.inf]

    @cached_property
    def scores(self) -> list[float]:
        """The losses for a comparison, in which all that is as good as `enough` is equal."""
        if self.enough is None:
            return self.losses
        return [max(loss, self.sign * self.enough) for loss in self.losses]

    @property
    def standing(self) -> tuple[float, float]:
        """Less is better: first the share of runs without a solution, then the others' mean."""
        solved = [score for score in self.scores if score < math.inf]
        mean = float(statistics.mean(solved)) if solved else 0.0  # rounded only once
        return 1 - len(solved) / len(self.scores), mean

    @cached_property
    def times_to_target(self) -> list[float | None]:
        """For each run. In a batch they are the seconds of the whole batch."""
        return [
            None if self.target is None else run.seconds_to(self.target, trial)
            for run in self.runs
            for trial in run.trials
        ]

    @property
    def seconds_to_target(self) -> float | None:
        """Expected, of a job: a single run, or a whole batch until its first run succeeds."""
        if self.target is None:
            return None
        times = [run.seconds_to(self.target) for run in self.runs]
        spent = [
            run.seconds if at is None else at for run, at in zip(self.runs, times, strict=True)
        ]
        return expected_seconds(spent, len(times) - times.count(None))


def compare(runs: Sequence[SavedRun], target: float | None = None) -> list[Series]:
    """The target is `target`, or k, or the best known value, or the best that any run found."""
    runs, _ = without_repeats(runs)
    graphs, shown, series = graph_labels(runs), shown_settings(runs), []
    for instance, rivals in grouped(runs, lambda run: run.instance).items():
        sign, k = rivals[0].sign, None if rivals[0].cost else rivals[0].k
        known = _best([run.best_known for run in rivals], sign)
        goals = [target, k, known, _best([run.value for run in rivals], sign)]
        goal = next((each for each in goals if each is not None), None)
        ends = set(map(_told_to_end_at, rivals))
        enough = ends.pop() if len(ends) == 1 else None
        for alike in grouped(rivals, lambda run: run.setup).values():
            name, settings = alike[0].solver, alike[0].settings
            label = " ".join([name, *(as_typed(key, settings.get(key)) for key in shown[name])])
            series.append(Series(graphs[instance], label, shown[name], goal, known, alike, enough))
    return sorted(series, key=lambda each: (natural(each.graph), each.graph, natural(each.solver)))


def by_graph(series: Sequence[Series]) -> dict[str, dict[str, Series]]:
    groups = grouped(series, lambda each: each.graph)
    return {graph: {each.solver: each for each in rivals} for graph, rivals in groups.items()}


def unequal(rivals: Sequence[Series]) -> list[str]:
    """What was not the same for all, beside the solvers and their parameters."""
    keys = differing([{**each.settings, "batch": each.batch} for each in rivals])
    return [key for key in keys if not key.startswith("solver.")]


def solvers_of(series: Sequence[Series]) -> list[str]:
    return sorted(dict.fromkeys(each.solver for each in series), key=natural)


def _told_to_end_at(run: SavedRun) -> float | None:
    target = run.settings.get("stop.target")
    if target == "auto" and not run.cost:
        return run.k
    return target if isinstance(target, int | float) else None


def _best(values: Sequence[float | None], sign: int) -> float | None:
    return min((each for each in values if each is not None), key=lambda x: sign * x, default=None)
