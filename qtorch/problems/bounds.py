"""Cheap bounds: a clique needs a color for each vertex, and has at most one of each color."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.independent import cover_with_cliques
from qtorch.kernels.clique.ordered_graph import OrderedGraph
from qtorch.kernels.coloring.dsatur import dsatur
from qtorch.kernels.coloring.first_fit import first_fit
from qtorch.kernels.toolkit.peeling import peel

QUICK_BUDGET = 5_000_000
_SATURATION_WORDS = 2**23


def large_clique(graph: Adjacency) -> np.ndarray:
    """The vertices of the largest clique that a few milliseconds of exact search find."""
    ordered = OrderedGraph(graph)
    greedy = ordered.greedy(QUICK_BUDGET)
    if graph.groups is not None:
        greedy = max(graph.groups.largest(), greedy, key=len)
    return max(greedy, ordered.search(ordered.new_cursor(), len(greedy), QUICK_BUDGET), key=len)


def clique_size_limit(degrees: np.ndarray) -> int:
    """From int64 [vertices]. A clique of h takes h vertices with degree h - 1 or more."""
    return int((np.sort(degrees)[::-1] >= np.arange(len(degrees))).sum())


def smallest_last_coloring(graph: Adjacency) -> np.ndarray:
    """int64 [vertices]: a proper coloring with at most the largest core number + 1 colors."""
    order, _ = peel(graph.offsets, graph.neighbors)
    colors = np.full(graph.num_vertices, -1)
    first_fit(graph.offsets, graph.neighbors, order[::-1].copy(), colors)
    return colors


def dsatur_coloring(graph: Adjacency) -> np.ndarray:
    """int64 [vertices]. Ties go to the larger degree, then the lower number, as in networkx."""
    words = _SATURATION_WORDS // max(graph.num_vertices, 1) + 1
    order = np.argsort(-graph.degrees, kind="stable")
    return dsatur(graph.offsets, graph.neighbors, order, min(graph.h_index + 1, 64 * words))


def mended_coloring(graph: Adjacency, start: np.ndarray) -> np.ndarray:
    """int64 [vertices]: a proper coloring that skips no color and keeps what it can of `start`.

    `start` is int64 [vertices], with -1 for no color, and may have conflicts.
    """
    colors = start.copy()
    colors[graph.edges[colors[graph.edges[:, 0]] == colors[graph.edges[:, 1]], 1]] = -1
    colors[colors >= 0] = np.unique(colors[colors >= 0], return_inverse=True)[1]
    first_fit(graph.offsets, graph.neighbors, np.flatnonzero(colors < 0), colors)
    return colors


def clique_cover(graph: Adjacency) -> np.ndarray:
    """int64 [vertices]: a proper coloring of the complement, made without building that."""
    order, _ = peel(graph.offsets, graph.neighbors)
    return cover_with_cliques(graph.offsets, graph.neighbors, order)


def heaviest_of_each(colors: np.ndarray, weights: np.ndarray | None) -> np.ndarray:
    """One vertex of each class of a coloring. No clique outweighs them."""
    by_weight = np.arange(len(colors)) if weights is None else np.argsort(-weights, kind="stable")
    return by_weight[np.unique(colors[by_weight], return_index=True)[1]]
