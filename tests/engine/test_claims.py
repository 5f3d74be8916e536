"""Nothing that an outside solver gets wrong is reported as verified, optimal or impossible."""

from copy import deepcopy

import numpy as np
import pytest
import torch

import qtorch
from qtorch import InputWarning, InvalidSolutionError, Observer, Solver
from qtorch.problems import CLIQUE, COLORING, Bound
from tests.support import complete, graph_of, run

CYCLE = graph_of(5, (0, 1), (1, 2), (2, 3), (3, 4), (0, 4))
PROPER = [0, 1, 0, 1, 2]


def giving(*solutions, problem=COLORING, **members):
    """A solver that gives one of `solutions` in each generation, and then stays with the last."""
    given = {
        "problem": problem,
        "step": lambda self: None,
        "best_solution": lambda self: solutions[min(self.generation, len(solutions) - 1)],
    }
    return type("Mine", (Solver,), given | members)


def claiming(bound, solution, **members):
    return giving(solution, step=lambda self: setattr(self, "bound", bound), **members)


@pytest.mark.parametrize("form", [list, np.array, torch.tensor])
def test_a_solution_may_be_any_array(form):
    assert run(CYCLE, giving(form(PROPER)), 1).value == 3
    assert run(CYCLE, giving(form([0, 1, 1, 0, 0]), problem=CLIQUE), 1).solution == [2, 3]


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (giving([0, 1, 0, 1, 0]), r"generation 0: .* both ends of 1 edge, such as \(1, 5\)"),
        (giving(PROPER, [0, 1, 0, 1, 1], PROPER), "generation 1: .* both ends"),
        (giving(PROPER, [0, 0, 0, 1, 2]), "both ends"),
        (giving(PROPER, best_value=lambda self: 2), "says 2, but best_solution.. has 3"),
        (giving(PROPER, best_value=lambda self: float("nan")), "says nan"),
        (giving(PROPER, best_value=lambda self: [3]), "must be one number"),
        (giving([0, 1]), r"each of the 5 vertices, not int64 \[2\]"),
        (giving(torch.full((5,), torch.nan)), "an integer color"),
        (giving([-1, 1, 0, 1, 2]), "colors from 0 up"),
        (giving(dict(enumerate(PROPER))), "an integer color"),
        (giving([1, 1, 1, 0, 0], problem=CLIQUE), "is no clique"),
        (giving([0, 2, 0, 0, 0], problem=CLIQUE), "a bool for each vertex"),
        (claiming(Bound(3, np.array([0, 1, 2])), PROPER), "are no clique"),
        (claiming(Bound(3, np.array([0, 1, 1])), PROPER), "are no clique"),
        (claiming(Bound(3, np.array([0, 1, 9])), PROPER), "are no clique"),
        (claiming(3, PROPER), "must stay a qtorch.problems.Bound"),
    ],
)
def test_a_wrong_claim_ends_the_run_before_anyone_hears_of_it(solver, words):
    heard = set()

    class Listener(Observer):
        def on_progress(self, progress):
            heard.add(progress.value)

    with pytest.raises(InvalidSolutionError, match=words):
        run(CYCLE, solver, 3, observers=[Listener()])
    assert heard <= {3}


def test_constraints_are_checked_too():
    with pytest.raises(InvalidSolutionError, match="breaks the constraints"):
        run(CYCLE, giving(PROPER, variants=("precolored",)), 1, precolored={1: 2})


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        (claiming(Bound(5), [0, 1, 2, 3, 4]), {}),
        (claiming(Bound(5, np.array([0, 1])), [0, 1, 2, 3, 4]), {"k": 3}),
        (claiming(Bound(1), [1, 0, 0, 0, 0], problem=CLIQUE), {}),
    ],
)
def test_a_bound_without_evidence_proves_nothing(solver, options):
    with pytest.warns(InputWarning, match="cannot check") as caught:
        result = run(CYCLE, solver, 3, **options)
    assert (result.optimal, result.stop_reason, len(caught)) == (False, "generations", 1)
    assert result.bound == (2 if result.problem == "coloring" else 3)


def test_a_clique_is_evidence(monkeypatch):
    monkeypatch.setattr("qtorch.problems.bounds.large_clique", lambda graph: np.array([0]))
    result = run(complete(3), claiming(Bound(3, np.arange(3)), [0, 1, 2]), 9)
    assert (result.generations, result.optimal, result.clique) == (1, True, [1, 2, 3])


def test_a_solver_cannot_change_the_graph_that_it_is_checked_against():
    def step(self):
        self.graph.adjacency.edges[:] = 0, 1

    graph = deepcopy(CYCLE)
    with pytest.raises(InvalidSolutionError):
        run(graph, giving(PROPER, [0, 1, 0, 0, 0], step=step), 1)
    assert graph.edges.tolist() == CYCLE.edges.tolist()


def test_the_best_is_kept_when_the_solver_moves_on():
    result = run(CYCLE, giving([0, 1, 2, 3, 4], PROPER, [0, 1, 2, 3, 1]), 5)
    assert (result.value, list(result.solution.values())) == (3, PROPER)


def test_a_weight_is_the_engines_own_sum():
    rounded = {"best_value": lambda self: torch.tensor([0.1, 0.7]).sum(), "variants": ("weighted",)}
    solver = giving([1, 1], problem=CLIQUE, **rounded)
    result = qtorch.max_clique([("a", "b")], solver=solver, weights=[0.1, 0.7])
    assert (result.value, result.optimal) == (0.1 + 0.7, True)
