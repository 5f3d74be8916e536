"""Numbers a subgraph breadth first, so that neighbors lie near each other in memory."""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel
from qtorch.kernels.toolkit.vectors import prefetch

UNSEEN, LEFT_OUT = -1, -2
_AHEAD = 8


class Layout(NamedTuple):
    """Vertex v has the ascending list `neighbors[offsets[v] : offsets[v + 1]]`.

    Component c is the vertices from `firsts[c]` up to `firsts[c + 1]`. `is_odd` says of each vertex
    whether it is an odd number of steps from that first one.
    """

    offsets: ndarray
    neighbors: ndarray
    is_odd: ndarray
    firsts: ndarray
    is_bipartite: ndarray

    @property
    def size(self) -> int:
        return len(self.is_odd)

    def spread(self, values: ndarray) -> ndarray:
        """From each component to its vertices."""
        return np.repeat(values, np.diff(self.firsts))

    def weigh_neighbors(self, weights: ndarray) -> ndarray:
        """float64 [vertices]: for each vertex, the sum of its neighbors' `weights`."""
        sums = np.zeros(self.size)
        _add_up(self.offsets, self.neighbors, weights.astype(float), sums)
        return sums

    def part(self, kept: ndarray) -> tuple["Layout", ndarray]:
        """As `lay_out`."""
        return lay_out(self.offsets[:-1], self.offsets[1:], self.neighbors, kept)


def lay_out(starts: ndarray, ends: ndarray, pool: ndarray, kept: ndarray) -> tuple[Layout, ndarray]:
    """The subgraph on `kept`, bool [vertices], and the old number of each of its vertices.

    Vertex v's list is `pool[starts[v] : ends[v]]`, with int64 for the first two and int32 `pool`.
    """
    size, most_arcs = int(np.count_nonzero(kept)), int(((ends - starts) * kept).sum())
    places = np.where(kept, np.int32(UNSEEN), np.int32(LEFT_OUT))
    order, unsorted = np.empty(size, dtype=np.int32), np.empty(most_arcs, dtype=np.int32)
    offsets, firsts = np.zeros((2, size + 1), dtype=np.int64)
    is_odd, is_bipartite = np.zeros(size, dtype=bool), np.ones(size, dtype=bool)
    layout = Layout(offsets, unsorted, is_odd, firsts, is_bipartite)
    count = _traverse(starts, ends, pool, places, order, layout)
    neighbors = np.empty(offsets[-1], dtype=np.int32)
    _transpose(offsets, unsorted, offsets.copy(), neighbors)
    return Layout(offsets, neighbors, is_odd, firsts[: count + 1], is_bipartite[:count]), order


@kernel
def _traverse(
    starts: ndarray, ends: ndarray, pool: ndarray, places: ndarray, order: ndarray, layout: Layout
) -> int:
    offsets, neighbors, is_odd, firsts, is_bipartite = layout
    count = components = done = 0
    for root in range(len(places)):
        if places[root] != UNSEEN:
            continue
        order[count], places[root], count = root, count, count + 1
        while done < count:
            prefetch(starts, order[min(done + 2 * _AHEAD, count - 1)])
            prefetch(ends, order[min(done + 2 * _AHEAD, count - 1)])
            prefetch(pool, starts[order[min(done + _AHEAD, count - 1)]])
            end = offsets[done]
            for arc in range(starts[order[done]], ends[order[done]]):
                place = places[pool[arc]]
                if place == UNSEEN:
                    place = places[pool[arc]] = count
                    order[count], is_odd[count], count = pool[arc], not is_odd[done], count + 1
                if place != LEFT_OUT:
                    neighbors[end], end = place, end + 1
                    is_bipartite[components] &= is_odd[place] != is_odd[done]
            offsets[done + 1], done = end, done + 1
        components += 1
        firsts[components] = count
    return components


@kernel
def _transpose(offsets: ndarray, neighbors: ndarray, ends: ndarray, ascending: ndarray) -> None:
    """An undirected graph is its own transpose, so this sorts each list."""
    for vertex in range(len(offsets) - 1):
        for arc in range(offsets[vertex], offsets[vertex + 1]):
            ascending[ends[neighbors[arc]]] = vertex
            ends[neighbors[arc]] += 1


@kernel
def _add_up(offsets: ndarray, neighbors: ndarray, weights: ndarray, sums: ndarray) -> None:
    for vertex in range(len(sums)):
        for arc in range(offsets[vertex], offsets[vertex + 1]):
            sums[vertex] += weights[neighbors[arc]]
