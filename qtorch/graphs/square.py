"""Coloring at distance 2 as plain coloring."""

from dataclasses import replace

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs import limits
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph
from qtorch.graphs.groups import Groups


def squared(graph: Graph) -> Graph:
    """The same vertices, joined if they are adjacent or have a common neighbor."""
    adjacency = graph.adjacency
    if (degree := adjacency.max_degree) * (degree + 1) // 2 > limits.MAX_EDGES:
        hub = graph.labels[int(adjacency.degrees.argmax())]
        raise InputError(
            f"distance=2: {hub!r} has {degree:,} neighbors, which must all differ, and that is "
            f"past the limit of {limits.MAX_EDGES:,} edges; leave that vertex out"
        )
    square = Adjacency.of(closed_neighborhoods(adjacency), "the graph at distance=2")
    return replace(graph, adjacency=square, best_known={}, repeats=None)


def closed_neighborhoods(graph: Adjacency) -> Groups:
    """Group v has vertex v and its neighbors."""
    size = graph.num_vertices
    members = np.insert(graph.neighbors, graph.offsets[:-1], np.arange(size))
    return Groups(size, graph.offsets + np.arange(size + 1), members)
