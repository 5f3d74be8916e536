import re

import pytest
import torch

import qtorch
from qtorch import Graph, InputError, InvalidSolutionError, Observer, Stop, load_graph, solve
from qtorch.engine.clock import SearchClock
from qtorch.engine.memory import MemoryPlan
from qtorch.solvers.qea_gcp import QeaGcp
from tests.support import CPU, NO_PROOFS, complete, graph_of, run

MYCIEL = load_graph("myciel3")


@pytest.mark.parametrize(
    ("stop", "reason"),
    [
        (Stop(None, generations=7, target=None), "generations"),
        (Stop(0, target=None), "seconds"),
        (Stop(None, stagnation=20, target=None), "stagnation"),
        (Stop(None, target=5), "target"),
        (Stop(None), "target"),
    ],
)
def test_stop_rules(stop, reason):
    result = solve(MYCIEL, "qea_gcp", stop=stop)
    assert result.stop_reason == reason
    assert reason != "generations" or result.generations == 7
    assert reason != "stagnation" or result.generations >= 20


def test_optimal_needs_a_proof():
    named, nameless = (
        run(graph, "hybrid_gcp", 3, **NO_PROOFS) for graph in (MYCIEL, MYCIEL.adjacency)
    )
    assert (named.value, named.bound, named.best_known, named.optimal) == (4, 2, 4, True)
    assert (nameless.value, nameless.best_known, nameless.optimal) == (4, None, False)


@pytest.mark.parametrize("solver", ["qea_gcp", "ma_gcp", "ga_gcp", "hybrid_gcp"])
def test_a_clique_larger_than_k_makes_it_impossible(solver):
    result = run(complete(4), solver, 50, k=3)
    assert (result.stop_reason, result.valid, result.solution) == ("impossible", False, None)
    assert result.clique == [1, 2, 3, 4]


def test_a_wrong_solution_never_leaves(monkeypatch):
    monkeypatch.setattr(
        QeaGcp, "best_solution", lambda self: torch.arange(11) % self.best_value() * 0
    )
    with pytest.raises(InvalidSolutionError):
        run(MYCIEL, "qea_gcp", 1)


def test_an_observer_sees_every_generation_and_can_interrupt():
    seen = []

    class Watcher(Observer):
        def on_progress(self, progress):
            seen.append(progress.generation)

        def wants_to_stop(self):
            return len(seen) == 3

        def close(self):
            seen.append("closed")

    result = run(MYCIEL, "qea_gcp", 99, observers=[Watcher()])
    assert (result.stop_reason, result.valid, seen) == ("interrupted", True, [0, 1, 2, 3, "closed"])


def test_the_callers_generator_and_threads_are_left_alone():
    state, threads = torch.get_rng_state(), torch.get_num_threads()
    run(MYCIEL, "qea_gcp", 3, threads=1)
    assert torch.equal(torch.get_rng_state(), state)
    assert torch.get_num_threads() == threads


def test_the_clock_stands_still_while_paused(monkeypatch):
    times = iter([0, 1, 11, 13])
    monkeypatch.setattr("qtorch.engine.clock.time.perf_counter", lambda: next(times))
    clock = SearchClock()
    for action in (clock.pause, clock.pause, clock.resume, clock.resume):
        action()
    assert clock.seconds() == 3


def test_the_suggested_population_is_the_largest_that_fits():
    def check(population):
        parameters = QeaGcp.Parameters(population=population)
        MemoryPlan(QeaGcp, parameters, MYCIEL.adjacency, CPU).check(10**6)

    with pytest.raises(InputError) as refusal:
        check(10**9)
    fitting = int(re.search(r"solver.population=(\d+) would fit", str(refusal.value))[1])
    check(fitting)
    with pytest.raises(InputError):
        check(fitting + 1)


def test_the_api_keeps_labels_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = Graph(graph_of(3, (0, 2)), ["a", "b", "c"])
    colors = qtorch.color(graph).solution
    assert set(colors) == {"a", "b", "c"}
    assert colors["a"] != colors["c"]
    assert qtorch.max_clique(graph).solution == ["a", "c"]
    assert not list(tmp_path.iterdir())


def test_the_api_refuses_a_solver_of_the_other_problem():
    with pytest.raises(InputError, match="qea_mcp is a clique solver"):
        qtorch.color("myciel3", solver="qea_mcp")
