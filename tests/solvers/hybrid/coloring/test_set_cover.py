import numpy as np
from hypothesis import given

from qtorch.graphs.generators import random_graph
from qtorch.member import Goal
from qtorch.solvers.hybrid.coloring.core import ColoringCore, SearchParameters
from qtorch.solvers.hybrid.coloring.set_cover import SetCover
from tests.support import SEEDS, adjacencies, chromatic_number, make_task


def core_of(graph, seed=0):
    return ColoringCore(make_task(graph, seed), SearchParameters())


@given(graph=adjacencies(), seed=SEEDS)
def test_it_covers_with_the_chromatic_number_and_no_fewer(graph, seed):
    fewest, search = chromatic_number(graph), SetCover(core_of(graph, seed))
    start = np.arange(graph.num_vertices)
    colors = search.advance(Goal(fewest, start, 1), 1e5).solution
    assert 0 <= colors.min() <= colors.max() < fewest
    assert (colors[graph.edges[:, 0]] != colors[graph.edges[:, 1]]).all()
    if fewest > 1:
        outcome = search.advance(Goal(fewest - 1, start, 1), 1e5)
        assert outcome.solution is None
        assert outcome.distance > 0


def test_it_leaves_a_graph_with_too_many_sets_to_the_others():
    assert not SetCover.fits(core_of(random_graph(100, 0.5, 0)))
    core = core_of(random_graph(400, 0.8, 0))
    assert SetCover.fits(core)
    search = SetCover(core)
    assert search.advance(Goal(80, np.arange(400), 1), 1e5).solution is None
    assert search.is_done()
