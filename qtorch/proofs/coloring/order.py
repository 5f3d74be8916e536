"""Maximum cardinality search (Tarjan and Yannakakis), a vertex at a time."""

import heapq
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from qtorch.graphs import Adjacency

# The work for each neighbor of a vertex that is taken.
VISIT = 400


def most_joined_first(
    graph: Adjacency, first: Sequence[int] = (), leads: Mapping[int, int] | None = None
) -> Iterator[int]:
    """`first`, then always the vertex with the most earlier neighbors, or else the most of all.

    A vertex in `leads` counts as having that many earlier neighbors from the start.
    """
    by_degree = np.argsort(-graph.degrees, kind="stable")
    size, rank = graph.num_vertices, np.argsort(by_degree)
    # A key is a vertex's rank, less `size` for each earlier neighbor. Stale keys stay in the heap.
    keys, is_taken = rank.copy(), np.zeros(size, dtype=bool)
    for vertex, lead in (leads or {}).items():
        keys[vertex] -= lead * size
    heap = np.sort(keys[keys < 0]).tolist()
    untouched = (int(vertex) for vertex in by_degree if not is_taken[vertex])
    for place in range(size):
        while heap and is_taken[by_degree[heap[0] % size]]:
            heapq.heappop(heap)
        if place < len(first):
            vertex = first[place]
        else:
            vertex = int(by_degree[heap[0] % size]) if heap else next(untouched)
        is_taken[vertex] = True
        yield vertex
        around = neighbors_of(graph, vertex)
        around = around[~is_taken[around]]
        keys[around] -= size
        for key in keys[around].tolist():
            heapq.heappush(heap, key)


def neighbors_of(graph: Adjacency, vertex: int) -> np.ndarray:
    return graph.neighbors[graph.offsets[vertex] : graph.offsets[vertex + 1]]
