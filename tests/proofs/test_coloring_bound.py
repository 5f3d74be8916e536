import math
from dataclasses import replace

import networkx as nx
import numpy as np

from qtorch.graphs import Adjacency
from qtorch.member import Goal
from qtorch.problems import Clique, checkers
from qtorch.proofs.coloring_bound import ColoringBound, DoubleColoringBound
from tests.proofs.clique_cases import case, joined, optimum, samples
from tests.support import run


@samples(40, 2000)
def test_its_colorings_are_proper_and_their_bounds_hold_and_never_rise(seeds):
    for seed in seeds:
        instance = case(seed)
        proof, edges = ColoringBound(instance), joined(instance).edges
        bounds = [proof.advance(Goal(0, np.empty(0), math.inf), 3e4).bound for _ in range(3)]
        for bound in bounds:
            ends = np.array(bound.evidence["colors"])[edges]
            assert (ends[:, 0] != ends[:, 1]).all(), seed
        assert bounds[0].value >= bounds[1].value >= bounds[2].value >= float(optimum(instance))


@samples(20, 2000)
def test_a_double_coloring_passes_its_check_and_its_bound_holds(seeds):
    for seed in seeds:
        instance = case(seed)
        instance = replace(instance, weights=np.ones_like(instance.weights))
        bound = DoubleColoringBound(instance).advance(Goal(0, np.empty(0), math.inf), 2e5).bound
        proof = bound.evidence | {"complement": instance.complement}
        problem = Clique(None, instance.complement)
        assert checkers.check(checkers.Claim(instance.graph, problem, bound.value, proof)) is None
        assert bound.value >= optimum(instance), seed


def test_a_double_coloring_proves_what_no_coloring_can():
    """The disjoint pairs of 20 things need 18 colors. One more vertex is settled beforehand."""
    graph = Adjacency.from_matrix(nx.to_numpy_array(nx.kneser_graph(20, 2)) > 0)
    graph = graph.induced(np.random.default_rng(0).permutation(190))
    clashes = Adjacency.from_pairs(191, graph.complement().edges)
    for each, complement, best in (graph, False, 10), (clashes, True, 11):
        result = run(each, "hybrid_mcp", 200, exact_share=0, complement=complement)
        assert (result.value, result.optimal, "second_colors" in result.proof) == (best, True, True)


def test_a_hidden_coloring_proves_a_clique():
    random = np.random.default_rng(0)
    colors = random.permutation(300) % 25
    matrix = (random.random((300, 300)) < 0.85) & (colors[:, None] != colors)
    clique = np.unique(colors, return_index=True)[1]
    matrix[np.ix_(clique, clique)] = True
    graph = Adjacency.from_matrix(matrix)
    assert run(graph, "hybrid_mcp", 0).bound > 25
    result = run(graph, "hybrid_mcp", 300, exact_share=0)
    assert (result.value, result.optimal, result.proof["method"]) == (25, True, "coloring")
