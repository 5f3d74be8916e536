"""Smallest-last order and first-fit coloring, in time linear in the graph. CPU only.

Vertex v's neighbors are `neighbors[offsets[v] : offsets[v + 1]]`.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.numba_backend.jit import kernel


@kernel
def peel(offsets: ndarray, neighbors: ndarray) -> tuple[ndarray, ndarray]:
    """Removes a vertex of least degree again and again (Matula and Beck).

    Returns the vertices in that order and each vertex's core number, both int64 [vertices]. Core
    numbers never fall along the order.
    """
    size = len(offsets) - 1
    degree = np.empty(size, np.int64)
    first_of_degree = np.zeros(size + 2, np.int64)
    for vertex in range(size):
        degree[vertex] = offsets[vertex + 1] - offsets[vertex]
        first_of_degree[degree[vertex]] += 1
    for value in range(size):
        first_of_degree[value + 1] += first_of_degree[value]
    order, place = np.empty(size, np.int64), np.empty(size, np.int64)
    for vertex in range(size):
        first_of_degree[degree[vertex]] -= 1
        place[vertex] = first_of_degree[degree[vertex]]
        order[place[vertex]] = vertex

    core, level = np.empty(size, np.int64), 0
    for done in range(size):
        vertex = order[done]
        level = max(level, degree[vertex])
        core[vertex] = level
        for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
            if place[other] > done:
                # The front of its degree's block becomes the back of the block below.
                front = max(int(first_of_degree[degree[other]]), done + 1)
                order[place[other]], place[order[front]] = order[front], place[other]
                order[front], place[other] = other, front
                first_of_degree[degree[other]] = front + 1
                degree[other] -= 1
    return order, core


@kernel
def first_fit(offsets: ndarray, neighbors: ndarray, order: ndarray, colors: ndarray) -> None:
    """Gives each vertex of `order` the lowest color that no neighbor has; -1 means no color."""
    seen_by = np.full(len(colors) + 1, -1, np.int64)
    for vertex in order:
        for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
            if 0 <= colors[other] < len(seen_by):
                seen_by[colors[other]] = vertex
        color = 0
        while seen_by[color] == vertex:
            color += 1
        colors[vertex] = color
