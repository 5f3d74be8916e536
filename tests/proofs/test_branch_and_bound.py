import math

import numpy as np
import pytest

from qtorch.graphs.generators import random_graph
from qtorch.kernels.clique import exact_search
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.member import Goal
from qtorch.proofs import branch_and_bound
from qtorch.proofs.branch_and_bound import BranchAndBound
from qtorch.proofs.clique_instance import CliqueInstance
from qtorch.state import capture, restore
from tests.proofs.clique_cases import case, exact_weight, joined, optimum, samples
from tests.support import is_clique


def proven_weight(instance, work, plain_work, is_restored):
    proof, best, floor = BranchAndBound(instance), 0, 0.0
    proof.plain_work = min(proof.plain_work, plain_work)
    while not proof.is_done():
        outcome = proof.advance(Goal(floor, np.empty(0), math.inf), work)
        if outcome.solution is not None:
            assert is_clique(joined(instance), outcome.solution)
            best = max(best, exact_weight(instance, outcome.solution))
            floor = float(best) if float(best) <= best else math.nextafter(float(best), 0)
        if is_restored:
            proof = restore(BranchAndBound(instance), capture(proof))
        assert outcome.is_exhaustive == proof.is_done()
    return best


@samples(30, 2000)
@pytest.mark.parametrize("plain_work", [0, 1, math.inf], ids=["lanes", "both", "plain"])
@limited_threads(1)
def test_it_is_exhaustive_only_at_the_optimum(seeds, plain_work, monkeypatch):
    monkeypatch.setattr(exact_search, "SHORTEST_TURN", 1)
    for seed in seeds:
        instance, work = case(seed, 36), (2000, 20_000, 10**5)[seed % 3]
        assert proven_weight(instance, work, plain_work, seed % 7 == 0) == optimum(instance), seed


def test_its_share_grows_with_a_stall_only_when_the_end_is_in_reach():
    def after_some_work(size):
        proof = BranchAndBound(CliqueInstance(random_graph(size, 0.9), np.ones(size), False))
        proof.plain_work = 0
        for _ in range(10):
            proof.advance(Goal(38, np.empty(0), math.inf), 1e6)
        return proof

    near, hopeless = after_some_work(170), after_some_work(600)
    assert near.eagerness(1e4) == hopeless.eagerness(1e9) == branch_and_bound.LEAST_EAGERNESS
    assert near.eagerness(1e9) == branch_and_bound.MOST_EAGERNESS
