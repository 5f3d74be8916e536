import numpy as np
import pytest

from qtorch.graphs.generators import random_graph
from qtorch.kernels.palette.layout import COST, OVERLOAD
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.palette import landscape
from qtorch.solvers.hybrid.palette.landscape import links_of, terms_of
from qtorch.solvers.hybrid.palette.walkers import Walkers
from tests.solvers.hybrid.palette.cases import model_of, options_for

GRAPH = random_graph(150, 0.3, 1)


def walked(minimize, **options):
    """Twenty colors take two vectors, and the first twelve vertices may take all but one."""
    options = options_for(GRAPH, minimize, 20, 1, room=1.5, **options)
    start = np.arange(150) % 19 if minimize == "conflicts" else dsatur_coloring(GRAPH)
    allowed = {at + 1: np.delete(np.arange(20), start[at] + 1).tolist() for at in range(12)}
    model = model_of(GRAPH, **options, allowed=allowed)
    walkers, heat = Walkers(links_of(model), terms_of(model), 2), model.edge_weights.max() + 1.0
    walkers.put(slice(None), start, heat)
    temperatures = np.geomspace([10 * heat] * 2, heat / 50, 8).T.copy()
    walkers.walk((0.01, 1e3 * heat), temperatures, 4e6, -1, np.arange(2))
    return model, walkers, start


def assert_counts_are_true(model, walkers, start):
    for colors, best, tally, least in zip(
        walkers.colors, walkers.best, walkers.tally, walkers.least_costs, strict=True
    ):
        overload = np.maximum(model.color_loads(colors) - model.capacities, 0).sum()
        assert (tally[COST], tally[OVERLOAD]) == (model.total(colors), overload)
        assert model.is_valid(best) and least == model.total(best) < model.total(start)


@pytest.mark.parametrize("minimize", ["conflicts", "proximity", "changes", "imbalance"])
@pytest.mark.parametrize("most_for_matrix", [0, 1000])
def test_the_running_counts_stay_true(monkeypatch, minimize, most_for_matrix):
    monkeypatch.setattr(landscape, "MOST_MATRIX_VERTICES", most_for_matrix)
    model, walkers, start = walked(minimize)
    assert bool(len(walkers.links.matrix)) == bool(most_for_matrix and model.is_proper)
    assert_counts_are_true(model, walkers, start)


@pytest.mark.slow
@pytest.mark.parametrize("minimize", ["conflicts", "proximity"])
def test_heavy_weights_get_wide_tables(minimize):
    model, walkers, start = walked(minimize, scale=10**9)
    assert walkers.terms.own.dtype == np.int64
    assert_counts_are_true(model, walkers, start)
