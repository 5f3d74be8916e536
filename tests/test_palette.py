"""A given palette, from the keywords to the result."""

import math
import random

import networkx as nx
import pytest

import qtorch
from qtorch import Graph, InputError, InputWarning, InvalidSolutionError
from qtorch.problems.cost_model import CostModel
from tests.palettes import KINDS, cost_of, least_cost, random_case
from tests.support import PAPERS

PATH = [("a", "b"), ("b", "c")]
TRIANGLE = [*PATH, ("a", "c")]
TAKEN = {"Ann": ["Maths", "Physics"], "Bob": ["Maths", "Art"], "Cy": ["Maths"], "Di": ["Maths"]}
EXAMS = Graph.from_groups(TAKEN, are_students=True)
SAMPLES = [range(40), pytest.param(range(40, 1000), marks=pytest.mark.slow)]


@pytest.mark.parametrize("seeds", SAMPLES)
@pytest.mark.parametrize("minimize", KINDS)
def test_every_cost_equals_brute_force(minimize, seeds):
    outcomes = set()
    for seed in seeds:
        graph, options = random_case(seed, minimize)
        least = least_cost(graph, options)
        try:
            result = qtorch.color(graph, generations=200, target=None, threads=1, **options)
        except InputError:
            assert least is None, seed
            continue
        outcomes.add(least is None)
        if least is None:
            assert (result.stop_reason, result.solution) == ("impossible", None), seed
            continue
        found = result.value if minimize == "colors" else result.cost
        assert found == pytest.approx(least) == cost_of(graph, options, result.solution), seed
        assert result.optimal and result.bound == found, seed
        assert result.value == len(set(result.solution.values()))
    assert False in outcomes


def test_conflicts_are_listed_and_do_not_pass_for_a_coloring():
    weights = dict(zip(TRIANGLE, [5, 0.5, 7], strict=True))
    result = qtorch.color(TRIANGLE, k=2, minimize="conflicts", edge_weights=weights)
    assert (result.cost, result.conflicts, result.optimal) == (0.5, [["b", "c", 0.5]], True)
    assert not result.valid
    assert qtorch.color(TRIANGLE, k=3, minimize="conflicts").valid


def test_an_edge_that_weighs_nothing_is_still_a_conflict():
    result = qtorch.color(PATH[:1], k=1, minimize="conflicts", edge_weights={("a", "b"): 0})
    assert (result.cost, result.valid) == (0, False)


def test_proximity_is_per_student_and_positions_put_a_night_between():
    assert qtorch.color(EXAMS, k=2, minimize="proximity").cost == 2 * 16 / 4
    assert qtorch.color(Graph.from_groups(TAKEN), k=2, minimize="proximity").cost == 2 * 16 / 4
    slots = [("Mon", None, 0), ("Tue", None, 3)]
    assert qtorch.color(EXAMS, palette=slots, minimize="proximity").cost == 2 * 4 / 4


def test_moves_are_listed_and_a_color_that_has_gone_counts():
    with pytest.warns(InputWarning, match="1 vertex must leave 'z'"):
        start = {"a": "x", "b": "z"}
        result = qtorch.color(PATH, palette=["x", "y"], minimize="changes", warm_start=start)
    assert (result.cost, result.moves) == (1, [["b", "z", "y"]])


def test_numbers_in_a_palette_are_names():
    result = qtorch.color(TRIANGLE, palette=[1, 6, 11], precolored={"a": 1}, allowed={"b": [11]})
    assert result.solution == {"a": 1, "b": 11, "c": 6}


def test_a_palette_alone_is_used_sparingly_or_is_too_small():
    assert set(qtorch.color(PATH, palette=list("wxyz")).solution.values()) == {"w", "x"}
    assert qtorch.color(TRIANGLE, palette=["x", "y"]).stop_reason == "impossible"


def test_a_capacity_bounds_the_colors():
    result = qtorch.color(nx.empty_graph(100), capacity=7)
    assert (result.value, result.optimal, result.proof["method"]) == (15, True, "loads")
    assert qtorch.color(nx.empty_graph(100), capacity=7, k=14).stop_reason == "impossible"


def test_a_capacity_keeps_to_the_colors_below_k():
    result = qtorch.color(nx.empty_graph(4), k=4, capacity=1, allowed={0: [0, 1]})
    assert sorted(result.solution.values()) == [0, 1, 2, 3]


def test_three_thirds_fit_into_one():
    assert qtorch.color(nx.empty_graph(6), capacity=1, loads=[1 / 3] * 6).value == 2


def test_weights_too_far_apart_to_add_are_not_called_optimal():
    graph = nx.complete_graph(4)
    weights = dict(zip(graph.edges, [1e30, 3, 1, 1, 2, 1e30], strict=True))
    result = qtorch.color(graph, k=2, minimize="conflicts", edge_weights=weights, generations=3)
    assert result.bound <= 2 and result.cost in (2, 5) and not result.optimal


@pytest.mark.parametrize("minimize", ["conflicts", "imbalance"])
def test_long_fractions_are_recounted(minimize):
    graph, draw = nx.complete_graph(6), random.Random(0)
    options = {"minimize": minimize, "k": 3, "loads": {v: draw.random() for v in graph}}
    if minimize == "conflicts":
        options["edge_weights"] = {edge: draw.random() for edge in graph.edges}
    else:
        graph = nx.path_graph(6)
    result = qtorch.color(graph, generations=20, **options)
    assert result.cost == pytest.approx(least_cost(qtorch.load_graph(graph), options))


def test_a_wrong_cost_is_not_reported(monkeypatch):
    monkeypatch.setattr(CostModel, "cost_of", lambda self, total: total // 2)
    with pytest.raises(InvalidSolutionError):
        qtorch.color(TRIANGLE, k=1, minimize="conflicts", generations=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"capacity": 3}, "'Maths' has 4 students and does not fit any slot"),
        ({"palette": {"x": 3, "y": 9}, "precolored": {"Maths": "x"}}, "the largest holds 3"),
        (
            {"k": 3, "capacity": [9, 1, 9], "allowed": {"Art": 1, "Physics": 1}},
            "2 students are more than",
        ),
        ({"minimize": "proximity"}, "give k or palette"),
        ({"minimize": "proximty", "k": 2}, "did you mean proximity"),
        ({"minimize": "changes", "k": 2}, "give warm_start"),
        ({"minimize": "imbalance", "k": 2, "balance": True}, "balance"),
        ({"minimize": "imbalance", "k": 2, "precolored": {"Art": 2}}, "the slots are 0 to 1"),
        ({"minimize": "imbalance", "k": 2, "palette": list("xyz")}, "leave k out"),
        ({"palette": ["Mon", "Tue"], "precolored": {"Art": "Mom"}}, "did you mean Mon"),
        ({"palette": ["x", "y"], "precolored": {"Art": "x", "Maths": "x"}}, "have slot 'x'"),
        ({"palette": ["x", "y"], "warm_start": {"Art": 0}}, "none of the palette"),
        ({"palette": ["x", "x"]}, "one name"),
        ({"palette": [("x", 9, 1), ("y", 9, 1)]}, "one position"),
        ({"palette": [("x", 9, 1), ("y", 9)]}, "'y' has no position"),
        ({"palette": [("x", -1)]}, "capacity of 'x'"),
        ({"palette": []}, "no colors"),
        ({"palette": {"x", "y"}}, "in order"),
        ({"capacity": math.nan}, "capacity must be"),
        ({"capacity": [9, 9], "k": 3}, "2 numbers for 3 slots"),
        ({"edge_weights": "none", "capacity": 9}, "only for minimize"),
        ({"loads": "none"}, "only with"),
        ({"distance": 3}, "at most 2"),
    ],
)
def test_contradictions_are_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        qtorch.color(EXAMS, **options)


@pytest.mark.parametrize("solver", PAPERS)
@pytest.mark.parametrize("option", [{"minimize": "conflicts"}, {"capacity": 3}, {"palette": [1]}])
def test_a_solver_that_lacks_an_option_refuses_it(solver, option):
    with pytest.raises(InputError, match=f"cannot use {next(iter(option))}.*hybrid_gcp"):
        qtorch.solve(PATH, solver, **option)
