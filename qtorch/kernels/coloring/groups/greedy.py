"""Greedy colorings. `colors` is int64 [vertices], with -1 for a vertex that needs one."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.groups.incidence import NONE, Incidence, gather
from qtorch.kernels.toolkit.bitsets import add, has
from qtorch.kernels.toolkit.jit import inline, kernel

# The columns of a row of the queue. The set of the colors around the vertex follows.
KEY, BEFORE, AFTER, SEEN = 0, 1, 2, 3
TAKEN = -1


@inline
def _free_color(vertex: int, neighbors: ndarray, colors: ndarray, seen_by: ndarray) -> int:
    """The vertex's own, unless a neighbor has it; else the lowest."""
    for other in neighbors:
        seen_by[colors[other]] = vertex
    if colors[vertex] != NONE and seen_by[colors[vertex]] != vertex:
        return colors[vertex]
    color = 0
    while seen_by[color] == vertex:
        color += 1
    return color


@kernel
def color_in_order(incidence: Incidence, order: ndarray, colors: ndarray) -> None:
    """Gives each vertex of `order` a color that no neighbor has."""
    size = len(colors)
    marks, around = np.zeros(size, np.int8), np.empty(size + 1, np.int32)
    seen_by = np.full(size + 2, NONE, np.int64)
    for vertex in order:
        neighbors = around[: gather(incidence, vertex, marks, around)]
        colors[vertex] = _free_color(vertex, neighbors, colors, seen_by)


@inline
def _push(rows: ndarray, heads: ndarray, vertex: int, key: int) -> None:
    rows[vertex, KEY], rows[vertex, BEFORE], rows[vertex, AFTER] = key, NONE, heads[key]
    if heads[key] != NONE:
        rows[heads[key], BEFORE] = vertex
    heads[key] = vertex


@inline
def _unlink(rows: ndarray, heads: ndarray, vertex: int) -> None:
    before, after = rows[vertex, BEFORE], rows[vertex, AFTER]
    if before == NONE:
        heads[rows[vertex, KEY]] = after
    else:
        rows[before, AFTER] = after
    if after != NONE:
        rows[after, BEFORE] = before


@kernel
def color_most_constrained(
    incidence: Incidence, order: ndarray, colors: ndarray, words: int
) -> None:
    """The next vertex has the most colored neighbors, or with `words` the most colors around it.

    Only 64 colors count for each of the `words`. Ties go to the vertex that was met last, and then
    by `order`, which begins with those that have a color.
    """
    size = len(colors)
    marks, around = np.zeros(size, np.int8), np.empty(size + 1, np.int32)
    seen_by, heads = np.full(size + 2, NONE, np.int64), np.full(size + 1, NONE, np.int64)
    rows, highest = np.zeros((size, SEEN + words), np.int64), 0
    for vertex in order[::-1]:
        _push(rows, heads, vertex, 0)
    for given in order:
        while heads[highest] == NONE:
            highest -= 1
        is_waiting = colors[given] != NONE and rows[given, KEY] != TAKEN
        vertex = given if is_waiting else heads[highest]
        _unlink(rows, heads, vertex)
        rows[vertex, KEY] = TAKEN
        neighbors = around[: gather(incidence, vertex, marks, around)]
        colors[vertex] = color = _free_color(vertex, neighbors, colors, seen_by)
        for other in neighbors:
            if rows[other, KEY] == TAKEN:
                continue
            if words:
                if color >= 64 * words or has(rows[other], 64 * SEEN + color):
                    continue
                add(rows[other], 64 * SEEN + color)
            _unlink(rows, heads, other)
            _push(rows, heads, other, rows[other, KEY] + 1)
            highest = max(highest, rows[other, KEY])
