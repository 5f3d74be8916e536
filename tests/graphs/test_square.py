import tracemalloc

import networkx as nx
import numpy as np
import pytest

from qtorch import Graph, InputError, as_graph
from qtorch.graphs import groups, limits
from qtorch.graphs.square import squared


@pytest.mark.parametrize("size", [0, 1, 2, 9, 40])
@pytest.mark.parametrize("block", [7, 2**22])
def test_the_square_is_that_of_networkx(size, block, monkeypatch):
    monkeypatch.setattr(groups, "_BLOCK_MEMBERS", block)
    network = nx.gnp_random_graph(size, min(1, 2.5 / max(size, 1)), seed=size)
    graph = Graph.from_edges(network.edges, reversed(list(network)))
    square = squared(graph)
    expected = Graph.from_edges(nx.power(network, 2).edges, graph.labels)
    assert square.labels == graph.labels
    assert square.adjacency.edges.dtype == np.int32
    assert np.array_equal(square.adjacency.edges, expected.adjacency.edges)
    assert np.array_equal(square.adjacency.neighbors, expected.adjacency.neighbors)


def test_a_hub_is_refused_by_name_before_its_pairs_are_made():
    star = Graph.from_edges(("mast", leaf) for leaf in range(20_000))
    tracemalloc.start()
    with pytest.raises(InputError, match="'mast' has 20,000 neighbors"):
        squared(star)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**22


def test_the_limit_counts_each_pair_once(monkeypatch):
    sides = as_graph(nx.complete_bipartite_graph(10, 10))
    monkeypatch.setattr(limits, "MAX_EDGES", 190)
    assert squared(sides).num_edges == 190
    monkeypatch.setattr(limits, "MAX_EDGES", 189)
    with pytest.raises(InputError, match="distance=2: more than the limit of 189 edges"):
        squared(sides)
