"""Edge coloring as vertex coloring."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.edge_values import ABSENT
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size


def line_graph(graph: Graph) -> Graph:
    """A vertex for each edge; edges that share an end are adjacent.

    The labels are (u, v), or (u, v, key) throughout if any edges are parallel.
    """
    copies, names = edge_copies(graph), graph.labels
    edges = graph.adjacency.edges.repeat(copies, axis=0)
    degrees = np.bincount(edges.ravel(), minlength=graph.num_vertices)
    check_size("coloring the edges", len(edges), int((degrees * (degrees - 1) // 2).sum()))
    by_end = np.argsort(edges.ravel(), kind="stable") // 2
    labels: list[tuple[Hashable, ...]] = [(names[u], names[v]) for u, v in edges.tolist()]
    if len(edges) > graph.num_edges:
        labels = [(*ends, key) for ends, key in zip(labels, _keys(graph, copies), strict=True)]
    adjacency = Adjacency.from_groups(len(edges), by_end, degrees)
    return Graph(adjacency, labels, graph.name, graph.source)


def line_attributes(graph: Graph) -> dict[str, np.ndarray]:
    """The input's numbers beside each edge, as attributes of the line graph's vertices.

    One is NaN where the edge's rows disagree, as those of parallel edges may.
    """
    if (values := graph.edge_values) is None:
        return {}
    edges = graph.adjacency.edge_numbers(values.pairs)
    attributes, kept, copies = {}, edges >= 0, edge_copies(graph)
    for name, column in values.columns.items():
        numbers, given = np.full(graph.num_edges, np.nan), column[kept]
        numbers[edges[kept]] = given
        numbers[edges[kept][(numbers[edges[kept]] != given) | (given == ABSENT)]] = np.nan
        attributes[name] = numbers.repeat(copies)
    return attributes


def edge_copies(graph: Graph) -> np.ndarray:
    """int64 [edges]: how often the input has each edge. A pair and its reverse count as one."""
    if graph.repeats is None:
        return np.ones(graph.num_edges, dtype=np.int64)
    code = np.array([graph.num_vertices, 1])
    listed, copies = np.sort(graph.repeats.pairs @ code), np.ones(graph.num_edges, dtype=np.int64)
    for wanted in (graph.adjacency.edges @ code, graph.adjacency.edges @ code[::-1]):
        found = listed.searchsorted(wanted, "right") - listed.searchsorted(wanted)
        np.maximum(copies, found, out=copies)
    return copies


def edge_names(labels: Iterable[Any]) -> dict[tuple[Hashable, ...], list[Hashable]]:
    """The labels of a line graph by what they may be called: either way round, key or no key."""
    meant: dict[tuple[Hashable, ...], list[Hashable]] = {}
    for label in labels:
        u, v, *key = label
        for name in {(u, v), (v, u), (u, v, *key), (v, u, *key)}:
            meant.setdefault(name, []).append(label)
    return meant


def _keys(graph: Graph, copies: np.ndarray) -> list[Hashable]:
    """A multigraph's own keys, or else numbers from 0."""
    own: dict[tuple[int, ...], list[Hashable]] = {}
    if graph.repeats is not None and graph.repeats.keys is not None:
        for pair, key in zip(graph.repeats.pairs.tolist(), graph.repeats.keys, strict=True):
            own.setdefault(tuple(pair), []).append(key)
    return [
        key
        for (u, v), count in zip(graph.adjacency.edges.tolist(), copies.tolist(), strict=True)
        for key in max(own.get((u, v), []), own.get((v, u), []), key=len) or range(count)
    ]
