"""Checks labeled solutions against the input's edge list. No code here is shared with a solver."""

from collections.abc import Collection, Hashable, Mapping

import numpy as np

from qtorch.graphs import Graph
from qtorch.problems.verify_groups import differ_in_each, share_a_group


def is_coloring(graph: Graph, colors: Mapping[Hashable, int]) -> bool:
    """Whether exactly the graph's vertices have a color, and no edge has the same at both ends."""
    if len(colors) != graph.num_vertices or any(label not in colors for label in graph.labels):
        return False
    if (groups := graph.adjacency.groups) is not None:  # they are the input, and the edges are not
        return differ_in_each(groups, np.array([colors[label] for label in graph.labels]))
    return not len(conflicting_edges(graph, colors))


def conflicting_edges(graph: Graph, colors: Mapping[Hashable, int]) -> np.ndarray:
    color_of = np.array([colors[label] for label in graph.labels])
    first, second = graph.adjacency.edges.T
    return graph.adjacency.edges[color_of[first] == color_of[second]]


def is_clique(graph: Graph, members: Collection[Hashable]) -> bool:
    """Whether `members` are distinct vertices with an edge between every two."""
    inside, size = membership(graph, members), len(members)
    if inside.sum() == size and share_a_group(graph.adjacency.groups, np.flatnonzero(inside)):
        return True
    return bool(inside.sum() == size and len(edges_within(graph, inside)) == size * (size - 1) // 2)


def is_independent(graph: Graph, members: Collection[Hashable]) -> bool:
    """Whether `members` are distinct vertices with no edge between any two."""
    inside = membership(graph, members)
    return bool(inside.sum() == len(members) and not len(edges_within(graph, inside)))


def membership(graph: Graph, members: Collection[Hashable]) -> np.ndarray:
    wanted = set(members)
    return np.array([label in wanted for label in graph.labels], dtype=bool)


def edges_within(graph: Graph, inside: np.ndarray) -> np.ndarray:
    first, second = graph.adjacency.edges.T
    return graph.adjacency.edges[inside[first] & inside[second]]
