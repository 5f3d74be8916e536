"""Each exact search and bound for a given palette, by itself, against brute force."""

import math

import pytest

from qtorch import InputError
from qtorch.engine.variant import Variant
from qtorch.member import Goal
from qtorch.problems.cost_model import CostModel
from qtorch.proofs.palette import Enumeration, FewestMoves
from qtorch.state import capture, restore
from tests.palettes import KINDS, cost_of, least_cost, random_case

SAMPLES = [range(60), pytest.param(range(60, 2000), marks=pytest.mark.slow)]


def posed_cases(seeds, minimize):
    for seed in seeds:
        graph, options = random_case(seed, minimize)
        keywords = {key: value for key, value in options.items() if key != "k"}
        try:
            _, problem = Variant(**keywords).pose(graph, "coloring", options.get("k"))
        except InputError:
            assert least_cost(graph, options) is None, seed
        else:
            yield graph, options, problem, CostModel.of(graph.adjacency, problem)


def run_to_its_end(member, model):
    """The best coloring and the bound on the total. A member that saves is restored each slice."""
    best, bound = None, model.least_total
    while not member.is_done() and bound < math.inf:
        outcome = member.advance(
            Goal(math.inf if best is None else model.total(best) - 1, best, bound), 3000
        )
        best = best if outcome.solution is None else outcome.solution
        bound = bound if outcome.bound is None else max(bound, outcome.bound.value)
        if member.SAVED:
            member = restore(type(member)(model), capture(member))
    return best, bound


@pytest.mark.parametrize("seeds", SAMPLES)
@pytest.mark.parametrize(
    ("kind", "minimize"), [*((Enumeration, each) for each in KINDS), (FewestMoves, "changes")]
)
def test_an_exact_search_meets_brute_force(kind, minimize, seeds):
    solved = 0
    for graph, options, problem, model in posed_cases(seeds, minimize):
        least = least_cost(graph, options)
        best, bound = run_to_its_end(kind(model), model)
        if least is None:
            assert best is None and bound > (model.size if minimize == "colors" else 10**18)
            continue
        solved += 1
        assert model.total(best) == bound >= model.least_total, options
        assert model.cost_of(bound) == pytest.approx(least), options
        labeled = problem.label(best, graph.labels)
        assert cost_of(graph, options, labeled) == pytest.approx(least), options
        assert problem.agrees(problem.verified_value(graph, labeled), model.cost_of(bound))
    assert solved > len(seeds) / 3
