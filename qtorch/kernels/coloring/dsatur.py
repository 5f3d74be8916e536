"""DSATUR (Brélaz) for graphs of any size.

A large graph's time goes into cache misses, so all that a neighbor's visit needs is in one row:
its place in the queue (or, below zero, its color), and then the set of the colors around it.

The queue is a set of places, `(most saturation - saturation) * vertices + rank`, lowest first. It
is a tree of words: bit b of word w says that word 64 w + 1 + b has a member. Its leaves' bits are
the places, counted from `first_place`.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import add, has
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import lowest_bit, prefetch


def dsatur(offsets: ndarray, neighbors: ndarray, order: ndarray, counted: int) -> ndarray:
    """int64 [vertices]. Ties in saturation go to the earlier vertex of `order`.

    Only the first `counted` colors count toward saturation, which bounds the memory.
    """
    size, first_place = len(order), 1
    while 63 * first_place + 1 < (counted + 1) * size:
        first_place = 64 * first_place + 1
    # NumPy, unlike Numba, asks the system for huge pages.
    rows = np.zeros((size, 2 + counted // 64), np.int64)
    queue = np.zeros((first_place + (counted + 1) * size) // 64 + 1, np.int64)
    rows[order, 0] = first_place + counted * size + np.arange(size)
    _color_all(offsets, neighbors, order, counted, rows, queue, first_place)
    return ~rows[:, 0]


@inline
def _enqueue(queue: ndarray, node: int) -> None:
    while node and not has(queue, node - 1):
        add(queue, node - 1)
        node = (node - 1) >> 6


@inline
def _dequeue(queue: ndarray, node: int) -> None:
    while node:
        node, bit = (node - 1) >> 6, (node - 1) & 63
        queue[node] ^= 1 << bit
        if queue[node]:
            break


@inline
def _first(queue: ndarray, first_place: int) -> int:
    node = 0
    while node < first_place:
        node = 64 * node + 1 + lowest_bit(queue[node])
    return node


@kernel
def _color_all(
    offsets: ndarray,
    neighbors: ndarray,
    order: ndarray,
    counted: int,
    rows: ndarray,
    queue: ndarray,
    first_place: int,
) -> None:
    size, width = rows.shape
    seen_by = np.full(size + 1, -1, np.int64)
    for vertex in order:
        _enqueue(queue, rows[vertex, 0])
    for _ in range(size):
        place, color = _first(queue, first_place), 0
        _dequeue(queue, place)
        vertex = order[(place - first_place) % size]
        around = neighbors[offsets[vertex] : offsets[vertex + 1]]
        for other in around:
            prefetch(rows, other * width)
        for other in around:
            if rows[other, 0] < 0:
                seen_by[~rows[other, 0]] = vertex
        while seen_by[color] == vertex:
            color += 1
        rows[vertex, 0] = ~color
        for other in around:
            place = rows[other, 0]
            if place >= 0 and color < counted and not has(rows[other], 64 + color):
                add(rows[other], 64 + color)
                rows[other, 0] = place - size
                _enqueue(queue, place - size)
                _dequeue(queue, place)
                prefetch(offsets, other)
