"""The figures by which solvers are compared: one row for each solver and graph."""

import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from qtorch.analysis.saved_runs import SavedRun

HEADER = (
    *("graph", "solver", "runs", "best", "mean", "std", "worst"),
    *("target", "success", "expected s", "best known", "gap"),
)


def expected_seconds(seconds: Sequence[float], successes: int) -> float | None:
    """The time of all runs, each up to its success, divided by the successes."""
    return sum(seconds) / successes if successes else None


@dataclass(frozen=True)
class Series:
    """The runs of one solver, with one setting, on one graph."""

    graph: str
    solver: str
    target: float | None
    runs: list[SavedRun]

    @property
    def times_to_target(self) -> list[float | None]:
        return [None if self.target is None else run.seconds_to(self.target) for run in self.runs]

    def figures(self) -> list[str | float | None]:
        """In the order of HEADER. The gap is how much worse the best run is than the best known."""
        sign, known = self.runs[0].sign, self.runs[0].best_known
        values = [run.value for run in self.runs if run.value is not None]
        values.sort(key=lambda value: sign * value)
        spread: list[float | None] = [None] * 4
        if values:
            deviation = statistics.stdev(values) if len(values) > 1 else 0.0
            spread = [values[0], statistics.fmean(values), deviation, values[-1]]
        times = self.times_to_target
        successes = len(times) - times.count(None)
        timed = zip(self.runs, times, strict=True)
        spent = [run.seconds if at is None else at for run, at in timed]
        return [
            *(self.graph, self.solver, len(self.runs), *spread, self.target),
            *(successes / len(times), expected_seconds(spent, successes), known),
            sign * (values[0] - known) if values and known is not None else None,
        ]

    def cells(self) -> list[str]:
        styles = {"mean": ".2f", "std": ".2f", "success": ".0%", "expected s": ".3g"}
        return [
            "-" if figure is None else format(figure, styles.get(name, _plain_style(figure)))
            for name, figure in zip(HEADER, self.figures(), strict=True)
        ]


def compare(runs: list[SavedRun], target: float | None = None) -> list[Series]:
    """The target is `target`, or k, or the best known value, or the best that any run found."""
    by_graph = defaultdict(list)
    for run in runs:
        by_graph[run.graph, run.source, run.problem, run.variant, run.k].append(run)
    varied, names = _varied_parameters(runs), [key[:3] for key in by_graph]
    series = []
    for (graph, source, problem, variant, k), group in by_graph.items():
        remarks = [*variant, *([] if k is None else [f"k={k}"])]
        remarks += [source] if any(n[0] == graph and n[1] != source for n in names) else []
        remarks += [problem] if any(n[0] == graph and n[2] != problem for n in names) else []
        found = sorted(run.sign * run.value for run in group if run.value is not None)
        goals = [target, k, group[0].best_known, *(group[0].sign * each for each in found[:1])]
        goal = next((each for each in goals if each is not None), None)
        by_solver = defaultdict(list)
        for run in group:
            settings = [f"{name}={run.parameters.get(name)}" for name in varied[run.solver]]
            by_solver[" ".join([run.solver, *settings])].append(run)
        label = f"{graph} ({', '.join(remarks)})" if remarks else graph
        series += [Series(label, solver, goal, each) for solver, each in by_solver.items()]
    return sorted(series, key=lambda each: (_natural(each.graph), _natural(each.solver)))


def _varied_parameters(runs: list[SavedRun]) -> dict[str, list[str]]:
    seen: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for run in runs:
        for name, value in run.parameters.items():
            seen[run.solver][name].add(repr(value))
    return {
        run.solver: [name for name, values in seen[run.solver].items() if len(values) > 1]
        for run in runs
    }


def _plain_style(figure: object) -> str:
    return ".10g" if isinstance(figure, float) else ""


def _natural(text: str) -> str:
    """Sorts queen8_8 before queen10_10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), text.casefold())
