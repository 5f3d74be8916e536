"""Seeded sparse graphs, and two oracles that share nothing with the solver."""

import networkx as nx
import numpy as np
from scipy import optimize, sparse

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.sparse.layout import lay_out
from qtorch.proofs.clique_instance import CliqueInstance
from tests.proofs import clique_cases


def _pairs(random, size):
    return random.integers(size, size=(int(size * random.uniform(0.8, 3)), 2))


def _geometric(random, size):
    points = random.random((size, 2))
    reach = random.uniform(1, 3.5) / size
    return np.argwhere(((points[:, None] - points) ** 2).sum(axis=2) < reach)


def _bipartite(random, size):
    pairs = _pairs(random, size)
    return pairs[pairs.sum(axis=1) % 2 == 1]


def _twins(random, size):
    original = random.integers(size * 2 // 3 + 1, size=size)
    joined = Adjacency.from_pairs(size, _pairs(random, size)[:size] % (original.max() + 1)).matrix()
    return np.argwhere(joined[original][:, original])


def _regular(random, size):
    return list(
        nx.random_regular_graph(min(4, size - 1 & ~1), size, int(random.integers(99))).edges
    )


def _hubs(random, size):
    spokes = np.argwhere(random.random((min(random.integers(1, 4), size), size)) < 0.95)
    return np.vstack([_pairs(random, size)[: size * 3 // 2], spokes])


def _pieces(random, size):
    piece = np.arange(size) // random.integers(8, 25)
    return np.argwhere((piece[:, None] == piece) & (random.random((size, size)) < 0.2))


SHAPES = [_pairs, _geometric, _bipartite, _twins, _regular, _hubs, _pieces]


def graph_for(seed, smallest, largest):
    random = np.random.default_rng(seed)
    size = int(random.integers(smallest, largest + 1))
    pairs = np.array(SHAPES[seed % len(SHAPES)](random, size), dtype=int)
    return Adjacency.from_pairs(size, random.permutation(size)[pairs])


def whole_weights_for(seed, size, huge=False):
    random = np.random.default_rng(seed)
    most = [1, 1, 2, 4, 200, 2**61 if huge else 10**4][seed % 6]
    return random.integers(1, most + 1, size)


def laid_out(graph):
    everything = np.ones(graph.num_vertices, dtype=bool)
    return lay_out(graph.offsets[:-1], graph.offsets[1:], graph.neighbors, everything)


def graph_of_layout(layout):
    tails = np.repeat(np.arange(layout.size), np.diff(layout.offsets))
    return Adjacency.from_pairs(layout.size, np.stack([tails, layout.neighbors], axis=1))


def is_independent(graph, members):
    return not members[graph.edges].all(axis=1).any()


def brute_force(graph, weights):
    """The heaviest set's weight, exactly."""
    return clique_cases.optimum(CliqueInstance(graph, weights, True)) if len(weights) else 0


def integer_program(graph, weights):
    """The same for small whole weights, by HiGHS."""
    rows = np.repeat(np.arange(graph.num_edges), 2)
    shape = graph.num_edges, graph.num_vertices
    matrix = sparse.csr_array((np.ones(len(rows)), (rows, graph.edges.ravel())), shape=shape)
    result = optimize.milp(
        -weights,
        integrality=1,
        bounds=(0, 1),
        constraints=optimize.LinearConstraint(matrix, ub=1),
        options={"mip_rel_gap": 0},
    )
    assert result.success
    return int(weights[result.x > 0.5].sum())
