import math

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.member import Goal
from qtorch.proofs.coloring_bound import ColoringBound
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


def test_a_hidden_coloring_proves_a_clique():
    random = np.random.default_rng(0)
    colors = random.permutation(300) % 25
    matrix = (random.random((300, 300)) < 0.85) & (colors[:, None] != colors)
    clique = np.unique(colors, return_index=True)[1]
    matrix[np.ix_(clique, clique)] = True
    graph = Adjacency.from_matrix(matrix)
    assert run(graph, "hybrid_mcp", 0).bound > 25
    result = run(graph, "hybrid_mcp", 300, exact_share=0)
    assert (result.value, result.optimal) == (25, True)
