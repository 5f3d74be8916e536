import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.member import Goal
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.coloring.core import ColoringCore, SearchParameters
from qtorch.solvers.hybrid.coloring.edge_weighting import EdgeWeighting
from qtorch.solvers.hybrid.coloring.partial_coloring import PartialColoring
from qtorch.solvers.hybrid.coloring.vertex_weighting import VertexWeighting
from tests.support import SEEDS, adjacencies, make_task


@pytest.mark.parametrize("kind", [VertexWeighting, EdgeWeighting, PartialColoring])
@given(graph=adjacencies(12, 90), fewer=st.integers(1, 3), seed=SEEDS)
@example(graph=random_graph(400, 0.97, 0), fewer=1, seed=0)
def test_a_search_keeps_its_invariants(kind, graph, fewer, seed):
    start = dsatur_coloring(graph)
    k = max(int(start.max()) + 1 - fewer, 2)
    search = kind(ColoringCore(make_task(graph, seed), SearchParameters()))
    for _ in range(3):
        outcome = search.advance(Goal(k, start, 1), 1e5)
        assert (outcome.solution is None) == bool(outcome.distance) == search.faults.all()
        for colors, fewest in zip(search.colors, search.faults, strict=True):
            first, second = colors[graph.edges.T]
            clashes, uncolored = ((first == second) & (first >= 0)).sum(), (colors < 0).sum()
            assert (uncolored if kind is EdgeWeighting else clashes) == 0
            assert colors.max() < k
            assert fewest <= clashes + uncolored
            assert (fewest == 0) == (clashes + uncolored == 0)


def test_partial_coloring_survives_counters_beyond_a_byte():
    sides = np.arange(600) % 3
    graph = Adjacency.from_matrix(sides[:, None] != sides)
    search = PartialColoring(ColoringCore(make_task(graph, 0), SearchParameters()))
    search.advance(Goal(3, np.where(np.arange(600) < 9, 3 + sides, sides), 1), 1e5)
    assert not search.faults.any()
    assert np.array_equal(search.colors[0], sides)
