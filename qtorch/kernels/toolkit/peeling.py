"""Smallest-last order and core numbers, in time linear in the graph.

Vertex v's neighbors are `neighbors[offsets[v] : offsets[v + 1]]`.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel
from qtorch.kernels.toolkit.vectors import prefetch

PLACE, DEGREE = 0, 1


def peel(offsets: ndarray, neighbors: ndarray) -> tuple[ndarray, ndarray]:
    """Removes a vertex of least degree again and again (Matula and Beck).

    Returns the vertices in that order and each vertex's core number, both int64 [vertices]. Core
    numbers never fall along the order.
    """
    degrees = np.diff(offsets)
    order, rows = np.empty(len(degrees), np.int32), np.empty((len(degrees), 2), np.int32)
    rows[:, DEGREE] = degrees
    _peel(offsets, neighbors, np.bincount(degrees).cumsum(), order, rows)
    return order.astype(np.int64), rows[:, DEGREE].astype(np.int64)


@kernel
def _peel(
    offsets: ndarray, neighbors: ndarray, first_of_degree: ndarray, order: ndarray, rows: ndarray
) -> None:
    """`first_of_degree` starts as the end of each degree's block of `order`.

    Place and degree share a row, and so a cache miss. The degree ends as the core number.
    """
    for vertex in range(len(order)):
        first_of_degree[rows[vertex, DEGREE]] -= 1
        rows[vertex, PLACE] = first_of_degree[rows[vertex, DEGREE]]
        order[rows[vertex, PLACE]] = vertex

    level = 0
    for done in range(len(order)):
        vertex = order[done]
        rows[vertex, DEGREE] = level = max(level, rows[vertex, DEGREE])
        around = neighbors[offsets[vertex] : offsets[vertex + 1]]
        for other in around:
            prefetch(rows, 2 * other)
        for other in around:
            place, degree = rows[other, PLACE], rows[other, DEGREE]
            if place > done:
                # The front of its degree's block becomes the back of the block below.
                front = max(int(first_of_degree[degree]), done + 1)
                order[place], rows[order[front], PLACE] = order[front], place
                order[front], rows[other, PLACE] = other, front
                first_of_degree[degree], rows[other, DEGREE] = front + 1, degree - 1
