import itertools

import networkx as nx
import numpy as np
import pytest

from benchmarks.coloring.alone import slices
from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.problems import COLORING
from qtorch.problems.checkers import check, words
from qtorch.problems.checkers.claim import Claim, WrongProof
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.mycielski import Mycielski
from qtorch.proofs.coloring_instance import ColoringInstance
from tests.support import chromatic_number, complete, make_task


def tower(clique, *cones):
    """Numbered as the evidence lists it."""
    size, edges = clique, list(itertools.combinations(range(clique), 2))
    for layers in cones:
        arcs, apex = edges + [(v, u) for u, v in edges], size * layers
        edges += [(u + i * size, v + (i + 1) * size) for i in range(layers - 1) for u, v in arcs]
        edges += [(apex - 1 - v, apex) for v in range(size)]
        size = apex + 1
    return Adjacency.from_pairs(size, edges)


def shuffled(graph, seed=0):
    return graph.induced(np.random.default_rng(seed).permutation(graph.num_vertices))


def bounds(graph, work=1e6):
    outcomes = slices(Mycielski, graph, np.arange(graph.num_vertices), 1, work)
    return [each.bound for each in outcomes if each.bound]


def test_two_layers_are_mycielskis_own_construction():
    assert nx.is_isomorphic(nx.Graph(tower(2, 2, 2).edges.tolist()), nx.mycielski_graph(4))


@pytest.mark.parametrize("shape", [(2, 4), (2, 1, 3), (2, 3, 2), (2, 2, 3), (3, 3), (4, 2)])
def test_each_cone_needs_one_more_color(shape):
    assert chromatic_number(tower(*shape)) == shape[0] + len(shape) - 1


@pytest.mark.parametrize("shape", [(2, 9), (2, 2, 2, 2, 2, 2), (2, 4, 4, 4), (5, 2, 3)])
def test_it_finds_a_shuffled_tower(shape):
    graph = shuffled(tower(*shape))
    bound = bounds(graph)[-1]
    assert bound.value == shape[0] + len(shape) - 1
    assert check(Claim(graph, COLORING, bound.value, bound.evidence)) is None


def test_the_slices_length_changes_nothing():
    graph = shuffled(tower(3, 2, 3))
    assert bounds(graph, 1)[-1].evidence == bounds(graph, 1e8)[-1].evidence


@pytest.mark.parametrize("cases", [40, pytest.param(3000, marks=pytest.mark.slow)])
def test_no_bound_passes_brute_force(cases):
    towers = 0
    for seed in range(cases):
        random = np.random.default_rng(seed)
        graph = random_graph(int(random.integers(5, 14)), random.uniform(0.15, 0.8), seed)
        if seed % 2:  # nearly a tower
            whole = tower(*[(2, 2, 2), (3, 2), (2, 2, 3), (3, 3), (2, 5)][seed % 5])
            kept = whole.edges[random.random(whole.num_edges) > 0.03]
            added = random.integers(whole.num_vertices, size=(seed % 3, 2))
            graph = Adjacency.from_pairs(whole.num_vertices, np.concatenate([kept, added]))
        colors, graph = chromatic_number(graph), shuffled(graph, seed)
        for bound in bounds(graph):
            assert bound.value <= colors, seed
            if bound.evidence:
                assert check(Claim(graph, COLORING, bound.value, bound.evidence)) is None
                towers += 1
    assert towers > cases / 10


def test_the_checker_misses_no_missing_edge():
    graph = tower(2, 2, 3)
    proof = evidence("mycielski", range(graph.num_vertices), clique=2, layers=[2, 3])
    assert check(Claim(graph, COLORING, 4, proof)) is None
    assert words(proof) == "2 Mycielski steps from a clique of 2 vertices"
    for edge in range(graph.num_edges):
        less = Adjacency(graph.num_vertices, np.delete(graph.edges, edge, axis=0))
        with pytest.raises(WrongProof):
            check(Claim(less, COLORING, 4, proof))


@pytest.mark.parametrize(
    "change",
    [
        {"layers": [2]},
        {"layers": [2, 2, 0]},
        {"layers": [2, 10**12]},
        {"layers": [2.0, 2.0]},
        {"layers": [[2, 2]]},
        {"clique": 10**9},
        {"clique": 0, "layers": [1] * 11},
        {"vertices": [0] * 11},
    ],
)
def test_the_checker_refuses_other_evidence(change):
    proof = evidence("mycielski", range(11), clique=2, layers=[2, 2])
    with pytest.raises(WrongProof):
        check(Claim(tower(2, 2, 2), COLORING, 4, proof | change))


def test_it_is_not_tried_without_the_memory():
    graph = complete(30)
    random = make_task(graph, 0).random
    assert Mycielski.fits(ColoringInstance(graph, random))
    assert not Mycielski.fits(ColoringInstance(graph, random, memory=10_000))
