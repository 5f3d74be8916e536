"""Vertices that a coloring search can leave out, and the parts that remain."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel

NONE = -1


@inline
def _covers(offsets: ndarray, neighbors: ndarray, gone: ndarray, big: int, small: int) -> int:
    """The steps taken: positive if `big` has every remaining neighbor of `small`, else negative."""
    at, end, steps = offsets[big], offsets[big + 1], 1
    for needed in neighbors[offsets[small] : offsets[small + 1]]:
        if not gone[needed]:
            while at < end and neighbors[at] < needed:
                at, steps = at + 1, steps + 1
            if at == end or neighbors[at] != needed:
                return -steps
    return steps


@inline
def _find_dominator(
    offsets: ndarray,
    neighbors: ndarray,
    gone: ndarray,
    degree: ndarray,
    marks: ndarray,
    vertex: int,
) -> tuple[int, int]:
    """A vertex that has all the neighbors of `vertex`, or NONE; and the steps taken."""
    pivot, steps = NONE, offsets[vertex + 1] - offsets[vertex]
    for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
        marks[other] = vertex
        if not gone[other] and (pivot == NONE or degree[other] < degree[pivot]):
            pivot = other
    # A dominator is a neighbor of every neighbor, so the one of least degree lists the candidates.
    for other in neighbors[offsets[pivot] : offsets[pivot + 1]]:
        steps += 1
        stranger = other != vertex and marks[other] != vertex
        if stranger and not gone[other] and degree[other] >= degree[vertex]:
            outcome = _covers(offsets, neighbors, gone, other, vertex)
            steps += abs(outcome)
            if outcome > 0:
                return other, steps
    return NONE, steps


@kernel
def reduce(offsets: ndarray, neighbors: ndarray, k: int, budget: int) -> ndarray:
    """The vertices that can be colored last, in the order of their removal.

    A vertex goes if it has fewer than `k` remaining neighbors, or if another vertex has them all.
    The search for the second kind ends after `budget` steps. `k` is at least 1.
    """
    size = len(offsets) - 1
    degree, gone = np.empty(size, np.int64), np.zeros(size, np.bool_)
    removed, marks = np.empty(size, np.int64), np.full(size, NONE, np.int64)
    count = done = 0
    for vertex in range(size):
        degree[vertex] = offsets[vertex + 1] - offsets[vertex]
        if degree[vertex] < k:
            removed[count], gone[vertex] = vertex, True
            count += 1
    vertex = unchanged = 0
    while True:
        while done < count:
            for other in neighbors[offsets[removed[done]] : offsets[removed[done] + 1]]:
                degree[other] -= 1
                if degree[other] < k and not gone[other]:
                    removed[count], gone[other] = other, True
                    count += 1
            done, unchanged = done + 1, 0
        if unchanged == size or budget < 0:
            return removed[:count]
        if not gone[vertex]:
            dominator, steps = _find_dominator(offsets, neighbors, gone, degree, marks, vertex)
            budget -= steps
            if dominator != NONE:
                removed[count], gone[vertex] = vertex, True
                count += 1
        vertex, unchanged = (vertex + 1) % size, unchanged + 1


@kernel
def components(offsets: ndarray, neighbors: ndarray, removed: ndarray) -> tuple[ndarray, ndarray]:
    """The remaining vertices, one connected component after another, and where each one starts."""
    size = len(offsets) - 1
    seen, order = np.zeros(size, np.bool_), np.empty(size - len(removed), np.int64)
    starts, parts, count = np.zeros(size + 1, np.int64), 0, 0
    for vertex in removed:
        seen[vertex] = True
    for root in range(size):
        if not seen[root]:
            order[count], seen[root] = root, True
            done, count = count, count + 1
            while done < count:
                for other in neighbors[offsets[order[done]] : offsets[order[done] + 1]]:
                    if not seen[other]:
                        order[count], seen[other] = other, True
                        count += 1
                done += 1
            parts += 1
            starts[parts] = count
    return order, starts[: parts + 1]
