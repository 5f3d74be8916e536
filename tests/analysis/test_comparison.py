import pytest

from qtorch.analysis.caveats import caveats
from qtorch.analysis.comparison import figures, main_table
from qtorch.analysis.saved_runs import Trial
from qtorch.analysis.series import compare
from tests.analysis.samples import sample, saved


def row_of(runs):
    (series,) = compare(runs)
    return figures(series)


def test_the_figures_of_a_worked_example():
    row = row_of(sample([[(0, 9), (2, 7)], [(1, 8)], [(0, 9), (4, 7), (5, 6)]], best_known=7))
    assert (row["best"], row["mean"], row["std"], row["worst"], row["gap"]) == (6, 7, 1, 8, -1)
    assert (row["success"], row["expected s"]) == (pytest.approx(2 / 3), (2 + 10 + 4) / 2)
    assert (row["median"], row["mean high"]) == (7, pytest.approx(7 + 4.303 / 3**0.5, abs=1e-3))


def test_without_a_best_known_value_the_target_is_the_best_found():
    row = row_of(sample([[(1, 4)], [(3, 5)]], problem="clique"))
    assert (row["best"], row["target"], row["expected s"], row["gap"]) == (5, 5, 13, None)


def test_an_interval_goes_upward_where_more_is_better():
    row = row_of(sample([1, 2, 3, 4, 5, 9], problem="clique"))
    assert (row["median low"], row["median"], row["median high"]) == (1, 3.5, 9)


def test_runs_that_found_nothing_count_as_failures():
    row = row_of([saved(None, k=3)])
    assert (row["graph"], row["success"]) == ("g (k=3)", 0)
    assert row["best"] is row["median"] is row["expected s"] is None


@pytest.mark.parametrize(("problem", "median"), [("coloring", 8), ("clique", 6)])
def test_they_are_the_worst_in_a_median_and_are_never_dropped_in_silence(problem, median):
    series = compare(sample([6, 8, None], problem=problem))
    table = main_table(series, caveats(series))
    cells = dict(zip(table.header, table.rows[0], strict=True))
    assert [cells[name] for name in ("runs", "solved", "median")] == ["3", "2", str(median)]
    assert "1 run found no solution" in table.text()


def test_one_seed_has_no_interval_and_no_deviation():
    table = main_table(compare([saved(5)]))
    assert ("95% CI" in table.header, table.rows[0][table.header.index("std")]) == (False, "-")


def test_a_batch_is_many_runs_with_one_clock():
    trials = [Trial(7, [(1, 8), (3, 7)]), Trial(8, [(1, 8)]), Trial(7, [(1, 9), (5, 7)])]
    row = row_of([saved([(1, 8), (3, 7)], batch=trials), saved(8, batch=trials[1:2] * 3)])
    assert (row["runs"], row["median"], row["success"]) == (6, 8, 2 / 6)
    assert (row["expected s"], row["batch"], row["batch s"]) == (None, 3, 3 + 10)


def test_k_is_no_target_for_a_cost():
    row = row_of(sample([0.5, 0], cost="proximity", k=18))
    assert (row["graph"], row["target"]) == ("g (k=18, minimize=proximity)", 0)


def test_a_run_that_its_own_target_ended_early_is_pointed_out():
    (note,) = caveats(compare([saved(12, best_known=11, stop_reason="target")]))
    assert note == "stop.target ended runs short of this table's target: s on g."


def test_a_cost_has_six_digits_and_a_large_one_stays_whole():
    table = main_table(compare(sample([263.6160929, 12345678.126], cost="proximity")))
    row = dict(zip(table.header, table.rows[0], strict=True))
    assert (row["best"], row["worst"]) == ("263.616", "12345678.13")
    assert table.records[0]["best"] == 263.6160929
