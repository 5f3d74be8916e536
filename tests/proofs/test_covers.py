import math

import numpy as np
import pytest

from qtorch.graphs.generators import random_graph
from qtorch.member import Goal
from qtorch.proofs.palette import covers
from qtorch.solvers.hybrid.palette import solver
from tests.palettes import least_cost
from tests.proofs.test_palette import SAMPLES, posed_cases
from tests.solvers.hybrid.palette.cases import model_of
from tests.support import graph_of, run


@pytest.fixture(autouse=True)
def formula_that_grows(monkeypatch):
    monkeypatch.setattr(covers, "FIRST_VERTICES", 1)


@pytest.mark.parametrize("seeds", SAMPLES)
def test_it_decides_as_brute_force_does(seeds):
    verdicts = set()
    for graph, options, _, model in posed_cases(seeds, "colors"):
        if not covers.Covers.fits(model):
            continue
        least = least_cost(graph, options)
        outcome = covers.Covers(model).advance(Goal(math.inf, np.empty(0), 1), 1e10)
        verdicts.add(least is None)
        if least is None:
            assert outcome.solution is None and outcome.bound.value == math.inf, options
            continue
        assert outcome.bound is None and model.is_valid(outcome.solution), options
        if model.permitted.all() and least > 1:
            fewer = covers.Covers(model).advance(Goal(least - 1, outcome.solution, 1), 1e10)
            assert fewer.bound.value == least, options
    assert verdicts == {False, True}


@pytest.mark.parametrize(("capacity", "bound"), [([8, 9, 9], 3), ([8, 9, 12], None)])
def test_it_tries_the_largest_colors_for_one_less(capacity, bound):
    model = model_of(random_graph(3, 0), 3, capacity=capacity, loads=[6, 5, 5])
    outcome = covers.Covers(model).advance(Goal(2, np.arange(3), 2), 1e10)
    assert (outcome.bound and outcome.bound.value) == bound
    assert bound or (model.is_valid(outcome.solution) and model.total(outcome.solution) == 2)


def test_it_ends_a_run_that_has_no_valid_coloring(monkeypatch):
    """The triangle takes all three colors, and the heavy vertex can join none of them."""
    monkeypatch.setattr(solver, "PROOFS", {"covers": covers.Covers})
    options = {"k": 3, "minimize": "proximity", "capacity": 10, "loads": [5, 4, 3, 9]}
    result = run(graph_of(4, (0, 1), (1, 2), (0, 2)), "hybrid_gcp", 100, **options)
    assert (result.stop_reason, result.proof["method"]) == ("impossible", "packing")
