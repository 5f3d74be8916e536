"""Cheap bounds: a clique needs a color for each vertex, and has at most one of each color."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.numba_backend.dsatur import dsatur
from qtorch.kernels.numba_backend.ordering import first_fit, peel
from qtorch.problems.exact_clique import ExactCliqueSearch

QUICK_BUDGET = 5_000_000
_SATURATION_WORDS = 2**23


def large_clique(graph: Adjacency) -> np.ndarray:
    """The vertices of the largest clique that a few milliseconds of exact search find."""
    search = ExactCliqueSearch(graph)
    greedy = search.greedy(QUICK_BUDGET)
    return max(greedy, search.advance(len(greedy), QUICK_BUDGET), key=len)


def smallest_last_coloring(graph: Adjacency) -> np.ndarray:
    """int64 [vertices]: a proper coloring with at most the largest core number + 1 colors."""
    order, _ = peel(graph.offsets, graph.neighbors)
    colors = np.full(graph.num_vertices, -1)
    first_fit(graph.offsets, graph.neighbors, order[::-1].copy(), colors)
    return colors


def dsatur_coloring(graph: Adjacency) -> np.ndarray:
    """int64 [vertices]. Ties go to the larger degree, then the lower number, as in networkx."""
    words = min(graph.max_degree // 64, _SATURATION_WORDS // max(graph.num_vertices, 1)) + 1
    order = np.argsort(-graph.degrees, kind="stable")
    return dsatur(graph.offsets, graph.neighbors, order, words)


def greedy_color_count(graph: Adjacency) -> int:
    return int(smallest_last_coloring(graph).max(initial=-1)) + 1
