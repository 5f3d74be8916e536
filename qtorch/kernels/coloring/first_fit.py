"""Greedy coloring in a given order, in time linear in the graph."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel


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
