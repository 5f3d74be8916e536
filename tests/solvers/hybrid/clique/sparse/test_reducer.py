import networkx as nx
import numpy as np
import pytest

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.sparse import rules, shrinking
from qtorch.solvers.hybrid.clique.sparse import reducer as reducer_module
from qtorch.solvers.hybrid.clique.sparse.estimates import total
from qtorch.solvers.hybrid.clique.sparse.reducer import Reducer
from tests.proofs.clique_cases import samples
from tests.solvers.hybrid.clique.sparse.cases import (
    brute_force,
    graph_for,
    graph_of_layout,
    integer_program,
    is_independent,
    laid_out,
    whole_weights_for,
)

PARTS = {
    "struction": (["rules"], rules.STRUCTION),
    "twins": (["rules"], rules.TWINS),
    "unconfined": (["rules"], rules.UNCONFINED),
    "rules": (["rules"], rules.ALL_RULES),
    "flow": (["flow"], 0),
    "components": (["components"], 0),
    "all": (None, rules.ALL_RULES),
}


def reduced(graph, weights, todo=None, work=1e12):
    layout, order = laid_out(graph)
    reducer = Reducer(layout, weights, order)
    reducer.todo = list(todo or reducer.todo)
    while not reducer.is_done():
        reducer.advance(work)
    return reducer


def check_keeps_the_optimum(graph, weights, reducer, oracle=brute_force):
    kernel, left = graph_of_layout(reducer.layout), reducer.weights
    assert np.array_equal(kernel.neighbors, reducer.layout.neighbors) and (left > 0).all()
    settled = total(weights[reducer.lift(np.zeros(len(left), dtype=bool))])
    most = oracle(kernel, left) if len(left) else 0
    assert settled + most == oracle(graph, weights)
    assert most <= reducer.ceiling()

    members = np.random.default_rng(0).random(len(left)) < 0.7
    for one, other in kernel.edges:
        members[other] &= not members[one]
    lifted = reducer.lift(members)
    assert is_independent(graph, lifted)
    assert total(weights[lifted]) == settled + total(left[members])


@samples(84, 4200)
@pytest.mark.parametrize("part", PARTS)
def test_each_reduction_keeps_the_optimum(seeds, part, monkeypatch):
    todo, chosen = PARTS[part]
    monkeypatch.setattr(reducer_module, "ALL_RULES", chosen)
    shrunk = 0
    for seed in seeds:
        graph = graph_for(seed, 2, 22)
        weights = whole_weights_for(seed, graph.num_vertices, huge=True)
        reducer = reduced(graph, weights, todo, work=[1e12, 50][seed % 5 == 0])
        check_keeps_the_optimum(graph, weights, reducer)
        shrunk += len(reducer.weights) < graph.num_vertices
    assert shrunk > len(seeds) / 4


@samples(42, 2100)
def test_a_flow_that_is_given_up_still_bounds_the_kernel(seeds, monkeypatch):
    monkeypatch.setattr(reducer_module, "FEW", 0)
    monkeypatch.setattr(reducer_module, "MOST_PASSES", 1)
    surpluses = []
    for seed in seeds:
        graph = graph_for(seed, 10, 22)
        weights = whole_weights_for(seed, graph.num_vertices, huge=True)
        reducer = reduced(graph, weights, ["flow"])
        check_keeps_the_optimum(graph, weights, reducer)
        surpluses.append(reducer.surplus)
    assert any(surpluses)


@samples(2, 60)
def test_lists_that_are_too_long_to_read_keep_the_optimum(seeds):
    for seed in seeds:
        graph = graph_for(7 * seed + 5, 280, 300)
        weights = whole_weights_for(seed, graph.num_vertices)
        weights[graph.degrees > shrinking.LONGEST_LIST] *= [1, 30, 130][seed % 3]
        assert graph.max_degree > shrinking.LONGEST_LIST
        for todo in (["rules"], None):
            check_keeps_the_optimum(graph, weights, reduced(graph, weights, todo), integer_program)


@pytest.mark.parametrize("short", ["table", "pool", "trail"])
def test_the_rules_go_on_when_they_run_out_of_room(short, monkeypatch):
    roomy, fills = shrinking.shrinking, []

    def cramped(layout, *rest):
        graph = roomy(layout, *rest)
        length = {"table": layout.size + 1, "pool": len(layout.neighbors) + 150, "trail": 30}[short]
        fills.append(graph.counters)
        return graph._replace(**{short: getattr(graph, short)[:length]})

    monkeypatch.setattr(shrinking, "shrinking", cramped)
    for seed in range(14):
        graph = graph_for(seed, 20, 26)
        weights = whole_weights_for(4, graph.num_vertices)
        check_keeps_the_optimum(graph, weights, reduced(graph, weights, ["rules"]))
    assert any(counters[shrinking.IS_FULL] for counters in fills)


@pytest.mark.parametrize(
    "network",
    [nx.cycle_graph(1001), nx.windmill_graph(400, 5), nx.random_labeled_tree(999, seed=1)],
    ids=["folds", "simplicial", "leaves"],
)
def test_the_struction_alone_covers_the_classic_rules(network, monkeypatch):
    monkeypatch.setattr(reducer_module, "ALL_RULES", rules.STRUCTION)
    graph = Adjacency.from_pairs(len(network), list(network.edges))
    for seed in (0, 4):
        assert not len(reduced(graph, whole_weights_for(seed, len(network)), ["rules"]).weights)


def test_a_component_may_fill_a_word():
    graph = Adjacency.from_pairs(64, list(nx.random_regular_graph(4, 64, seed=1).edges))
    weights = whole_weights_for(4, 64)
    reducer = reduced(graph, weights, ["components"])
    members = reducer.lift(np.zeros(0, dtype=bool))
    assert is_independent(graph, members)
    assert weights[members].sum() == integer_program(graph, weights)
