"""Pairs, ranks and the ratios of a profile."""

import math

import pytest
from pytest import approx

from qtorch.analysis.pairs import duels, pair_table
from qtorch.analysis.ranking import leagues, rank_table, time_ratios, value_ratios
from qtorch.analysis.series import compare
from tests.analysis.samples import sample, saved


def series_of(by_graph, **common):
    """From {graph: {solver: values}}."""
    return compare(
        [
            run
            for graph, rivals in by_graph.items()
            for solver, values in rivals.items()
            for run in sample(values, graph=graph, solver=solver, **common)
        ]
    )


def counts(record):
    return [record[name] for name in ("wins", "ties", "losses")]


@pytest.mark.parametrize(("problem", "order"), [("coloring", 1), ("clique", -1)])
def test_a_pair_over_graphs(problem, order):
    graphs = {
        "clear": {"a": [5] * 5, "b": [6] * 5},
        "close": {"a": [8, 9], "b": [9, 9]},
        "level": {"a": [7, 9], "b": [8, 8]},
        "alone": {"a": [3]},
    }
    met = duels(series_of(graphs, problem=problem))
    assert [each.p for each in met] == approx([3 * 2 / 252, 1, 1])
    (pair,) = pair_table(met).records
    assert (pair["graphs"], counts(pair)[::order]) == (3, [2, 1, 0])
    assert [pair["significant wins"], pair["significant losses"]][::order] == [1, 0]
    assert (pair["test"], pair["p"]) == ("Wilcoxon", 2 / 4)


def test_pairs_are_corrected_for_their_number():
    graphs = {f"g{n}": {"a": [n], "b": [n + 1], "c": [n + 2]} for n in range(1, 9)}
    table = pair_table(duels(series_of(graphs)))
    assert [each["p"] for each in table.records] == approx([3 * 2 / 2**8] * 3)
    assert ("significant" in table.header, "add seeds" in table.text()) == (False, True)
    assert "so few graphs" not in table.text()


def test_a_better_mean_of_fewer_solutions_loses():
    (pair,) = pair_table(duels(series_of({"g": {"a": [5, None], "b": [9, 9]}}))).records
    assert counts(pair) == [0, 0, 1]


def test_unequal_budgets_are_marked_and_ranked_apart():
    runs = [
        run
        for graph in "gh"
        for solver, value in (("a", 5), ("b", 6))
        for seconds in (1, 2)
        for run in sample([value], graph=graph, solver=solver, settings={"stop.seconds": seconds})
    ]
    series = compare(runs)
    marks = [each["unequal"] for each in pair_table(duels(series)).records]
    assert marks == ["", "", *["stop.seconds"] * 4]
    assert [league.solvers for league in leagues(series)] == [
        [f"{solver} stop.seconds={seconds}" for solver in "ab"] for seconds in (1, 2)
    ]


def test_ranks_share_ties_and_leave_out_graphs_that_some_did_not_run():
    graphs = {
        "g": {"a": [9], "b": [8], "c": [None]},
        "h": {"a": [4, 6], "b": [5], "c": [7]},
        "i": {"a": [1], "b": [2]},
    }
    table = rank_table(leagues(series_of(graphs, problem="clique")))
    assert table.rows == [["a", "1.75", "2"], ["c", "2.00", "2"], ["b", "2.25", "2"]]
    assert "without 1 that not every solver ran. Friedman" in table.notes[0]


@pytest.mark.parametrize(
    ("common", "values", "ratios"),
    [
        ({}, [4, 5, None], [1, 1.25, math.inf]),
        ({"problem": "clique"}, [4, 5, None], [1.25, 1, math.inf]),
        ({"cost": "conflicts"}, [0, 0, 1], [1, 1, math.inf]),
        ({}, [None] * 3, [math.inf] * 3),
    ],
)
def test_the_ratios_of_values(common, values, ratios):
    rivals = {solver: [value] for solver, value in zip("abc", values, strict=True)}
    assert value_ratios(series_of({"g": rivals}, **common)) == ratios


def test_the_ratios_of_times():
    rivals = {"a": [[(2, 5)]], "b": [[(4, 5)], [(1, 6)]], "c": [6]}
    assert time_ratios(series_of({"g": rivals})) == [1, (4 + 10) / 2, math.inf]


def test_a_solver_that_ran_on_one_graph_does_not_cost_the_others_their_ranks():
    graphs = {"g": {"a": [1], "b": [2], "c": [0]}, "h": {"a": [1], "b": [2]}}
    table = rank_table(leagues(series_of(graphs)))
    assert table.rows == [["a", "1.00", "2"], ["b", "2.00", "2"]]
    assert table.notes[-1] == "Not ranked, for too few graphs in common: c."


@pytest.mark.parametrize(
    ("common", "expected"),
    [
        ({"k": 12, "settings": {"stop.target": "auto"}}, [0, 1, 0]),
        ({"settings": {"stop.target": 12}}, [0, 1, 0]),
        ({"problem": "clique", "settings": {"stop.target": 7}}, [0, 1, 0]),
        ({"k": 12, "settings": {"stop.target": None}}, [1, 0, 0]),
        ({"k": 12, "cost": "conflicts", "settings": {"stop.target": "auto"}}, [1, 0, 0]),
    ],
)
def test_passing_the_goal_by_chance_is_no_win(common, expected):
    series = series_of({"g": {"a": [7] * 5, "b": [9] * 5}}, **common)
    (pair,) = pair_table(duels(series)).records
    assert (counts(pair), pair["significant wins"]) == (expected, expected[0])
    assert [each.values[0] for each in series] == [7, 9]


def test_a_goal_that_only_one_solver_had_takes_nothing_from_it():
    runs = [saved(7, solver="a", settings={"stop.target": 12}), saved(9, solver="b")]
    assert counts(pair_table(duels(compare(runs))).records[0]) == [1, 0, 0]


def test_ranks_and_pairs_tell_of_unequal_terms():
    runs = [
        saved(5, graph=graph, solver=solver, settings={"threads": n}, stop_reason="generations")
        for graph in "gh"
        for solver, n in (("a", 1), ("b", 8))
    ]
    assert "on equal terms: threads." in rank_table(leagues(compare(runs))).notes[-1]
    assert "a generation is not the same work" in pair_table(duels(compare(runs))).notes[1]
