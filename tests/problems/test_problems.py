import itertools

import networkx as nx
import numpy as np
import pytest
import torch
from hypothesis import example, given
from hypothesis import strategies as st

from qtorch import Graph
from qtorch.graphs.generators import random_graph
from qtorch.kernels import DeviceGraph
from qtorch.problems import CLIQUE, COLORING, coloring
from qtorch.problems.bounds import dsatur_coloring
from qtorch.problems.clique import count_missing_edges
from qtorch.problems.reduction import Reduction
from tests.support import (
    SEEDS,
    adjacencies,
    chromatic_number,
    clique_number,
    conflicts,
    graph_of,
    is_clique,
    random_words,
)


def as_networkx(graph):
    return nx.from_numpy_array(graph.matrix())


@given(graph=adjacencies(2, 40), k=st.integers(1, 4), seed=SEEDS)
@example(graph=random_graph(60, 1), k=1, seed=0)
def test_batched_counts_equal_plain_ones(graph, k, seed):
    colors, on_device = random_words(seed, 3, graph.num_vertices) % k, DeviceGraph(graph)
    expected = [conflicts(graph, row) for row in colors.tolist()]
    rows = colors[:, None] == torch.arange(k)[:, None]
    assert coloring.count_conflicts(colors.byte(), on_device.edges).tolist() == expected
    assert coloring.count_row_conflicts(rows, on_device.edges).tolist() == expected
    assert coloring.count_colors(colors).tolist() == [len(set(row)) for row in colors.tolist()]
    missing = [
        sum(not graph.matrix()[pair] for pair in itertools.combinations(np.flatnonzero(row), 2))
        for row in rows[:1, 0].numpy()
    ]
    assert count_missing_edges(rows[:1, 0], on_device.matrix).tolist() == missing


@pytest.mark.parametrize("tie_break", [True, False])
def test_fewer_colors_cost_less_and_ties_prefer_uneven_classes(tie_break):
    sizes = torch.tensor([[6, 0, 0], [5, 1, 0], [3, 0, 3], [4, 1, 1]])
    cost = coloring.ColoringCost(6, tie_break, sizes.device)
    assert cost.colors(cost(sizes)).tolist() == [1, 2, 2, 3]
    assert cost(sizes).diff().sign().tolist() == [1, int(tie_break), 1]


@given(graph=adjacencies())
def test_quick_bounds_hold(graph):
    bound = COLORING.quick_bound(graph)
    assert is_clique(graph, bound.clique)
    assert bound.value == clique_number(graph) <= CLIQUE.quick_bound(graph).value


@given(graph=adjacencies(1, 60))
def test_dsatur_equals_that_of_networkx(graph):
    expected = nx.greedy_color(as_networkx(graph), "DSATUR")
    assert dict(enumerate(dsatur_coloring(graph).tolist())) == expected


@given(graph=adjacencies(1, 10), k=st.integers(1, 5))
def test_a_reduction_costs_no_color(graph, k):
    reduction, colors = Reduction(graph, k), np.full(graph.num_vertices, 99)
    while (part := reduction.component_over(99, colors)) is not None:
        assert nx.is_connected(as_networkx(graph.induced(part)))
        assert chromatic_number(graph.induced(part)) <= chromatic_number(graph)
        colors[part] = dsatur_coloring(graph.induced(part))
    extended = reduction.extend(colors)
    assert conflicts(graph, extended) == 0
    assert extended.max() < max(k, colors[colors < 99].max(initial=-1) + 1)


def test_dominated_vertices_go():
    five_cycle_with_a_twin = graph_of(6, (0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (5, 1), (5, 4))
    assert Reduction(five_cycle_with_a_twin, 2).core_size == 5
    assert Reduction(five_cycle_with_a_twin, 2, enabled=False).core_size == 6


def test_verification_rejects_wrong_solutions():
    path = Graph.numbered(graph_of(3, (0, 1), (1, 2)))
    assert COLORING.verified_value(path, {1: 0, 2: 1, 3: 0}) == 2
    for wrong in ({1: 0, 2: 0, 3: 1}, {1: 0, 2: 1}, {1: 0, 2: 1, 4: 0}):
        assert COLORING.verified_value(path, wrong) is None
    assert CLIQUE.verified_value(path, [2, 3]) == 2
    for wrong in ([1, 3], [2, 2], [4]):
        assert CLIQUE.verified_value(path, wrong) is None
