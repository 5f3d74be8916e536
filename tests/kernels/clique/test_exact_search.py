import networkx as nx
import numpy as np
import pytest

from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.kernels.clique import exact_search
from qtorch.kernels.clique.exact_search import ExactSearch
from qtorch.kernels.clique.ordered_graph import OrderedGraph
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.state import capture, restore
from tests.proofs.clique_cases import samples
from tests.support import is_clique


def course(graph, weights, floor=0, budget=10**6, is_restored=False):
    """The floor and the work after each slice."""
    search, steps = ExactSearch(graph, weights), []
    while not search.is_exhausted:
        cliques, work = search.advance(floor, budget)
        assert all(is_clique(graph, each) and weights[each].sum() > floor for each in cliques)
        floor = max([floor, *(weights[each].sum() for each in cliques)])
        steps.append((floor, work))
        if is_restored:
            search = restore(ExactSearch(graph, weights), capture(search))
    return steps


@samples(6, 300)
@limited_threads(1)
def test_it_agrees_with_the_plain_search_on_sets_of_several_words(seeds, monkeypatch):
    """A floor just below the optimum leaves the bound no room for an error."""
    monkeypatch.setattr(exact_search, "SHORTEST_TURN", 1)
    for seed in seeds:
        size, density = [(90, 0.85), (130, 0.7), (220, 0.5)][seed % 3]
        graph, heaviest = random_graph(size, density, seed), (1, 200, 1, 3)[seed % 4]
        weights = np.random.default_rng(seed).integers(1, heaviest + 1, size)
        plain = OrderedGraph(graph, weights.astype(float))
        best = weights[plain.search(plain.new_cursor(), 0, 10**12)].sum()
        assert course(graph, weights, best - 1)[-1][0] == best, seed


@samples(1, 5)
def test_candidates_past_a_vector_and_cliques_past_the_first_stack(seeds):
    """The clashes are disjoint cliques, and one graph whose independent sets networkx finds."""
    for seed in seeds:
        small, random = nx.gnp_random_graph(20, 0.3, seed), np.random.default_rng(seed)
        clashes = nx.disjoint_union_all([small, *[nx.complete_graph(14)] * 40])
        graph = Adjacency.from_pairs(580, random.permutation(580)[list(clashes.edges)]).complement()
        best = nx.max_weight_clique(nx.complement(small), None)[1] + 40
        assert course(graph, np.ones(580, int), best - 1, 10**8)[-1][0] == best


def test_threads_and_restoring_change_nothing(monkeypatch):
    monkeypatch.setattr(exact_search, "SHORTEST_TURN", 1)
    graph, weights = random_graph(100, 0.85), np.arange(100) % 9 + 1
    with limited_threads(1):
        alone = course(graph, weights, budget=300_000)
    assert course(graph, weights, budget=300_000, is_restored=True) == alone
    assert len(alone) > 10


def test_a_floor_that_stays_yields_every_maximal_clique_above_it():
    graph, weights = random_graph(30, 0.6), np.arange(30) % 4
    search, found = ExactSearch(graph, weights), set()
    while not search.is_exhausted:
        found |= {frozenset(each.tolist()) for each in search.advance(10, 10**6)[0]}
    network = nx.Graph(graph.edges.tolist()).subgraph(np.flatnonzero(weights))
    heavy = {frozenset(each) for each in nx.find_cliques(network) if weights[each].sum() > 10}
    assert heavy and heavy <= found


@pytest.mark.parametrize("weight", [-1, 2**62])
def test_weights_that_it_cannot_add_up_are_refused(weight):
    with pytest.raises(ValueError, match="weights must be"):
        ExactSearch(Adjacency.from_pairs(2, [(0, 1)]), np.array([1, weight]))
