"""Checks labeled solutions against the input's edge list. No code here is shared with a solver."""

from collections.abc import Collection, Hashable, Mapping

import numpy as np

from qtorch.graphs import Graph


def is_coloring(graph: Graph, colors: Mapping[Hashable, int]) -> bool:
    """Whether exactly the graph's vertices have a color, and no edge has the same at both ends."""
    if len(colors) != graph.num_vertices or any(label not in colors for label in graph.labels):
        return False
    color_of = np.array([colors[label] for label in graph.labels])
    first, second = graph.adjacency.edges.T
    return bool((color_of[first] != color_of[second]).all())


def is_clique(graph: Graph, members: Collection[Hashable]) -> bool:
    """Whether `members` are distinct vertices with an edge between every two."""
    wanted = set(members)
    inside = np.array([label in wanted for label in graph.labels], dtype=bool)
    first, second = graph.adjacency.edges.T
    size = len(members)
    edges_inside = np.count_nonzero(inside[first] & inside[second])
    return bool(inside.sum() == size and edges_inside == size * (size - 1) // 2)
