import numpy as np
import pytest
from hypothesis import given

from qtorch import load_graph
from qtorch.graphs import Adjacency
from qtorch.graphs.generators import mycielski, queen, random_graph
from qtorch.problems.bounds import dsatur_coloring
from qtorch.solvers.hybrid.coloring import memetic
from qtorch.solvers.hybrid_gcp import LOCAL_SEARCHES, SEARCHES
from tests.support import NO_PROOFS, SEEDS, adjacencies, chromatic_number, complete, run


def side_by_side(*graphs):
    starts = np.cumsum([0] + [graph.num_vertices for graph in graphs])
    edges = [graph.edges + start for graph, start in zip(graphs, starts, strict=False)]
    return Adjacency.from_pairs(int(starts[-1]), np.concatenate(edges))


def only(search):
    return {name: float(name == search) for name in SEARCHES} | NO_PROOFS


@pytest.mark.parametrize("search", LOCAL_SEARCHES)
def test_each_search_alone_proves_a_queen_graph(search):
    result = run(queen(7, 7), "hybrid_gcp", 300, **only(search))
    assert (result.value, result.optimal, result.stop_reason) == (7, True, "bound")
    assert result.statistics[f"work_{search}"] > 0


@pytest.mark.parametrize("qbit_share", [0, 1])
def test_each_recombination_alone_goes_far_below_dsatur(qbit_share, monkeypatch):
    monkeypatch.setattr(memetic, "RIPE_AGE", 1)  # or a young pair would mostly use GPX
    graph = random_graph(125, 0.5, 1)
    target = int(dsatur_coloring(graph).max()) + 1 - 3
    result = run(graph, "hybrid_gcp", 300, target=target, qbit_share=qbit_share, **only("memetic"))
    assert result.value == target


@given(first=adjacencies(), second=adjacencies(), seed=SEEDS)
def test_optimal_is_never_claimed_wrongly(first, second, seed):
    result = run(side_by_side(first, second), "hybrid_gcp", 8, seed=seed, **NO_PROOFS)
    assert result.bound <= max(chromatic_number(first), chromatic_number(second)) == result.value
    assert result.optimal == (result.value == result.bound)


def test_every_component_is_searched():
    result = run(
        side_by_side(queen(7, 7), mycielski(4), queen(6, 6), queen(7, 7)),
        "hybrid_gcp",
        400,
        **NO_PROOFS,
    )
    assert (result.value, result.optimal) == (7, True)


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (complete(1100), 1100),
        (Adjacency.from_pairs(200_000, np.arange(200_000).repeat(2)[1:-1]), 2),
    ],
)
def test_bounds_that_meet_end_the_run_at_once(graph, value):
    result = run(graph, "hybrid_gcp", 5)
    assert (result.value, result.optimal, result.generations) == (value, True, 0)


def test_a_large_sparse_core_is_left_to_the_searches_without_a_matrix():
    graph = random_graph(20_000, 0.00035, 1)
    result = run(graph, "hybrid_gcp", 60, target=int(dsatur_coloring(graph).max()))
    assert result.stop_reason == "target"
    assert result.statistics["work_memetic"] == result.statistics["work_partial_coloring"] == 0


def test_k_is_worked_on_directly():
    result = run(load_graph("queen10_10"), "hybrid_gcp", 2000, target="auto", k=11)
    assert (result.value, result.stop_reason) == (11, "target")


def test_a_run_may_go_on_below_k():
    assert run(queen(7, 7), "hybrid_gcp", 400, k=30, **NO_PROOFS).value == 7


def test_an_unreachable_k_is_not_found():
    result = run(mycielski(4), "hybrid_gcp", 30, k=4, **NO_PROOFS)
    assert (result.valid, result.stop_reason, result.closest) == (
        False,
        "generations",
        {"colors": 5, "faults": 1},
    )


def test_backends_give_the_same_run():
    options = {"target": 7, **only("memetic")}
    runs = [
        run(queen(6, 6), "hybrid_gcp", 2, backend=name, **options) for name in ("numba", "torch")
    ]
    assert runs[0].solution == runs[1].solution
    assert runs[0].statistics == runs[1].statistics
