import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qtorch
from qtorch import InputError
from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.solvers.hybrid_mcp import LOCAL_SEARCHES, PROOFS
from tests.proofs.clique_cases import case, optimum, samples
from tests.support import SEEDS, adjacencies, heaviest_clique, random_words, run

WEIGHTS = st.none() | st.lists(st.integers(1, 9) | st.floats(0.01, 100), min_size=9, max_size=9)


def only(search):
    return {name: float(name == search) for name in LOCAL_SEARCHES} | {"spectral": 0}


@given(graph=adjacencies(), weights=WEIGHTS, complement=st.booleans(), seed=SEEDS)
def test_small_graphs_get_the_proven_optimum(graph, weights, complement, seed):
    weights = weights and weights[: graph.num_vertices]
    best = heaviest_clique(graph.complement() if complement else graph, weights or [1] * 9)
    result = run(
        graph,
        "hybrid_mcp",
        50,
        weights=weights,
        complement=complement,
        seed=seed,
        backtracking=False,
    )
    assert (result.value, result.optimal) == (pytest.approx(best), True)


@given(
    graph=adjacencies(20, 60),
    weighted=st.booleans(),
    complement=st.booleans(),
    generations=st.integers(0, 3),
)
def test_optimal_is_never_claimed_wrongly(graph, weighted, complement, generations):
    weights = (random_words(1, graph.num_vertices) % 50 + 1).tolist() if weighted else None
    network = nx.from_numpy_array((graph.complement() if complement else graph).matrix())
    nx.set_node_attributes(network, dict(enumerate(weights or [1] * 60)), "weight")
    best = nx.max_weight_clique(network)[1]
    result = run(
        graph, "hybrid_mcp", generations, weights=weights, complement=complement, backtracking=False
    )
    assert result.value <= best <= result.bound
    assert result.optimal == (result.value == result.bound)


@samples(12, 1000)
@pytest.mark.parametrize("proof", PROOFS)
def test_with_one_proof_alone_the_optimum_lies_between_value_and_bound(seeds, proof):
    """To the last bit, though the reductions settle some of the weight."""
    shares = {f"{name}_share": float(name == proof) for name in PROOFS}
    for seed in seeds:
        instance, best = case(seed), float(optimum(case(seed)))
        variant = {
            "weights": instance.weights,
            "complement": instance.complement,
            "backtracking": False,
        }
        result = run(instance.graph, "hybrid_mcp", 6, threads=1, **variant, **shares)
        assert result.value <= best <= result.bound, seed
        assert result.optimal == (result.value == result.bound)


def test_a_vertex_is_not_taken_for_a_sum_that_was_rounded_down():
    star = Adjacency.from_pairs(5, [(4, leaf) for leaf in range(4)])
    weights = [1, 2**-53, 2**-53, 2**-53, 1]
    assert run(star, "hybrid_mcp", 5, weights=weights, complement=True).value > 1


@pytest.mark.parametrize("search", LOCAL_SEARCHES)
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("complement", [False, True])
def test_each_search_alone_reaches_what_branch_and_bound_proves(search, weighted, complement):
    graph = random_graph(90, 0.2 if complement else 0.8, 2)
    variant = {"complement": complement, "weights": np.arange(90) % 7 + 1 if weighted else None}
    proven = run(graph, "hybrid_mcp", 500, exact_share=100, **variant)
    found = run(graph, "hybrid_mcp", 300, proven.value, exact_share=0, **only(search), **variant)
    assert proven.optimal
    assert (found.value, found.statistics[f"work_{search}"] > 0) == (proven.value, True)


def test_the_spectrum_exposes_a_hidden_clique(data_folder):
    graph = qtorch.load_graph("brock400_2").adjacency
    with_it, without = (run(graph, "hybrid_mcp", 30, spectral=claim) for claim in (1000, 0))
    assert (with_it.value, without.value < 29) == (29, True)


def test_counts_past_a_byte_and_sets_past_a_vector():
    pairs = Adjacency.from_pairs(1200, [(v, (v + 1) % 1200) for v in range(1200)] + [(0, 600)])
    for search in LOCAL_SEARCHES:
        result = run(pairs.complement(), "hybrid_mcp", 3, exact_share=0, **only(search))
        assert 500 < result.value <= 600


def test_a_large_sparse_graph_needs_no_complement(monkeypatch):
    monkeypatch.delattr(Adjacency, "matrix")
    graph = random_graph(30_000, 6 / 30_000)
    first, later = (run(graph, "hybrid_mcp", count, complement=True) for count in (0, 3))
    assert first.value < later.value < later.bound
    assert (run(graph, "hybrid_mcp", 5).value, run(graph, "hybrid_mcp", 5).optimal) == (3, True)


def test_the_papers_solver_takes_a_small_complement_only():
    assert qtorch.independent_set(nx.petersen_graph(), solver="qea_mcp", generations=50).value == 4
    with pytest.raises(InputError, match="use solver=hybrid_mcp"):
        qtorch.independent_set(nx.path_graph(6000), solver="qea_mcp")


@pytest.mark.parametrize("weight", [-math.inf, math.inf, math.nan, "heavy", None])
def test_a_bad_weight_is_refused_with_its_label(weight):
    with pytest.raises(InputError, match="vertex 'b'"):
        qtorch.max_clique([("a", "b")], weights=[1, weight])


def test_weights_come_from_the_file_only_on_request(load):
    graph = load("p edge 4 3\nn 4 2.5\ne 1 2\ne 2 3\ne 1 3\nn 1 0.25\n")
    assert qtorch.max_clique(graph).solution == [1, 2, 3]
    heaviest = qtorch.max_clique(graph, weighted=True)
    assert (heaviest.solution, heaviest.value, heaviest.optimal) == ([4], 2.5, True)


def test_the_catalogs_value_is_not_that_of_a_variant():
    result = qtorch.independent_set("hamming6-4")
    assert (result.value, result.best_known) == (12, None)
