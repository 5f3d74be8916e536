import numpy as np
import pytest

from qtorch.problems import Clique, checkers
from qtorch.problems.checkers import Claim, WrongProof
from qtorch.problems.evidence import evidence
from tests.support import graph_of

PATH = graph_of(4, (0, 1), (1, 2), (2, 3))


def check(vertices=(0, 1, 2, 3), amounts=(1, 1), bound=2, weights=None, complement=True):
    proof = evidence("matching", vertices, amounts=list(amounts))
    problem = Clique(weights and np.array(weights, dtype=float), complement)
    return checkers.check(Claim(PATH, problem, bound, proof))


def test_nothing_of_a_matching_rests_on_the_solver():
    assert check() is None
    assert check([1, 2], [1], bound=3) is None
    assert check([0, 1, 1, 2, 2, 3], [0.5, 1.5, 1], 3, [0.5, 2, 2.5, 1]) is None


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"bound": 1}, "more than the bound"),
        ({"vertices": [0, 1, 1, 2]}, "more than the bound"),
        ({"weights": [1 + 2**-52, 1, 1, 1 + 2**-52]}, "more than the bound"),
        ({"vertices": [0, 2, 1, 3]}, "no edge"),
        ({"amounts": [1]}, "one amount"),
        ({"amounts": [-1, 1]}, "negative"),
        ({"amounts": [float("nan"), 1]}, "not finite"),
        ({"amounts": ["much", 1]}, "malformed"),
        ({"complement": False}, "independent set only"),
    ],
)
def test_a_wrong_matching_is_refused(changes, fault):
    with pytest.raises(WrongProof, match=fault):
        check(**changes)


def test_reductions_rest_on_the_solvers_word_and_bound_no_clique():
    proof = evidence("reductions", left=0)
    assert checkers.check(Claim(PATH, Clique(None, True), 2, proof)) == "the whole bound"
    with pytest.raises(WrongProof, match="independent set only"):
        checkers.check(Claim(PATH, Clique(), 2, proof))
