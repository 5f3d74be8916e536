"""No bound, `optimal` or `impossible` is wrong. `pytest -m slow` runs thousands of cases."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

from qtorch import InputError, as_graph
from qtorch.proofs import small_graphs
from qtorch.proofs.coloring import sat
from qtorch.proofs.coloring.backtracking import backtrack
from qtorch.proofs.coloring.puzzle import Puzzle
from qtorch.proofs.stepwise import completed
from tests.proofs.coloring import cases
from tests.support import NO_PROOFS, heaviest_clique, run

# Each way to a proof: its parameters, and methods that it must come to use.
WAYS = {
    "small": ({"backtracking_share": 1}, {"backtracking", "odd_cycle", "overfull"}),
    "backtracking": ({"backtracking_share": 1}, {"backtracking", "palette", "crowded"}),
    "structure": ({"structure_share": 1}, {"odd_cycle", "overfull", "precolored"}),
    "sat": ({"sat_share": 10}, {"sat"}),
    "mycielski": ({"mycielski_share": 100}, {"mycielski"}),
    "covering": ({"covering_share": 100}, {"covering"}),
}
MANY = pytest.param(3000, marks=pytest.mark.slow)


@pytest.fixture(autouse=True)
def small_steps(monkeypatch):
    """So that the SAT solver's subgraph grows even here."""
    monkeypatch.setattr(sat, "FIRST_VERTICES", 0)


def assert_answers(network, lists, k, fewest, answer):
    if answer.colors is None:
        part = network.subgraph(answer.uncolorable.tolist())
        assert cases.fewest_colors(part, {v: lists[v] for v in part if v in lists}) > k
    else:
        colors = answer.colors.tolist()
        assert fewest <= len(set(colors)) <= k
        assert all(colors[u] != colors[v] for u, v in network.edges)
        assert all(colors[vertex] in each for vertex, each in lists.items())


@pytest.mark.parametrize("count", [12, MANY])
def test_the_complete_searches_decide_rightly(count):
    for seed in range(count):
        network = cases.random_network(random := np.random.default_rng(seed), most=11)
        graph = cases.adjacency(network)
        for lists in ({}, cases.random_lists(random, network)):
            fewest = cases.fewest_colors(network, lists)
            for k in {max(min(fewest, 7) + change, 1) for change in (-1, 0, 1)}:
                puzzle = Puzzle(graph, k, lists)
                for steps in [sat.solve_by_sat(puzzle, 1e9), *[backtrack(puzzle)] * (not lists)]:
                    assert_answers(network, lists, k, fewest, completed(steps))


def random_problem(random):
    """The input, its options, the graph whose vertices get colors, and their lists."""
    options = {"edges": bool(random.random() < 0.3), "balance": bool(random.random() < 0.2)}
    given = colored = cases.random_network(random, most=11)
    if options["edges"]:
        given, colored = cases.random_edges(random)
    lists = cases.random_lists(random, colored) if random.random() < 0.5 else {}
    if lists:
        options["precolored"] = {v: min(each) for v, each in lists.items() if len(each) == 1}
        options["allowed"] = {v: each for v, each in lists.items() if len(each) > 1}
    if random.random() < 0.2:
        options["warm_start"] = {vertex: int(random.integers(4)) for vertex in colored}
    return given, options, colored, lists


def check_problem(seed, parameters, generations=6):
    """Returns the result, or None if the constraints are refused."""
    given, options, colored, lists = random_problem(random := np.random.default_rng(seed))
    fewest = cases.fewest_colors(colored, lists)
    k = None if random.random() < 0.5 else max(min(fewest, 6) - int(random.integers(2)), 1)
    is_possible = fewest <= (k or len(colored))
    try:
        result = run(
            as_graph(given), "hybrid_gcp", generations, k=k, seed=seed, **options, **parameters
        )
    except InputError:
        assert not is_possible
        return None
    assert result.bound <= fewest
    assert result.value is None or result.value >= fewest
    assert result.optimal == (result.value == result.bound)
    if result.stop_reason == "impossible":
        assert not is_possible

        def can_color(vertices):
            own = {vertex: lists[vertex] for vertex in vertices if vertex in lists}
            return cases.fewest_colors(colored.subgraph(vertices), own) <= (k or len(colored))

        cause = set(result.proof["vertices"])
        assert result.proof["method"] == "precolored" or not can_color(cause)
        if result.proof.get("minimal") and result.proof["colors"] == k:
            assert all(can_color(cause - {vertex}) for vertex in cause)
    return result


@pytest.mark.parametrize("count", [60, MANY])
@pytest.mark.parametrize("way", WAYS)
def test_each_way_alone_claims_only_what_is_true(monkeypatch, way, count):
    parameters, wanted = WAYS[way]
    if way != "small":
        monkeypatch.setattr(small_graphs, "MOST_VERTICES", 0)
    results = filter(None, (check_problem(seed, NO_PROOFS | parameters) for seed in range(count)))
    methods = Counter(result.proof["method"] for result in results)
    print(methods)
    assert wanted <= set(methods) if count > 1000 else wanted & set(methods)


@pytest.mark.parametrize("count", [60, MANY])
def test_together_they_settle_every_small_problem(count):
    for seed in range(count):
        result = check_problem(10**6 + seed, {}, generations=100)
        assert result is None or result.stop_reason in ("bound", "impossible"), seed


@pytest.mark.parametrize("count", [20, MANY])
def test_a_small_graphs_clique_and_independent_set_are_the_largest(count):
    for seed in range(count):
        network = cases.random_network(np.random.default_rng(seed), most=9)
        for complement, other in ((False, network), (True, nx.complement(network))):
            result = run(as_graph(network), "hybrid_mcp", 0, complement=complement)
            largest = heaviest_clique(cases.adjacency(other), [1] * len(other))
            assert result.value == result.bound == largest
