import itertools

import networkx as nx
import numpy as np
import pytest

from qtorch import as_graph
from qtorch.problems import bounds
from qtorch.proofs.coloring.chordal import chordal_clique
from qtorch.proofs.coloring.edge_coloring import color_edges
from qtorch.proofs.coloring.odd_cycle import odd_cycle
from qtorch.proofs.stepwise import completed
from tests.proofs.coloring.cases import adjacency
from tests.support import NO_PROOFS, is_clique, run

COUNTS = [40, pytest.param(3000, marks=pytest.mark.slow)]
ALONE = NO_PROOFS | {"structure_share": 0.1}


@pytest.mark.parametrize("count", COUNTS)
def test_an_odd_cycle_is_found_just_if_there_is_one(count):
    for seed in range(count):
        network = nx.gnm_random_graph(30, 15 + seed % 20, seed)
        cycle = completed(odd_cycle(adjacency(network)))
        assert (cycle is None) == nx.is_bipartite(network)
        if cycle:
            assert len(cycle) % 2 and len(set(cycle)) == len(cycle)
            assert nx.is_path(network, [*cycle, cycle[0]])


@pytest.mark.parametrize("count", COUNTS)
def test_a_chordal_graphs_clique_is_the_largest_and_any_others_is_a_clique(count):
    for seed in range(count):
        network = nx.gnp_random_graph(14, 0.1 + seed % 8 / 10, seed)
        assert is_clique(adjacency(network), completed(chordal_clique(adjacency(network))))
        chordal, _ = nx.complete_to_chordal_graph(network)
        clique = completed(chordal_clique(adjacency(chordal)))
        assert is_clique(adjacency(chordal), clique)
        assert len(clique) == max(map(len, nx.find_cliques(chordal)))


@pytest.mark.parametrize("count", COUNTS)
def test_edges_get_no_more_colors_than_the_theorems_promise(count):
    for seed in range(count):
        random = np.random.default_rng(seed)
        simple = np.array(nx.gnm_random_graph(11, 25 + seed % 31, seed).edges)
        bipartite = random.integers(6, size=(40, 2)) + np.array([0, 6])
        for ends, extra in ((random.permutation(simple), 1), (bipartite, 0)):
            colors = completed(color_edges(ends))
            assert 0 <= colors.min() <= colors.max() < np.bincount(ends.ravel()).max() + extra
            assert len({*zip(ends.ravel(), colors.repeat(2), strict=True)}) == ends.size


def test_a_long_odd_cycle_is_settled_before_any_search():
    result = run(as_graph(nx.cycle_graph(2001)), "hybrid_gcp", 1, **ALONE)
    assert (result.value, result.optimal, result.proof["method"]) == (3, True, "odd_cycle")
    assert result.statistics["evaluations"] == 0


def test_a_chordal_graph_is_settled_though_the_first_bound_misses_its_clique(monkeypatch):
    monkeypatch.setattr(bounds, "large_clique", lambda graph: np.array([0]))
    starts = np.random.default_rng(0).integers(100, size=(20, 2)).cumsum(axis=1)
    network = nx.interval_graph(map(tuple, starts.tolist()))
    result = run(as_graph(network), "hybrid_gcp", 1, **ALONE)
    assert result.value == result.bound == max(map(len, nx.find_cliques(network)))


@pytest.mark.parametrize(
    ("network", "colors", "method"),
    [
        (nx.complete_graph(21), 21, "overfull"),
        (nx.random_regular_graph(6, 101, 1), 7, "overfull"),
        (nx.disjoint_union(nx.complete_graph(9), nx.path_graph(301)), 9, "overfull"),
        (nx.complete_bipartite_graph(25, 25), 25, "clique"),
    ],
)
def test_edge_colorings_are_settled_before_any_search(network, colors, method):
    result = run(as_graph(network), "hybrid_gcp", 1, edges=True, **ALONE)
    assert (result.value, result.bound, result.proof["method"]) == (colors, colors, method)


def test_parallel_edges_may_need_more_than_one_color_beyond_the_degree():
    network = as_graph(nx.MultiGraph([*nx.cycle_graph(5).edges] * 4))
    result = run(network, "hybrid_gcp", 100, edges=True, **ALONE)
    assert (result.value, result.bound, result.proof["method"]) == (10, 10, "overfull")


def test_small_components_are_settled_before_any_search():
    parts = itertools.repeat(nx.mycielski_graph(4), 30)
    options = NO_PROOFS | {"backtracking_share": 0.01}
    result = run(as_graph(nx.disjoint_union_all(parts)), "hybrid_gcp", 3, **options)
    assert (result.value, result.bound, len(result.proof["vertices"])) == (4, 4, 11)
    assert result.statistics["evaluations"] == 0
