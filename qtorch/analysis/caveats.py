"""What a reader must know of a table's runs, and cannot see in its cells."""

from collections.abc import Iterator, Sequence

from qtorch.analysis.labels import as_typed, changed_parameters, differing, grouped
from qtorch.analysis.provenance import UNKNOWN_BUDGET
from qtorch.analysis.repeats import without_repeats
from qtorch.analysis.saved_runs import SavedRun, canonical
from qtorch.analysis.series import Series
from qtorch.analysis.tables import natural
from qtorch.errors import counted
from qtorch.reporting.summary import shown_path

_MOST_NAMED, _LONGEST_LIST = 3, 40


def left_out(runs: Sequence[SavedRun], skipped: int) -> list[str]:
    """`skipped` counts the folders that gave no run."""
    notes = [f"Left out as unfinished, failed or damaged: {counted(skipped, 'run')}."] * bool(
        skipped
    )
    if repeats := without_repeats(runs)[1]:
        pairs = [f"{shown_path(one.folder)} repeats {shown_path(of.folder)}" for one, of in repeats]
        which = _some(pairs, most=1)
        notes.append(
            f"A repeated seed counts once. Left out: {counted(len(pairs), 'run')} ({which})."
        )
    return notes


def caveats(series: Sequence[Series]) -> list[str]:
    notes = []
    if unsolved := sum(len(each.losses) - len(each.values) for each in series):
        notes.append(
            f"{counted(unsolved, 'run')} found no solution. Best, mean and worst are over the "
            "solved ones; medians, ranks and tests count the others as worse than any."
        )
    if any(each.batch for each in series):
        notes.append(
            "The runs of a batch share their seconds, so they have no time of their own: batch s "
            "is the expected time of a whole batch until its first run reaches the target."
        )
    if merged := dict.fromkeys(each.solver for each in series if _has_merged_runs(each)):
        notes.append(
            f"A job of {_some(list(merged))} counts as one run, with the best value of all its "
            "solver.runs: they shared a goal, or left no record of their own."
        )
    if any(each.losses != each.scores for each in series):
        notes.append(
            "A run that is to end at k or stop.target beats that only by chance, so wins, tests "
            "and ranks count all runs that reached it as equal. Their times tell them apart."
        )
    if early := [f"{each.solver} on {each.graph}" for each in series if _stopped_short(each)]:
        notes.append(f"stop.target ended runs short of this table's target: {_some(early)}.")
    if parted := _parted_by_resuming(series):
        notes.append(
            f"resume= gave some runs another budget, and so another row: {_some(parted)}. If they "
            "were picked by how they had done, both rows are biased."
        )
    if any(UNKNOWN_BUDGET.items() <= each.settings.items() for each in series):
        notes.append("Runs that left no record of their stop rules go by the rule that ended them.")
    return [*notes, *_unlabeled_parameters(series), *_unlabeled_differences(series)]


def _has_merged_runs(series: Series) -> bool:
    return series.settings.get("solver.runs", 1) != 1 and not series.batch


def _stopped_short(series: Series) -> bool:
    return series.target is not None and any(
        run.stop_reason == "target" and run.seconds_to(series.target) is None for run in series.runs
    )


def _parted_by_resuming(series: Sequence[Series]) -> list[str]:
    def but_for_the_budget(each: Series) -> tuple[str, ...]:
        rest = {key: value for key, value in each.settings.items() if key not in each.budget}
        return each.graph, each.runs[0].solver, canonical(rest)

    return [
        f"{solver} on {graph}"
        for (graph, solver, _), rows in grouped(series, but_for_the_budget).items()
        if len(rows) > 1 and any(run.is_resumed for each in rows for run in each.runs)
    ]


def _unlabeled_parameters(series: Sequence[Series]) -> Iterator[str]:
    for solver, (first, *_) in grouped(series, lambda each: each.runs[0].solver).items():
        if keys := [key for key in changed_parameters(first.runs[0]) if key not in first.shown]:
            words = " ".join(as_typed(key, first.settings.get(key)) for key in keys)
            yield f"Every run of {solver} has {words}."


def _unlabeled_differences(series: Sequence[Series]) -> Iterator[str]:
    for key in differing([each.settings for each in series]):
        if key.startswith("solver.") or all(key in each.shown for each in series):
            continue
        groups = grouped(series, lambda each: canonical(each.settings.get(key)))  # noqa: B023
        parts = [
            f"{as_typed(key, own[0].settings.get(key))} for {_describe(own, series)}"
            for _, own in sorted(groups.items(), key=lambda item: natural(item[0]))
        ]
        yield f"The rows also differ: {_some(parts, separator='; ')}."


def _describe(part: Sequence[Series], whole: Sequence[Series]) -> str:
    """By their solvers or their graphs, if those say it all in a few words."""
    for name in ("solver", "graph"):
        names = dict.fromkeys(getattr(each, name) for each in part)
        says_it_all = sum(getattr(each, name) in names for each in whole) == len(part)
        if says_it_all and len(words := ", ".join(names)) <= _LONGEST_LIST:
            return words
    return counted(len(part), "row")


def _some(words: Sequence[str], most: int = _MOST_NAMED, separator: str = ", ") -> str:
    return separator.join(words[:most]) + f" and {len(words) - most} more" * (len(words) > most)
