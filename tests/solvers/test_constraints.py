import itertools
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qtorch
from qtorch import InputError
from qtorch.graphs.generators import queen
from tests.support import NO_PROOFS, adjacencies, run

LISTS = st.dictionaries(st.integers(1, 5), st.sets(st.sampled_from([0, 1, 2, 7]), min_size=1))
TRIANGLE = [("a", "b"), ("b", "c"), ("a", "c")]


def fewest_colors(graph, allowed):
    """None if there is no coloring."""
    choices = [allowed.get(label, [0, 1, 2, 7, 8, 9, 10, 11]) for label in range(1, 6)]
    edges = graph.edges.tolist()
    proper = (c for c in itertools.product(*choices) if all(c[u] != c[v] for u, v in edges))
    return min((len(set(colors)) for colors in proper), default=None)


@given(graph=adjacencies(5, 5), allowed=LISTS, balance=st.booleans())
def test_lists_reach_the_brute_force_optimum(graph, allowed, balance):
    optimum = fewest_colors(graph, allowed)
    try:
        result = run(
            graph, "hybrid_gcp", 400, optimum, allowed=allowed, balance=balance, **NO_PROOFS
        )
    except InputError:
        assert optimum is None
        return
    assert result.value == optimum
    if optimum is not None:
        assert result.bound <= optimum
        assert all(result.solution[label] in colors for label, colors in allowed.items())


def test_precolored_vertices_keep_their_numbers():
    fixed = {1: 6, 2: 40, 49: 3}
    result = run(queen(7, 7), "hybrid_gcp", 2000, precolored=fixed)
    assert (result.value, result.optimal) == (7, True)
    assert fixed.items() <= result.solution.items()
    assert set(result.solution.values()) == {0, 1, 2, 3, 4, 6, 40}


def test_a_precoloring_can_raise_the_bound():
    result = qtorch.color([("a", "b"), ("b", "c")], precolored={"a": 0, "c": 1})
    assert (result.solution, result.optimal) == ({"a": 0, "b": 2, "c": 1}, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"precolored": {"a": 1, "c": 1}}, "'a' and 'c' are neighbors"),
        ({"precolored": {"a": 1}, "allowed": {"a": [2, 3]}}, "'a' is precolored 1"),
        ({"precolored": {"a": 0, "b": 1}, "allowed": {"c": [0, 1]}}, "'c' must go to .* 'a', 'b'"),
        ({"precolored": {"a": 0, "b": 1}, "k": 1}, "'a', 'b' must have 2 different colors"),
        ({"precolored": {"z": 0}}, "no vertex 'z'"),
        ({"precolored": {"a": -1}}, "the color of 'a' must be"),
        ({"allowed": {"a": []}}, "'a' has no colors"),
        ({"allowed": [1, 2]}, "must map vertices"),
        ({"precolored": "fixed.csv"}, "only the command line takes a file"),
    ],
)
def test_contradictions_are_refused_by_name(options, words):
    with pytest.raises(InputError, match=words):
        qtorch.color(TRIANGLE, **options)


def test_too_few_colors_for_a_clique_is_impossible():
    result = qtorch.color([*TRIANGLE, ("c", "d")], allowed=dict.fromkeys("abc", (4, 5)))
    assert (result.valid, result.stop_reason, result.clique) == (False, "impossible", [*"abc"])


@pytest.mark.parametrize("solver", ["qea_gcp", "ma_gcp", "ga_gcp"])
@pytest.mark.parametrize("option", ["precolored", "allowed", "warm_start", "balance"])
def test_other_solvers_refuse_constraints(solver, option):
    with pytest.raises(InputError, match=f"{solver} cannot use {option}"):
        qtorch.color(TRIANGLE, solver=solver, **{option: option == "balance" or {"a": 0}})


def test_a_warm_start_is_kept_and_a_broken_one_is_mended():
    earlier = run(queen(8, 8), "hybrid_gcp", 2000, 9)
    assert run(queen(8, 8), "hybrid_gcp", 0, warm_start=earlier).solution == earlier.solution
    broken = earlier.solution | {1: earlier.solution[2]}
    del broken[64]
    assert run(queen(8, 8), "hybrid_gcp", 0, warm_start=broken).value <= 10


def test_balance_evens_out_the_classes_without_another_color():
    network = nx.gnp_random_graph(200, 0.03, seed=1)
    plain, even = (qtorch.color(network, generations=5, balance=flag) for flag in (False, True))
    spreads = [
        max(n := Counter(each.solution.values()).values()) - min(n) for each in (plain, even)
    ]
    assert (even.value, spreads[1] <= 1 < spreads[0]) == (plain.value, True)


@pytest.mark.parametrize("solver", ["hybrid_gcp", "qea_gcp"])
def test_edges_get_colors(solver):
    network = nx.petersen_graph()
    result = qtorch.color(network, solver=solver, edges=True, generations=30)
    assert (result.value, result.graph.vertices) == (4, 10)
    assert set(map(frozenset, result.solution)) == set(map(frozenset, network.edges))
    for vertex in network:
        assert len({color for edge, color in result.solution.items() if vertex in edge}) == 3


def test_an_edge_is_precolored_in_either_direction():
    assert qtorch.color(TRIANGLE, edges=True, precolored={("b", "a"): 9}).solution["a", "b"] == 9
