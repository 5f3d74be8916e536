"""The two quantum-inspired solvers beside their pseudo-code, and as batches of runs."""

import numpy as np
import pytest
import torch

from qtorch import InputError, Observer, Stop, solve
from qtorch.graphs.generators import random_graph
from qtorch.solvers import find_solver
from qtorch.solvers.groups import Groups
from tests.solvers.qea_pseudo_code import Clique, Coloring, PrintedQea, draws_of_each_generation
from tests.support import CPU, make_solver, run, timeless

both = pytest.mark.parametrize("solver", ["qea_gcp", "qea_mcp"])
GRAPH = random_graph(40, 0.6, 1)
# Groups of 2, 2 and 1 in each run, and every periodic step within a few generations.
BUSY = {"population": 5, "group_size": 2, "local_migration": 3, "global_migration": 7}


@pytest.mark.parametrize("epsilon", [0.01, 0.4])  # the papers', and one that is soon reached
@pytest.mark.parametrize(
    ("solver", "problem", "graph"),
    [("qea_gcp", Coloring, random_graph(13, 0.5, 3)), ("qea_mcp", Clique, random_graph(70, 0.8))],
)
def test_the_published_form_follows_the_pseudo_code(solver, problem, graph, epsilon):
    runs = 1 if epsilon == 0.01 else 2
    state = make_solver(solver, graph, as_published=True, runs=runs, epsilon=epsilon, **BUSY)
    problem, periods = problem(graph), {**BUSY}
    size = periods.pop("population")
    draws = draws_of_each_generation(runs * size, problem.shape)
    first, parts = next(draws), [slice(each * size, (each + 1) * size) for each in range(runs)]
    printed = [PrintedQea(problem, first[part], epsilon, **periods) for part in parts]
    for _, drawn in zip(range(15), draws, strict=False):
        state.advance()
        for one, part, best in zip(printed, parts, state.run_solutions(), strict=True):
            one.generation(drawn[part])
            angles = state.qbits.angles[part]
            pairs = torch.stack([angles.cos(), angles.sin()], dim=-1)
            np.testing.assert_allclose(pairs, one.Q, atol=1e-5)
            assert state.kept[part].tolist() == list(map(problem.as_stored, one.B))
            assert state.value_of(int(state.cost(best[None]))) == abs(problem.cost(one.b))
    lowest_chance = float(state.qbits.angles.min().sin() ** 2)
    assert lowest_chance < 0.45 and (epsilon < 0.4 or lowest_chance == pytest.approx(0.4))


def test_no_group_spans_two_runs():
    groups, cost = Groups(3, 2, CPU, runs=2), torch.tensor([4, 4, 9, 2, 1, 7])
    assert groups.lowest(cost).tolist() == [4, 4, 9, 1, 1, 7]
    assert groups.sources(cost).tolist() == [0, 1, 2, 4, 4, 5]
    assert groups.sources(cost, keep_equals=False).tolist() == [0, 0, 2, 4, 4, 5]


@both
def test_what_one_run_finds_changes_no_other(solver):
    plain, helped = (make_solver(solver, GRAPH, runs=3, restart=8, **BUSY) for _ in range(2))
    others = [*range(5), *range(10, 15)]
    # The middle run now seems to hold a solution that is far better than any.
    helped.kept_cost[7] = helped.champion.cost[1] = -1000
    for generation in range(1, 26):
        plain.advance()
        helped.advance()
        assert torch.equal(plain.kept[others], helped.kept[others])
        assert torch.equal(plain.qbits.angles[others], helped.qbits.angles[others])
        assert torch.equal(plain.run_solutions()[::2], helped.run_solutions()[::2])
        assert generation != 7 or (helped.kept_cost[5:10] == -1000).all()
    assert len(plain.run_solutions().unique(dim=0)) == 3


@pytest.mark.parametrize(("solver", "target"), [("qea_gcp", 11), ("qea_mcp", 9)])
def test_every_run_of_a_batch_gets_to_the_target(solver, target):
    result = run(GRAPH, solver, 3000, target, runs=4, population=2)
    arrivals = [each["history"][-1][1] for each in result.runs]
    assert result.stop_reason == "target" and len(result.runs) == 4
    assert all(find_solver(solver).problem.reaches(each["value"], target) for each in result.runs)
    assert min(arrivals) < result.generations
    assert run(GRAPH, solver, 1).runs is None


@both
def test_a_batch_resumes_on_another_backend(solver):
    class Saver(Observer):
        def on_progress(self, progress):
            if progress.generation == 6:
                self.checkpoint = progress.checkpoint()

    options = {"runs": 3, "as_published": True, **BUSY}
    whole = run(GRAPH, solver, 9, observers=[saver := Saver()], **options)
    resumed = run(GRAPH, solver, 9, resume=saver.checkpoint, backend="torch", **options)
    assert timeless(resumed) == timeless(whole)
    assert whole.statistics["evaluations"] == 3 * 5 * 10


@both
def test_too_many_runs_are_refused_with_a_number_that_fits(solver):
    with pytest.raises(InputError, match=r"solver\.runs=\d+ would fit"):
        solve(GRAPH.edges, solver, runs=10**11, stop=Stop(generations=0))
