import itertools

import numpy as np
import pytest
from hypothesis import given

from qtorch.graphs.generators import queen, random_graph
from qtorch.proofs.coloring.covering.orbits import symmetric_partition
from qtorch.proofs.coloring.covering.sets import IndependentSets
from qtorch.proofs.coloring.covering.symmetry import MOST_AUTOMORPHISMS, automorphisms, small_groups
from qtorch.proofs.stepwise import completed
from tests.support import adjacencies


@given(graph=adjacencies(1, 6))
def test_automorphisms_are_those_that_brute_force_finds(graph):
    matrix, orders = graph.matrix(), itertools.permutations(range(graph.num_vertices))
    next(orders)  # the identity
    every = {order for order in orders if np.array_equal(matrix[np.ix_(order, order)], matrix)}
    found = {tuple(each) for each in completed(automorphisms(matrix))}
    assert found <= every
    assert len(found) == min(len(every), MOST_AUTOMORPHISMS)


def test_a_board_has_the_groups_of_a_square_and_a_random_graph_has_none():
    groups = completed(small_groups(completed(automorphisms(queen(6, 6).matrix())), 16))
    assert [len(group) for group in groups] == [8, 4, 4, 4, 2, 2, 2, 2, 2]
    assert completed(automorphisms(random_graph(60, 0.5, 0).matrix())) == []


@pytest.mark.parametrize(("side", "has_one"), [(5, True), (7, True), (8, False), (12, True)])
def test_a_symmetric_partition_colors_a_shuffled_board(side, has_one):
    graph = queen(side, side).induced(np.random.default_rng(0).permutation(size := side**2))
    ones = np.append(np.ones(size, dtype=np.int64), 0)
    table = completed(IndependentSets(graph, side).listed(ones, side, 2**17))
    groups = completed(small_groups(completed(automorphisms(graph.matrix())), 16))
    classes = completed(symmetric_partition(table, size, groups))
    assert (classes is not None) == has_one
    if has_one:
        assert sorted(classes.ravel()) == list(range(size))
        assert classes.shape == (side, side)
        assert not any(graph.matrix()[np.ix_(each, each)].any() for each in classes)
