import numpy as np
import pytest

from qtorch.graphs import Adjacency
from qtorch.problems import Clique, checkers
from qtorch.problems.checkers import Claim, WrongProof
from qtorch.problems.evidence import evidence
from tests.proofs.clique_cases import case

PATH = Adjacency.from_pairs(4, [(0, 1), (1, 2), (2, 3)])


def check(colors, bound, vertices=range(4), weights=None, complement=False, **more):
    proof = evidence("coloring", vertices, colors=colors, complement=complement, **more)
    return checkers.check(Claim(PATH, Clique(weights, complement), bound, proof))


def test_a_first_bound_is_checked_in_full():
    for instance in map(case, range(40)):
        problem = Clique(instance.weights, instance.complement)
        bound = problem.quick_bound(instance.graph)
        assert checkers.check(Claim(instance.graph, problem, bound.value, bound.evidence)) is None


def test_vertices_that_are_not_listed_rest_on_the_solvers_word():
    assert "without 1 vertex" in check([0, 1, 0], 2, vertices=[0, 1, 2])


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ({"colors": [0, 0, 1, 0], "bound": 2}, "both ends"),
        ({"colors": [0, 1, 2, 1], "bound": 2}, "more than the bound"),
        ({"colors": [0, 1, 0, 1], "bound": 9, "weights": np.array([5.0, 1, 1, 5])}, "more than"),
        ({"colors": [0, 1, 0, 1], "bound": 2, "complement": True}, "lacks an edge"),
        ({"colors": [0, 1, 0], "bound": 2}, "one color"),
        ({"colors": [0, 1, 0, 1], "bound": 2, "vertices": [0, 1, 2, 1]}, "twice"),
        ({"colors": [0, 1, 0, 1], "second_colors": [0, 1, 0, 1], "bound": 1}, "color twice"),
        ({"colors": [0, 1, 0, 1], "second_colors": [2, 0, 2, 3], "bound": 2}, "both ends"),
        ({"colors": [0, 1, 0, 1], "second_colors": [2, 3, 2, 3], "bound": 1}, "more than"),
    ],
)
def test_a_wrong_coloring_is_refused(arguments, why):
    with pytest.raises(WrongProof, match=why):
        check(**arguments)
