import pytest

from qtorch.analysis.comparison import HEADER, compare
from qtorch.analysis.saved_runs import SavedRun


def saved(problem, history, best_known=None, k=None):
    value = history[-1][1] if history else None
    return SavedRun(problem, (), "s", {}, "g", "", k, value, best_known, 10.0, "seconds", history)


def figures(*runs):
    (series,) = compare(list(runs))
    return dict(zip(HEADER, series.figures(), strict=True))


def test_the_figures_of_a_worked_example():
    histories = [(0, 9), (2, 7)], [(1, 8)], [(0, 9), (4, 7), (5, 6)]
    row = figures(*(saved("coloring", list(history), best_known=7) for history in histories))
    assert (row["best"], row["mean"], row["std"], row["worst"], row["gap"]) == (6, 7, 1, 8, -1)
    assert (row["success"], row["expected s"]) == (pytest.approx(2 / 3), (2 + 10 + 4) / 2)


def test_without_a_best_known_value_the_target_is_the_best_found():
    row = figures(saved("clique", [(1, 4)]), saved("clique", [(3, 5)]))
    assert (row["best"], row["target"], row["expected s"], row["gap"]) == (5, 5, 13, None)


def test_runs_that_found_nothing_count_as_failures():
    row = figures(saved("coloring", [], k=3))
    assert (row["graph"], row["best"], row["success"], row["expected s"]) == (
        "g (k=3)",
        None,
        0,
        None,
    )
