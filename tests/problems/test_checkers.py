import numpy as np
import pytest

from qtorch import InvalidSolutionError
from qtorch.graphs.generators import mycielski
from qtorch.problems import CLIQUE, COLORING, Bound, Coloring, checkers
from qtorch.problems.constraints import Constraints
from qtorch.problems.evidence import evidence
from tests.support import graph_of, run

# A pentagon with one chord.
HOUSE = graph_of(5, (0, 1), (1, 2), (2, 3), (3, 4), (0, 4), (0, 2))
TWO = frozenset({4, 7})
LISTS = Coloring(Constraints({0: TWO, 1: TWO, 2: TWO, 3: frozenset({1}), 4: frozenset({2})}))
EDGES = Coloring(ends=np.array([(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]))


def check(problem, bound, proof):
    return checkers.check(checkers.Claim(HOUSE, problem, bound, proof))


@pytest.mark.parametrize(
    ("problem", "bound", "proof"),
    [
        (COLORING, 3, evidence("clique", [0, 1, 2])),
        (COLORING, 3, evidence("odd_cycle", range(5))),
        (EDGES, 3, evidence("overfull", range(5))),
        (LISTS, 2, evidence("precolored", [3, 4])),
    ],
)
def test_evidence_shows_its_bound_and_no_higher(problem, bound, proof):
    assert check(problem, bound, proof) is None
    with pytest.raises(checkers.WrongProof):
        check(problem, bound + 1, proof)


@pytest.mark.parametrize(
    ("problem", "proof", "words"),
    [
        (COLORING, evidence("clique", [0, 1, 3]), "lacks an edge"),
        (COLORING, evidence("clique", [0, 1, 1]), "twice"),
        (COLORING, evidence("clique", [0, 1, -3]), "no such vertex"),
        (COLORING, evidence("odd_cycle", [0, 2, 3, 4]), "even"),
        (COLORING, evidence("odd_cycle", [0, 1, 3]), "lacks an edge"),
        (COLORING, evidence("odd_cycle", [0]), "lacks an edge"),
        (COLORING, evidence("overfull", range(5)), "edges"),
        (EDGES, evidence("overfull", range(4)), "not that full"),
        (LISTS, evidence("precolored", [0, 3, 4]), "not fixed"),
        (LISTS, evidence("crowded", [0, 1]), "enough colors"),
        (COLORING, evidence("crowded", [0, 1, 2]), "any color"),
        (COLORING, evidence("sat", [0, 1, 2], colors=1), "fewer colors"),
        (COLORING, evidence("sat", [0, 1], colors=2), "are enough"),
        (COLORING, evidence("sat", [0, 1, 2], colors=None), "always a coloring"),
        (COLORING, evidence("sat", [0, 1, 2]), "malformed"),
        (COLORING, evidence("hunch"), "no method"),
        (CLIQUE, evidence("clique", [0, 1, 2]), "another problem"),
    ],
)
def test_wrong_evidence_is_refused(problem, proof, words):
    with pytest.raises(checkers.WrongProof, match=words):
        check(problem, 3, proof)


def test_a_complete_search_rests_on_its_word():
    trusted = check(COLORING, 3, evidence("sat", [0, 1, 2], colors=2))
    assert trusted == "that 3 vertices cannot be colored with 2 colors"
    assert check(LISTS, 6, evidence("crowded", [0, 1, 2])) is None


def test_no_result_has_evidence_that_fails(monkeypatch):
    wrong = Bound(3, evidence=evidence("odd_cycle", [0, 1, 1]))
    monkeypatch.setattr(Coloring, "quick_bound", lambda *_: wrong)
    with pytest.raises(InvalidSolutionError, match="wrong proof"):
        run(mycielski(3), "qea_gcp", 0)
