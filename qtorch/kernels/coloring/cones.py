"""Finds a subgraph over which the graph holds a generalized Mycielskian, or cone.

A cone over a base graph has layers of copies of the base's vertices, and an apex. Layer 0 is the
base. If u and v are joined there, each copy of u is joined to v's copy in the next layer. The apex
is joined to all of the last layer.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel

FAR = 2**30


@inline
def _measure(offsets: ndarray, neighbors: ndarray, apex: int, away: ndarray, queue: ndarray) -> int:
    """Fills in distances. Returns the least one, from 2 up, by which an odd cycle closes, or 0."""
    queue[0], away[apex] = apex, 0
    done, count, height = 0, 1, 0
    while done < count and (height == 0 or away[queue[done]] < height):
        vertex = queue[done]
        done += 1
        for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
            if away[other] == FAR:
                queue[count], away[other] = other, away[vertex] + 1
                count += 1
            elif away[other] == away[vertex] and height == 0:
                height = max(away[vertex], 2)
    return height


@inline
def _joined(offsets: ndarray, neighbors: ndarray, first: int, second: int) -> bool:
    low, high = offsets[first], offsets[first + 1]
    while low < high:
        middle = (low + high) >> 1
        if neighbors[middle] < second:
            low = middle + 1
        else:
            high = middle
    return low < offsets[first + 1] and neighbors[low] == second


@kernel
def cone_under(
    offsets: ndarray, neighbors: ndarray, apex: int, most_layers: int
) -> tuple[ndarray, ndarray, int]:
    """The layers, int64 [layers, vertices]; which arcs the base keeps, bool [arcs]; and the work.

    A vertex's copy is the one, a step nearer to the apex, that serves most of its edges. The others
    leave the base. A neighbor of the apex is its own copy.
    """
    size = len(offsets) - 1
    away, votes = np.full(size, FAR, np.int64), np.zeros(size, np.int64)
    voted, kept = np.empty(size, np.int64), np.zeros(len(neighbors), np.bool_)
    height = _measure(offsets, neighbors, apex, away, voted)
    if height > most_layers:
        height = 0
    layers, work = np.empty((height, size), np.int64), 4 * len(neighbors) + 8 * size
    for vertex in range(size if height else 0):
        layers[0, vertex] = vertex
        if 0 < away[vertex] <= height:
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                other = neighbors[arc]
                is_level = away[vertex] == away[other] == height
                kept[arc] = is_level or (height == 2 and 0 < away[other] <= 2)
    for layer in range(1, height):
        below, copies = layers[layer - 1], layers[layer]
        for vertex in range(size):
            copies[vertex], count, most = vertex, 0, 0
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                if kept[arc] and away[vertex] > 1:
                    served = below[neighbors[arc]]
                    work += 3 * (offsets[served + 1] - offsets[served])
                    for copy in neighbors[offsets[served] : offsets[served + 1]]:
                        if away[copy] == height - layer:
                            voted[count] = copy
                            count += votes[copy] == 0
                            votes[copy] += 1
            for copy in voted[:count]:
                if votes[copy] > most:
                    copies[vertex], most = copy, int(votes[copy])
                votes[copy] = 0
        for vertex in range(size):
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                if kept[arc]:
                    other, work = neighbors[arc], work + 50
                    kept[arc] = (
                        away[copies[vertex]] == away[copies[other]] == height - layer
                        and _joined(offsets, neighbors, copies[vertex], below[other])
                        and _joined(offsets, neighbors, copies[other], below[vertex])
                    )
        work += 2 * len(neighbors) + 4 * size
    return layers, kept, work
