"""Expected time to a target: the time of all runs divided by the number that reached it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from benchmarks.journal import Journal
from qtorch.analysis import series
from qtorch.solvers import find_solver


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


def contest(
    label: str, ours: list[Trial], peers: dict[str, list[Trial]], ratios: list[float]
) -> list[str]:
    """A table's row: the target, we, the peers, and the best peer's time over ours.

    That last figure is added to `ratios`.
    """
    if not peers:
        return [label, describe(ours), "no binary given", ""]
    ratios.append(expected_seconds(peers[best_peer(peers)]) / expected_seconds(ours))
    cell = "; ".join(f"{name}: {describe(trials)}" for name, trials in peers.items())
    return [label, describe(ours), cell, f"{ratios[-1]:.1f}"]
