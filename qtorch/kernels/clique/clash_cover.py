"""Greedy coloring from a bit matrix of clashes. Within a class, all vertices clash."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel
from qtorch.kernels.toolkit.vectors import get, lanes, load, put, store


@kernel
def color_in_order(clashes: ndarray, order: ndarray) -> ndarray:
    """int64 [vertices]: each vertex of `order` gets the first color that it can.

    `clashes` is int64 [vertices, words], and its rows are whole vectors long.
    """
    size, words = clashes.shape
    colors, admitted, count = np.empty(size, np.int64), np.empty((size, words), np.int64), 0
    for vertex in order:
        color, word, bit = 0, vertex >> 6, 1 << (vertex & 63)
        while color < count and not get(admitted, color * words + word) & bit:
            color += 1
        for first in range(0, words, lanes(clashes)):
            row = load(clashes, vertex * words + first)
            if color < count:
                row = row & load(admitted, color * words + first)
            store(admitted, color * words + first, row)
        put(colors, vertex, color)
        count = max(count, color + 1)
    return colors
