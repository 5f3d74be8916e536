"""A graph that loses vertices and gains edges, with a queue of the vertices to look at again.

Each vertex has a row of `table`. Its list is `LENGTH` entries of `pool` from `START`, with `ROOM`
for more. A list keeps the vertices that are gone until it is next read, so that removing a vertex
costs its own degree and not its neighbors'. `counters` has the numbers that change.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.sparse.layout import Layout
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import prefetch

# Columns of the table. A rule may use MARK as it likes, and leaves it 0. DEFERRED says that a
# struction was refused only for the edges that it would add.
START, LENGTH, ROOM, DEGREE, MARK, QUEUED, NAME, DEFERRED, COLUMNS = range(9)
GONE = -1  # as a degree
VERTICES, NAMES, POOL_END, TRAIL_END, FIRST, WAITING, VISITS, IS_FULL = range(8)
# No rule reads a longer list, so that a hub is not read once for each of its neighbors.
LONGEST_LIST = 256
# No rule makes a heavier vertex, so that two weights always add up within 63 bits.
HEAVIEST = 2**62 - 1


class Shrinking(NamedTuple):
    """`weights` and `counters` are int64, and the others int32. `trail.py` explains `trail`."""

    table: ndarray
    pool: ndarray
    weights: ndarray
    queue: ndarray
    trail: ndarray
    counters: ndarray


def shrinking(
    layout: Layout, weights: ndarray, names: ndarray, next_name: int, queued: ndarray
) -> Shrinking:
    """`queued` is bool [vertices]. New vertices are named from `next_name` on."""
    size, arcs, degrees = layout.size, len(layout.neighbors), np.diff(layout.offsets)
    capacity = size + size // 2 + 64
    table = np.zeros((capacity, COLUMNS), dtype=np.int32)
    table[:size, START], table[:size, NAME] = layout.offsets[:-1], names
    table[:size, LENGTH : DEGREE + 1], table[:size, QUEUED] = degrees[:, None], queued
    pool = np.zeros(min(4 * arcs + 2**12, 2**31 - 1), dtype=np.int32)
    pool[:arcs] = layout.neighbors
    waiting = np.append(*(np.flatnonzero(queued & each) for each in (degrees <= 2, degrees > 2)))
    queue = np.pad(waiting.astype(np.int32), (0, capacity - len(waiting)))
    counters = np.zeros(8, dtype=np.int64)
    counters[[VERTICES, NAMES, POOL_END, WAITING]] = size, next_name, arcs, len(waiting)
    trail = np.zeros(8 * capacity, dtype=np.int32)
    return Shrinking(table, pool, np.pad(weights, (0, capacity - size)), queue, trail, counters)


@inline
def around(graph: Shrinking, vertex: int) -> slice:
    """Where the pool has its neighbors, in no order, until it gains or loses one."""
    table, pool = graph.table, graph.pool
    start, length, degree = table[vertex, START], table[vertex, LENGTH], table[vertex, DEGREE]
    if length != degree:
        end = start
        for place in range(start, start + length):
            pool[end] = other = pool[place]
            end += table[other, DEGREE] != GONE
        table[vertex, LENGTH] = degree
    graph.counters[VISITS] += length + 4
    return slice(start, start + degree)


@inline
def wake(graph: Shrinking, vertex: int) -> None:
    """Queues a vertex: at the front if its degree is so low that the cheapest rules apply."""
    table, queue, counters = graph.table, graph.queue, graph.counters
    if table[vertex, QUEUED]:
        return
    if table[vertex, DEGREE] <= 2:
        place = counters[FIRST] = (counters[FIRST] or len(queue)) - 1
    else:
        place = counters[FIRST] + counters[WAITING]
        place -= len(queue) * (place >= len(queue))
    queue[place], table[vertex, QUEUED] = vertex, 1
    counters[WAITING] += 1


@inline
def next_in_queue(graph: Shrinking) -> int:
    counters = graph.counters
    vertex = graph.queue[counters[FIRST]]
    counters[FIRST] = (counters[FIRST] + 1) % len(graph.queue)
    counters[WAITING] -= 1
    graph.table[vertex, QUEUED] = 0
    return vertex


@inline
def look_ahead(graph: Shrinking) -> None:
    """Fetches the rows of one waiting vertex's neighbors, and the lists of an earlier one's."""
    table, pool, first = graph.table, graph.pool, graph.counters[FIRST]
    if first + 4 < len(graph.queue):
        later, sooner = graph.queue[first + 4], graph.queue[first + 1]
        for other in pool[table[later, START] :][: min(table[later, LENGTH], 12)]:
            prefetch(table, other * COLUMNS)
            prefetch(graph.weights, other)
        for other in pool[table[sooner, START] :][: min(table[sooner, LENGTH], 12)]:
            prefetch(pool, table[other, START])


@inline
def remove(graph: Shrinking, vertex: int) -> None:
    for other in graph.pool[around(graph, vertex)]:
        graph.table[other, DEGREE] -= 1
        wake(graph, other)
    graph.table[vertex, DEGREE] = GONE


@inline
def new_vertex(graph: Shrinking) -> int:
    vertex = graph.counters[VERTICES]
    graph.table[vertex, NAME] = graph.counters[NAMES]
    graph.counters[VERTICES] += 1
    graph.counters[NAMES] += 1
    return vertex


@inline
def room_to_grow(graph: Shrinking, vertex: int, more: int) -> int:
    """The most of the pool that `more` calls of `append` to this vertex may take."""
    length = graph.table[vertex, LENGTH] + more
    return 0 if length <= graph.table[vertex, ROOM] else 4 * length + 8


@inline
def append(graph: Shrinking, vertex: int, other: int) -> None:
    """One direction of a new edge. A full list moves to the end of the pool, at twice its size."""
    table, pool, length = graph.table, graph.pool, graph.table[vertex, LENGTH]
    if length == table[vertex, ROOM]:
        start, end = table[vertex, START], graph.counters[POOL_END]
        for step in range(length):
            pool[end + step] = pool[start + step]
        table[vertex, START], table[vertex, ROOM] = end, max(2 * length, 4)
        graph.counters[POOL_END] += table[vertex, ROOM]
    pool[table[vertex, START] + length] = other
    table[vertex, LENGTH] += 1
    table[vertex, DEGREE] += 1
