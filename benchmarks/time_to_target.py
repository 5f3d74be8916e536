"""Expected time to a target: the time of all runs divided by the number that reached it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from benchmarks.journal import Journal
from qtorch.analysis import series
from qtorch.solvers import find_solver

# For each target, our expected seconds and the best peer's.
Bars = dict[str, dict[str, float]]


class Trial(NamedTuple):
    reached: bool
    seconds: float


def trial(
    journal: Journal, solver: str, graph: str, target: int, seconds: float, **options: Any
) -> Trial:
    run = journal.solve(graph, solver, {"seconds": seconds, "target": target}, **options)
    reached = run["value"] is not None and find_solver(solver).problem.reaches(run["value"], target)
    return Trial(reached, run["seconds"])


def expected_seconds(trials: Sequence[Trial]) -> float:
    """With no success this is a lower estimate: as if the last run had just made it."""
    seconds, successes = [each.seconds for each in trials], sum(each.reached for each in trials)
    return series.expected_seconds(seconds, successes) or sum(seconds)


def describe(trials: Sequence[Trial]) -> str:
    successes, seconds = sum(each.reached for each in trials), expected_seconds(trials)
    figure = f"{seconds:.3g}" if seconds < 100 else f"{seconds:.0f}"
    return f"{'' if successes else 'over '}{figure} s ({successes}/{len(trials)})"


def best_peer(peers: dict[str, list[Trial]]) -> str:
    """One that reached the target, if any did."""
    able = [name for name, trials in peers.items() if any(each.reached for each in trials)]
    return min(able or peers, key=lambda name: expected_seconds(peers[name]))


def contest(label: str, ours: list[Trial], peers: dict[str, list[Trial]], bars: Bars) -> list[str]:
    """A table's row: the target, we, the peers, and the best peer's time over ours."""
    bars[label] = {"qtorch": expected_seconds(ours)}
    if not peers:
        return [label, describe(ours), "no binary given", ""]
    bars[label]["best peer"] = expected_seconds(peers[best_peer(peers)])
    cell = "; ".join(f"{name}: {describe(trials)}" for name, trials in peers.items())
    return [label, describe(ours), cell, f"{bars[label]['best peer'] / bars[label]['qtorch']:.1f}"]


def plot(bars: Bars, path: Path) -> None:
    figure = Figure(figsize=(7, 0.9 + 0.4 * len(bars)), layout="constrained")
    axes = figure.subplots()
    for name, shift in (("qtorch", -0.2), ("best peer", 0.2)):
        rows = {row + shift: each[name] for row, each in enumerate(bars.values()) if name in each}
        axes.barh(list(rows), list(rows.values()), height=0.38, label=name)
    axes.set_yticks(range(len(bars)), list(bars))
    axes.set(xscale="log", xlabel="expected seconds to target, one thread (shorter is better)")
    axes.invert_yaxis()
    figure.legend(frameon=False, loc="outside upper right", ncols=2)
    figure.savefig(path, dpi=110)
