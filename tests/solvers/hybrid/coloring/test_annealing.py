import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.kernels.coloring.annealing import agreement
from qtorch.member import Goal
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.coloring.annealing import Annealing, QuantumAnnealing
from qtorch.solvers.hybrid.coloring.core import ColoringCore, SearchParameters
from qtorch.state import capture, restore
from tests.support import SEEDS, adjacencies, make_task

SIDES = np.arange(384) % 2
# A class's weight on the other side passes 16 bits here.
BIPARTITE = Adjacency.from_matrix(SIDES[:, None] != SIDES)


def search_on(kind, graph, seed=0):
    return kind(ColoringCore(make_task(graph, seed), SearchParameters()))


@pytest.mark.parametrize("kind", [Annealing, QuantumAnnealing])
@given(graph=adjacencies(12, 90), fewer=st.integers(0, 3), seed=SEEDS)
@example(graph=random_graph(200, 0.97, 0), fewer=1, seed=0)
@example(graph=BIPARTITE, fewer=1, seed=0)
@example(graph=BIPARTITE, fewer=0, seed=0)
def test_every_replica_stays_proper(kind, graph, fewer, seed):
    start, search = dsatur_coloring(graph), search_on(kind, graph, seed)
    for lower in (0, 0, 1):
        k = max(int(start.max()) + 1 - fewer - lower, 1)
        outcome = search.advance(Goal(k, start, 1), 3e5)
        first, second = (
            search.colors[:, :, graph.edges[:, 0]],
            search.colors[:, :, graph.edges[:, 1]],
        )
        assert not ((first == second) & (first >= 0)).any()
        assert search.colors.max() < k
        uncolored = (search.colors < 0).sum(axis=2).min(axis=1)
        assert (outcome.fitness <= uncolored).all()
        assert (outcome.solution is None) == uncolored.all() == bool(outcome.distance)
        assert outcome.solution is None or outcome.solution.min() >= 0


def test_agreement_counts_pairs_whatever_the_colors_are_called():
    rings = np.array([[[0, 0, 1, 1], [1, 1, 0, 0]], [[0, 0, 1, 1], [0, 1, 0, 1]]], dtype=np.int32)
    assert agreement(rings, 2).tolist() == [1, 0]


@pytest.mark.parametrize("coupling", [0.01, 1.2])
def test_the_field_finds_its_way_from_either_end(coupling):
    graph = random_graph(120, 0.9, 0)
    search, goal = search_on(QuantumAnnealing, graph), Goal(40, dsatur_coloring(graph), 1)
    search.couplings[:], search.AGREEMENT, search.epoch = coupling, (0.6, 0.6), 10**6
    shares = []
    while search.epoch == 10**6:
        search.advance(goal, 1e6)
        shares.append(agreement(search.colors, 40).mean())
    assert np.mean(shares[-len(shares) // 3 :]) == pytest.approx(0.6, abs=0.1)


def test_a_restored_ring_goes_on_alike():
    graph = random_graph(60, 0.5, 0)
    goal, first = Goal(9, dsatur_coloring(graph), 1), search_on(QuantumAnnealing, graph)
    first.advance(goal, 1e6)
    second = restore(search_on(QuantumAnnealing, graph), capture(first))
    restore(second.random, capture(first.random))
    for search in (first, second):
        search.advance(goal, 1e6)
    np.testing.assert_equal(capture(first), capture(second))
