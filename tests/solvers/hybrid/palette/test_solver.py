from dataclasses import replace

import numpy as np
import pytest

from qtorch import Checkpoint, Graph, InputError
from qtorch.engine.variant import Variant
from qtorch.graphs.generators import mycielski, random_graph
from qtorch.member import Goal
from qtorch.reporting import Checkpoints
from qtorch.solvers.hybrid.palette.core import PaletteCore
from qtorch.solvers.hybrid.palette.leveling import Leveling
from qtorch.solvers.hybrid_gcp import HybridGcp
from tests.palettes import least_cost
from tests.proofs.test_palette import posed_cases
from tests.solvers.hybrid.palette.cases import AIMS, model_of, options_for
from tests.support import complete, graph_of, make_task, run, timeless


def colored(graph, generations, **options):
    return run(graph, "hybrid_gcp", generations, **options)


def solver_for(graph, k, spare_memory=np.inf, **options):
    _, problem = Variant.take_from(options).pose(Graph.numbered(graph), "coloring", k)
    task = replace(make_task(graph, 0, k=k, problem=problem), spare_memory=spare_memory)
    return HybridGcp.create(HybridGcp.make_parameters({}), task)


@pytest.mark.parametrize("minimize", AIMS)
@pytest.mark.parametrize("seeds", [range(10), pytest.param(range(10, 300), marks=pytest.mark.slow)])
def test_the_searches_reach_the_least_cost(minimize, seeds):
    for graph, options, _, _ in posed_cases(seeds, minimize):
        least = least_cost(graph, options)
        target = None if least is None else least + 1e-9
        result = colored(graph, 12 if least is None else 60, target=target, **options)
        found = result.value if minimize == "colors" else result.cost
        assert found == pytest.approx(least), options


@pytest.mark.parametrize("minimize", AIMS)
def test_a_run_resumes_exactly_on_other_threads(tmp_path, minimize):
    graph = random_graph(90, 0.8 if minimize == "conflicts" else 0.25, 1)
    options = options_for(graph, minimize, 12, 1, 1.4, lists=4)

    def checkpointed(generations, **more):
        result = colored(graph, generations, observers=[Checkpoints(tmp_path)], **options, **more)
        return result, Checkpoint.read(tmp_path / "checkpoint.npz")

    straight, end = checkpointed(14, threads=1)
    _, halfway = checkpointed(3, threads=2)
    resumed, other_end = checkpointed(14, threads=2, resume=halfway)
    assert straight.solution and timeless(resumed) == timeless(straight)
    np.testing.assert_equal(other_end.state["solver"], end.state["solver"])


@pytest.mark.parametrize("options", [{"minimize": "proximity"}, {"capacity": 9}])
def test_too_few_colors_are_proved_impossible(options):
    result = colored(mycielski(4), 200, k=3, **options)
    assert (result.stop_reason, result.solution) == ("impossible", None)
    assert result.proof["minimal"]


def test_a_failure_gives_the_least_overload():
    """The triangle takes all three colors, and the heavy vertex must join one of them."""
    graph = graph_of(4, (0, 1), (1, 2), (0, 2))
    result = colored(graph, 6, k=3, minimize="proximity", capacity=10, loads=[5, 4, 3, 9])
    assert (result.solution, result.closest) == (None, {"overload": 2, "faults": 1})


def test_a_large_graph_keeps_its_colors_but_for_the_new_clashes():
    graph = random_graph(2000, 0.004, 1)
    start = colored(graph, 0).solution
    alike = [vertex - 1 for vertex, color in start.items() if color == 0][:10]
    late = graph_of(2000, *graph.edges.tolist(), *zip(alike[::2], alike[1::2], strict=True))
    result = colored(late, 3, k=len(set(start.values())) + 1, minimize="changes", warm_start=start)
    assert (result.cost, result.optimal) == (5, True)


def test_the_largest_colors_stay_open():
    result = colored(graph_of(12, (0, 1)), 20, k=6, capacity=[2, 7, 1, 3, 5, 2])
    assert (set(result.solution.values()), result.optimal) == ({1, 4}, True)


def test_the_plain_proofs_bound_the_colors_under_a_capacity():
    result = colored(mycielski(4), 200, capacity=8)
    assert (result.value, result.optimal) == (colored(mycielski(4), 200).value, True)


def test_tables_that_do_not_fit_are_refused():
    with pytest.raises(InputError, match="tables of costs for 30 vertices and 40 colors"):
        solver_for(complete(30), 40, spare_memory=1000, minimize="imbalance")


def test_a_better_migrant_is_taken_in():
    graph = random_graph(40, 0.3, 1)
    early, late = (solver_for(graph, 9, minimize="proximity") for _ in range(2))
    for _ in range(5):
        late.advance()
    assert late.best_value() < early.best_value()
    early.welcome(late.best_solution()[None])
    assert early.best_value() == late.best_value()


def test_weights_of_any_scale_do_as_well():
    graph = random_graph(40, 0.3, 1)
    costs = [
        colored(graph, 8, **options_for(graph, "proximity", 9, 1, scale=scale)).cost / scale
        for scale in (1, 64)
    ]
    assert costs[0] == pytest.approx(costs[1], rel=0.05)


def test_loads_are_leveled_beside_a_vertex_that_fills_a_color():
    model = model_of(graph_of(7), 3, minimize="imbalance", loads=[90, 7, 6, 5, 4, 3, 3])
    core = PaletteCore(model, make_task(model.graph, 0).random, 2, np.zeros(7, np.int64), True)
    leveling = Leveling(core)
    outcome = leveling.advance(Goal(model.total(core.origin) - 1, core.origin, 0), 1e8)
    assert sorted(model.color_loads(outcome.solution)) == [14, 14, 90] and leveling.is_done()
