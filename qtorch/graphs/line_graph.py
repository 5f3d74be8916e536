"""Edge coloring as vertex coloring."""

import numpy as np

from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size


def line_graph(graph: Graph) -> Graph:
    """A vertex for each edge, labeled with its two ends; edges that share an end are adjacent."""
    edges, degrees = graph.adjacency.edges, graph.adjacency.degrees
    check_size("coloring the edges", len(edges), int((degrees * (degrees - 1) // 2).sum()))
    by_end = np.argsort(edges.ravel(), kind="stable") // 2
    labels = [(graph.labels[first], graph.labels[second]) for first, second in edges.tolist()]
    adjacency = Adjacency.from_groups(len(edges), by_end, degrees)
    return Graph(adjacency, labels, graph.name, graph.source)
