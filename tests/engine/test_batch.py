"""The engine's side of a batch of independent runs."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
import torch

from qtorch import Observer, Stop, solve
from qtorch.engine.migrations import migrated_state
from qtorch.engine.wording import runs_text
from qtorch.errors import InputError, InvalidSolutionError
from qtorch.problems import COLORING
from qtorch.solvers import Solver
from tests.support import timeless

STAR = [(0, leaf) for leaf in range(1, 5)]


class Paced(Solver):
    """Its three runs start with five colors, and drop one every 1, 2 and 3 generations."""

    problem = COLORING

    def step(self):
        pass

    def run_values(self):
        return (5 - self.generation // torch.tensor([1, 2, 3])).clamp(min=2)

    def run_solutions(self):
        return torch.arange(5).minimum(self.run_values()[:, None] - 1)

    def best_solution(self):
        return self.run_solutions()[0]


class Saver(Observer):
    def on_progress(self, progress):
        if progress.generation == 3:
            self.checkpoint = progress.checkpoint()


@pytest.mark.parametrize(
    ("options", "ending", "values"),
    [
        ({}, ("bound", 9), [2, 2, 2]),
        ({"stop": Stop(target=3)}, ("target", 6), [2, 2, 3]),
        ({"k": 4}, ("target", 3), [2, 4, 4]),
        ({"stop": Stop(generations=4)}, ("generations", 4), [2, 3, 4]),
        ({"stop": Stop(generations=4), "k": 3}, ("generations", 4), [2, 3, None]),
        ({"stop": Stop(stagnation=3)}, ("bound", 9), [2, 2, 2]),
    ],
)
def test_every_run_gets_to_the_goal_or_the_budget(options, ending, values):
    result = solve(STAR, Paced, **options)
    assert (result.stop_reason, result.generations) == ending
    assert [run["value"] for run in result.runs] == values


def test_histories_go_through_a_checkpoint():
    whole = solve(STAR, Paced, observers=[saver := Saver()])
    assert timeless(whole).runs[2] == {"value": 2, "history": [[0, 5], [3, 4], [6, 3], [9, 2]]}
    assert timeless(solve(STAR, Paced, resume=saver.checkpoint)) == timeless(whole)
    state = {key: value for key, value in saver.checkpoint.state.items() if key != "batch"}
    state = migrated_state(4, Paced.name, state)
    assert solve(STAR, Paced, resume=replace(saver.checkpoint, state=state)).runs is None


def test_a_wrong_solution_of_any_run_is_caught():
    class Careless(Paced):
        def run_solutions(self):
            solutions = super().run_solutions()
            solutions[2, 0] = 1
            return solutions

    with pytest.raises(InvalidSolutionError, match="run 2 "):
        solve(STAR, Careless, stop=Stop(generations=1))


def test_the_summary_tells_how_the_runs_fared():
    stop = Stop(generations=4)
    texts = [runs_text(solve(STAR, Paced, stop=stop, k=k)) for k in (None, 3)]
    assert texts == [
        "3 in one batch: best 2 in 1, median 3, worst 4",
        "3 in one batch, of which 2 succeeded",
    ]


@pytest.mark.parametrize("replaced", ["worst", "parents"])
def test_the_genetic_algorithms_runs_count_only_with_k(replaced):
    options = {"stop": Stop(generations=12), "runs": 60, "replace": replaced}
    assert solve("myciel4", "ga_gcp", **options).runs is None
    result = solve("myciel4", "ga_gcp", k=5, **options)
    ends = [run["history"][0][1] for run in result.runs if run["value"] == 5]
    assert 0 < len(ends) / 60 == result.statistics["success_rate"] < 1
    assert sum(ends) / len(ends) == pytest.approx(result.statistics["mean_generations"])


def test_islands_and_a_batch_do_not_go_together():
    islands = SimpleNamespace(rank=0, count=2, on_this_machine=1, local_rank=0)
    with pytest.raises(InputError, match=r"solver\.runs=1"):
        solve(STAR, Paced, islands=islands)


def test_a_target_that_cuts_the_genetic_algorithms_runs_short_leaves_no_sample():
    assert solve("myciel4", "ga_gcp", k=5, stop=Stop(target=5), runs=60).runs is None
