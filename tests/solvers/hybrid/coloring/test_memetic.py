import numpy as np

from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.member import Goal
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.coloring.color_qbits import ColorQBits
from qtorch.solvers.hybrid.coloring.core import ColoringCore, SearchParameters
from qtorch.solvers.hybrid.coloring.memetic import RIPE_AGE, Memetic
from tests.support import make_task


def started(graph, k, **parameters):
    search = Memetic(ColoringCore(make_task(graph, 0), SearchParameters(**parameters)))
    goal = Goal(k, dsatur_coloring(graph), 1)
    search.advance(goal, 1)
    return search, goal


def restarts_among_100(differing):
    search, goal = started(Adjacency.from_matrix(~np.eye(100, dtype=bool)), 2, elites=False)
    count = 0
    for _ in range(100):
        search.colors[:], search.ages[:], search.iterations = np.arange(100) % 2, 5, 1
        search.colors[1, :differing] ^= 1
        search.advance(goal, 1)
        count += search.ages[0] == 1
    return count


def test_a_pair_restarts_once_alike_and_now_and_then_when_close():
    assert restarts_among_100(differing=1) == 100
    assert 0 < restarts_among_100(differing=5) < 15
    assert restarts_among_100(differing=20) == 0


def test_qbits_are_observed_more_as_a_pair_ages(monkeypatch):
    search, goal = started(random_graph(60, 0.5, 0), 4, qbit_share=1)
    observed, observe = [], ColorQBits.observe

    def counting(qbits, words):
        observed.append(int(search.ages[0]))
        return observe(qbits, words)

    monkeypatch.setattr(ColorQBits, "observe", counting)
    for age in [1, RIPE_AGE] * 20:
        search.ages[:], search.iterations = age, 1
        search.advance(goal, 1)
    assert observed.count(RIPE_AGE) == 20
    assert observed.count(1) < 3
