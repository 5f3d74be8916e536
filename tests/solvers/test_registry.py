"""What holds for every solver."""

from dataclasses import asdict, replace

import networkx as nx
import pytest
import torch
from hypothesis import given, settings
from omegaconf import OmegaConf

from qtorch import load_graph
from qtorch.cli.schema import config_folder, register_schemas
from qtorch.graphs.generators import random_graph
from qtorch.solvers import registry
from tests.support import (
    KERNELS,
    PAPERS,
    SEEDS,
    adjacencies,
    chromatic_number,
    clique_number,
    complete,
    graph_of,
    make_solver,
    run,
    timeless,
)

every_solver = pytest.mark.parametrize("solver", registry())


def colors(solver):
    return registry()[solver].problem.name == "coloring"


@every_solver
@settings(max_examples=15)
@given(graph=adjacencies(2, 50), seed=SEEDS)
def test_solutions_are_valid(solver, graph, seed):
    result = run(graph, solver, 8, seed=seed)
    edges = nx.Graph((graph.edges + 1).tolist())
    if colors(solver):
        assert all(result.solution[one] != result.solution[other] for one, other in edges.edges)
        assert set(result.solution.values()) == set(range(result.value))
        assert list(result.solution) == list(range(1, graph.num_vertices + 1))
    else:
        assert edges.subgraph(result.solution).size() == result.value * (result.value - 1) // 2


@every_solver
@given(graph=adjacencies(2, 9), seed=SEEDS)
def test_small_graphs_reach_the_optimum(solver, graph, seed):
    optimum = chromatic_number(graph) if colors(solver) else clique_number(graph)
    result = run(graph, solver, 2000, target=optimum, seed=seed)
    assert result.value == optimum
    assert registry()[solver].problem.reaches(result.bound, optimum)


@every_solver
def test_a_seed_repeats_whatever_the_threads(solver):
    graph = random_graph(130, 0.8, 1)
    one, two = (timeless(run(graph, solver, 25, seed=5, threads=count)) for count in (1, 2))
    assert one == two
    others = (run(graph, solver, 25, seed=seed) for seed in range(6, 12))
    assert any(timeless(replace(other, seed=5)) != one for other in others)


@pytest.mark.parametrize("solver", PAPERS)
def test_backends_give_the_same_run(solver):
    results = [run(load_graph("myciel4"), solver, 6, backend=name) for name in ("numba", "torch")]
    assert timeless(results[0]) == timeless(results[1])


@pytest.mark.parametrize("solver", PAPERS)
def test_steps_run_on_the_meta_device(solver):
    """A meta tensor has no data: reading one raises, and so does mixing it with a CPU tensor."""
    names = asdict(registry()[solver].Parameters())
    periods = {"local_migration": 1, "global_migration": 2, "restart": 2}
    options = {name: period for name, period in periods.items() if name in names}
    graph, meta = graph_of(3, (0, 1), (1, 2)), torch.device("meta")
    state = make_solver(solver, graph, kernels=KERNELS["torch"], device=meta, **options)
    state.advance()
    state.advance()
    assert state.best_solution().is_meta


@every_solver
def test_a_better_migrant_is_taken_in(solver):
    graph = random_graph(100, 0.6, 1)
    expert = make_solver("hybrid_gcp" if colors(solver) else "hybrid_mcp", graph)
    for _ in range(40):
        expert.advance()
    novice = make_solver(solver, graph, **{"qea_mcp": {"population": 2}}.get(solver, {}))
    assert novice.best_value() != expert.best_value()
    novice.welcome(expert.best_solution()[None].to(novice.best_solution()))
    novice.advance()
    assert novice.problem.reaches(novice.best_value(), expert.best_value())


@every_solver
def test_the_yaml_file_has_the_defaults(solver):
    register_schemas()
    listed = OmegaConf.load(config_folder() / f"solver/{solver}.yaml")
    del listed["defaults"]
    assert OmegaConf.to_container(listed, resolve=True) == asdict(registry()[solver].Parameters())


@every_solver
@pytest.mark.parametrize(("size", "value"), [(0, 0), (1, 1), (1100, 1)])
def test_graphs_without_edges(solver, size, value):
    result = run(graph_of(size), solver, 5)
    assert (result.value, result.valid, result.optimal) == (value, True, True)


@every_solver
def test_more_colors_than_a_byte_holds(solver):
    small = {"ga_gcp": {"runs": 8}, "ma_gcp": {"populations": 1}}.get(solver, {"population": 2})
    result = run(complete(300), solver, 200, **small)
    assert (result.value, result.optimal) == (300, True)
    state = make_solver(solver, complete(300), **small)
    state.advance()  # the run above may have met its bound before any step
    assert state.best_value() in (300, None)
    assert state.best_value() is None or state.best_solution().unique().numel() in (1, 300)


@every_solver
def test_watching_changes_nothing_and_gives_the_shared_tags(solver):
    watched, alone = (make_solver(solver, random_graph(60, 0.5, 1)) for _ in range(2))
    for _ in range(10):
        assert {"fitness/best", "fitness/mean"} <= set(watched.curves() | watched.diagnostics())
        watched.advance()
        alone.advance()
    assert torch.equal(watched.fitness(), alone.fitness())
