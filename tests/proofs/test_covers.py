import itertools
import math

import numpy as np
import pytest

from qtorch.graphs.generators import random_graph
from qtorch.member import Goal
from qtorch.proofs.palette import covers
from tests.solvers.hybrid.palette.cases import model_of, options_for


@pytest.fixture(autouse=True)
def formula_that_grows(monkeypatch):
    monkeypatch.setattr(covers, "FIRST_VERTICES", 1)


def tight_model(seed):
    graph = random_graph(6, 0.45, seed)
    options = options_for(graph, "colors", 3, seed, 1 + seed % 5 / 8, lists=3 * (seed % 4 == 0))
    if seed % 2:
        options["capacity"] = [max(options["capacity"])] * 3
    return model_of(graph, **options)


def valid_colorings(model):
    return list(filter(model.is_valid, map(np.array, itertools.product(range(3), repeat=6))))


def test_it_decides_as_brute_force_does():
    verdicts = []
    for model in map(tight_model, range(24)):
        outcome = covers.Covers(model).advance(Goal(math.inf, np.empty(0), 1), 1e10)
        verdicts.append(bool(valid_colorings(model)))
        if verdicts[-1]:
            assert outcome.bound is None and model.is_valid(outcome.solution)
        else:
            assert outcome.solution is None and outcome.bound.value == math.inf
    assert 4 < sum(verdicts) < 20


@pytest.mark.parametrize(("capacity", "bound"), [([8, 9, 9], 3), ([8, 9, 12], None)])
def test_it_tries_the_largest_colors_for_one_less(capacity, bound):
    model = model_of(random_graph(3, 0), 3, capacity=capacity, loads=[6, 5, 5])
    outcome = covers.Covers(model).advance(Goal(2, np.arange(3), 2), 1e10)
    assert (outcome.bound and outcome.bound.value) == bound
    assert bound or (model.is_valid(outcome.solution) and model.total(outcome.solution) == 2)
