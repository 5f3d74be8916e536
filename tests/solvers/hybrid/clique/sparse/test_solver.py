import math

import networkx as nx
import numpy as np
import pytest
import torch

from qtorch.engine.checkpoint import Checkpoint
from qtorch.graphs import Adjacency, Graph
from qtorch.graphs.generators import random_graph
from qtorch.problems import Clique
from qtorch.solvers.hybrid.clique.sparse import annealing
from qtorch.solvers.hybrid.clique.sparse import reducer as reducer_module
from qtorch.solvers.hybrid.clique.sparse import solver as solver_module
from qtorch.solvers.hybrid.clique.sparse.solver import SparseSets
from qtorch.solvers.hybrid_mcp import HybridMcp, HybridMcpParameters
from qtorch.state import capture, restore
from tests.proofs.clique_cases import WEIGHTS, samples
from tests.solvers.hybrid.clique.sparse.cases import (
    brute_force,
    graph_for,
    integer_program,
    whole_weights_for,
)
from tests.support import make_task, run, timeless


def seek(graph, generations, weights=None, **options):
    return run(graph, "hybrid_mcp", generations, complement=True, weights=weights, **options)


def made(graph, weights=None, **parameters):
    task = make_task(graph, 0, problem=Clique(weights, True))
    return HybridMcp.create(HybridMcpParameters(**parameters), task)


def shuffled(network):
    network = nx.convert_node_labels_to_integers(network)
    order = np.random.default_rng(0).permutation(len(network))
    return Adjacency.from_pairs(len(network), order[np.array(network.edges)])


@samples(40, 2000)
def test_the_optimum_is_proven_to_the_last_bit_of_any_weights(seeds, monkeypatch):
    monkeypatch.setattr(solver_module, "FEWEST_VERTICES", 1)
    for seed in seeds:
        graph = graph_for(seed, 2, 26)
        weights = WEIGHTS[seed % len(WEIGHTS)](np.random.default_rng(seed), graph.num_vertices)
        result = seek(graph, 50, weights, threads=1)
        best = float(brute_force(graph, weights.astype(float)))
        assert (result.value, result.bound, result.optimal) == (best, best, True), seed


@samples(3, 420)
def test_an_integer_program_agrees_on_larger_graphs(seeds):
    proven = 0
    for seed in seeds:
        graph = graph_for(seed, 65, 110 if seed % 7 in (0, 4) else 300)
        weights = whole_weights_for(seed, graph.num_vertices)
        best = integer_program(graph, weights)
        for generations in (0, 2, 60):
            result = seek(graph, generations, weights, threads=1)
            assert result.value <= best <= result.bound, seed
        assert result.value == best, seed
        proven += result.optimal
    assert proven >= 0.9 * len(seeds)


@pytest.mark.parametrize("kind", ["none", "whole", "fractions"])
@pytest.mark.parametrize(
    "network",
    [
        nx.grid_2d_graph(50, 51),
        nx.random_labeled_tree(2500, seed=1),
        nx.bipartite.gnmk_random_graph(1200, 1300, 7000, seed=1),
    ],
    ids=["grid", "tree", "random"],
)
def test_a_bipartite_graph_is_proven_with_evidence_that_needs_no_trust(network, kind):
    random, size = np.random.default_rng(0), len(network)
    weights = {"whole": random.integers(1, 201, size), "fractions": random.random(size)}.get(kind)
    result = seek(shuffled(network), 5, weights)
    assert result.optimal
    assert result.proof["method"] == "matching" or len(result.proof["colors"]) == size


def test_a_tree_with_decimal_weights_is_proven():
    weights = np.random.default_rng(0).integers(1, 10_000, 3000) / 100
    assert seek(shuffled(nx.random_labeled_tree(3000, seed=2)), 5, weights).optimal


def test_a_gap_from_rounding_ends_the_run_without_a_claim():
    network = nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(2995))
    weights = np.r_[np.ones(5), np.full(2995, 2.0**-70)]
    result = seek(Adjacency.from_pairs(3000, list(network.edges)), 50, weights)
    assert (result.value, result.optimal, result.stop_reason) == (2, False, "finished")
    assert 2 < result.bound < 2 + 1e-13


def test_annealing_finds_a_planted_set_that_no_reduction_exposes(monkeypatch):
    """Triangles cover the graph, so the one vertex of each that no other edge joins is optimal."""
    monkeypatch.setattr(solver_module, "MOST_TABLE_VERTICES", 0)
    pairs = np.random.default_rng(0).integers(3000, size=(9000, 2))
    triangles = np.arange(3000).reshape(-1, 3)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    graph = Adjacency.from_pairs(3000, np.vstack([pairs[(pairs % 3).any(axis=1)], triangles]))
    graph = graph.induced(np.random.default_rng(1).permutation(3000))
    result = seek(graph, 60, target=1000)
    assert seek(graph, 0).value < 950 and result.statistics["core_vertices"] > 2000
    assert result.value == 1000


def test_a_seed_repeats_on_any_threads_and_with_fetching_ahead(monkeypatch):
    graph = random_graph(1000, 0.006)
    one = seek(graph, 12, threads=1, population=3)
    monkeypatch.setattr(annealing, "SCATTERED", 0)
    two = seek(graph, 12, threads=2, population=3)
    assert timeless(one) == timeless(two) and one.statistics["evaluations"]
    assert one.solution != seek(graph, 12, population=3, seed=1).solution


@pytest.mark.parametrize(("size", "count"), [(200, 3), (2600, 6)])
def test_a_checkpoint_at_any_stage_goes_on_as_the_unbroken_run(size, count, monkeypatch, tmp_path):
    monkeypatch.setattr(solver_module, "LONGEST_SLICE", 4e5)
    monkeypatch.setattr(solver_module, "PREVIEW_VERTICES", 2000)
    monkeypatch.setattr(solver_module, "MOST_TABLE_VERTICES", 2000)
    monkeypatch.setattr(reducer_module, "LEAST_UNSENT", -1)
    pieces = [nx.random_regular_graph(5, count, seed=1) for count in (size, 50, 50, 50)]
    graph = shuffled(nx.disjoint_union_all(pieces))
    unbroken, resumed, stages = made(graph), made(graph), set()
    while len(stages) < count and resumed.generation < 200:
        unbroken.advance()
        resumed.advance()
        state = capture(resumed)
        reducer, evolution = state["reducer"], state["evolution"] or {}
        now = {key for key in ("rules", "flow", "fates") if reducer[key] is not None}
        now |= {key for key in ("dispute", "second") if evolution.get(key)}
        now |= {"preview"} if state["preview"] else set()
        if now - stages:
            with (tmp_path / "saved").open("wb") as file:
                Checkpoint({"solver": "hybrid_mcp"}, state).write(file)
            state = Checkpoint.read(tmp_path / "saved").state
            resumed = restore(made(graph), state)
        stages |= now
    for solver in [resumed, unbroken] * 5:
        solver.advance()
    np.testing.assert_equal(capture(resumed), capture(unbroken))
    assert len(stages) == count and (resumed.portfolio is None) == (size > 2000)


def test_a_better_set_from_another_island_is_kept():
    graph = shuffled(nx.grid_2d_graph(20, 20))
    weights = np.random.default_rng(0).integers(1, 9, 400).astype(float)
    solver, best = made(graph, weights), seek(graph, 5, weights)
    assert solver.best_value() < best.value
    solver.welcome(torch.from_numpy(np.isin(Graph.numbered(graph).labels, best.solution)[None]))
    assert solver.best_value() == best.value == math.fsum(weights[solver.best_solution()])


def test_it_leaves_dense_graphs_and_older_runs_to_the_portfolio():
    sparse = random_graph(200, 0.03)
    assert isinstance(made(sparse), SparseSets)
    assert type(made(sparse, sparse=False)) is type(made(random_graph(200, 0.1))) is HybridMcp
