"""DSATUR (Brélaz) with an indexed heap, for graphs of any size. CPU only."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.numba_backend.bitsets import add, has
from qtorch.kernels.numba_backend.jit import inline, kernel

NONE = -1
SATURATION_UNIT = 2**32


@inline
def _rise(heap: ndarray, place: ndarray, keys: ndarray, vertex: int, at: int) -> None:
    while at and keys[heap[(at - 1) >> 1]] < keys[vertex]:
        heap[at] = heap[(at - 1) >> 1]
        place[heap[at]], at = at, (at - 1) >> 1
    heap[at], place[vertex] = vertex, at


@inline
def _remove_top(heap: ndarray, place: ndarray, keys: ndarray, left: int) -> None:
    at = 0
    while 2 * at + 1 < left:
        child = 2 * at + 1
        child += child + 1 < left and keys[heap[child + 1]] > keys[heap[child]]
        heap[at] = heap[child]
        place[heap[at]], at = at, child
    _rise(heap, place, keys, heap[left], at)


@kernel
def dsatur(offsets: ndarray, neighbors: ndarray, order: ndarray, words: int) -> ndarray:
    """int64 [vertices]. Ties in saturation go to the earlier vertex of `order`.

    Only the first 64 * `words` colors count toward saturation, which bounds the memory.
    """
    size = len(order)
    heap, place, keys = order.copy(), np.empty(size, np.int64), np.empty(size, np.int64)
    for at in range(size):
        place[order[at]], keys[order[at]] = at, size - at
    colors, seen = np.full(size, NONE, np.int64), np.zeros((size, words), np.int64)
    seen_by = np.full(size + 1, NONE, np.int64)
    for left in range(size - 1, -1, -1):
        vertex, color = heap[0], 0
        _remove_top(heap, place, keys, left)
        around = neighbors[offsets[vertex] : offsets[vertex + 1]]
        for other in around:
            seen_by[colors[other]] = vertex
        while seen_by[color] == vertex:
            color += 1
        colors[vertex] = color
        for other in around:
            if colors[other] == NONE and color < 64 * words and not has(seen[other], color):
                add(seen[other], color)
                keys[other] += SATURATION_UNIT
                _rise(heap, place, keys, other, place[other])
    return colors
