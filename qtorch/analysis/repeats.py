"""Finds the runs that are no new evidence: reruns, copies, and the origins of resumed runs."""

from collections.abc import Sequence

from qtorch.analysis.saved_runs import SavedRun


def without_repeats(
    runs: Sequence[SavedRun],
) -> tuple[list[SavedRun], list[tuple[SavedRun, SavedRun]]]:
    """The runs that count, and each other one with the run that counts in its place.

    Of reruns the first counts, whatever it found: taking the best would bias the figures.
    """
    farthest: dict[object, SavedRun] = {}
    for run in sorted(runs, key=lambda run: run.seconds):
        farthest[_start(run)] = run
    first: dict[object, SavedRun] = {}
    repeats = []
    for run in runs:
        resumed = farthest[_start(run)]
        counted = resumed if run.history and resumed.seconds > run.seconds else run
        counted = first.setdefault((counted.setup, counted.seed), counted)
        if counted is not run:
            repeats.append((run, counted))
    return list(first.values()), repeats


def _start(run: SavedRun) -> tuple[object, ...]:
    """A resumed run keeps the moment of its first solution, to the last digit of the clock."""
    return run.instance, run.solver, run.seed, *run.history[:1]
