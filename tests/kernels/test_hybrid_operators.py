import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.kernels.coloring.recombine import cross_partitions, match_colors
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.local_searches import EdgeWeighting, PartialColoring, VertexWeighting
from tests.support import SEEDS, adjacencies, make_task, random_words


def test_gpx_takes_the_largest_class_of_each_parent_in_turn():
    parents = np.array([[0, 0, 0, 1, 1, 1, 1, 2, 2, 2], [2, 1, 0, 0, 0, 1, 0, 2, 1, 2]])
    for seed in range(10):
        child = cross_partitions(parents, 3, np.array([seed, seed]))[0]
        # {3, 4, 5, 6} from the first, {0, 7, 9} from the second, {1, 2} from the first; 8 is left.
        assert np.delete(child, 8).tolist() == [1, 2, 2, 0, 0, 0, 0, 1, 1]


@given(k=st.integers(1, 12), seed=SEEDS)
def test_matching_undoes_a_renaming_and_keeps_the_classes(k, seed):
    model, other = (random_words(seed, 2, 1, 30) % k).numpy()
    renamed = np.random.default_rng(seed).permutation(k)[model]
    assert np.array_equal(match_colors(renamed, model, k), model)
    matched = match_colors(other, model, k)
    assert np.array_equal(matched == matched.T, other == other.T)


@pytest.mark.parametrize("kind", [VertexWeighting, EdgeWeighting, PartialColoring])
@given(graph=adjacencies(12, 90), fewer=st.integers(1, 3), seed=SEEDS)
@example(graph=random_graph(400, 0.97, 0), fewer=1, seed=0)
def test_a_search_keeps_its_invariants(kind, graph, fewer, seed):
    start = dsatur_coloring(graph)
    k = max(int(start.max()) + 1 - fewer, 2)
    search = kind(make_task(graph, seed), 2)
    search.aim(k, start)
    for _ in range(3):
        search.advance(1e5)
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
    search = PartialColoring(make_task(graph, 0), 2)
    search.aim(3, np.where(np.arange(600) < 9, 3 + sides, sides))
    search.advance(1e5)
    assert not search.faults.any()
    assert np.array_equal(search.colors[0], sides)
