"""The record of the reductions, from which a set of what is left becomes one of the whole graph.

A record is its neighbors, a pair for each choice, and then its center, the number of neighbors and
the number of choices. A pair is the vertex that stands for the choice, and a bit for each neighbor
in it. The center is in the set unless a choice is. Vertices go by their names.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.sparse.shrinking import NAME, TRAIL_END, Shrinking
from qtorch.kernels.toolkit.jit import inline, kernel

NO_CENTER = -1


@inline
def record(graph: Shrinking, center: int, near: ndarray, hosts: ndarray, choices: ndarray) -> None:
    table, trail, end = graph.table, graph.trail, graph.counters[TRAIL_END]
    for vertex in near:
        trail[end], end = table[vertex, NAME], end + 1
    for one in range(len(hosts)):
        trail[end], trail[end + 1], end = table[hosts[one], NAME], choices[one], end + 2
    trail[end] = NO_CENTER if center == NO_CENTER else table[center, NAME]
    trail[end + 1], trail[end + 2] = len(near), len(hosts)
    graph.counters[TRAIL_END] = end + 3


def records_of_taken(names: ndarray) -> ndarray:
    records = np.zeros((len(names), 3), dtype=np.int32)
    records[:, 0] = names
    return records.ravel()


@kernel
def unwind(trail: ndarray, members: ndarray) -> None:
    """Undoes the records, the last one first. `members` is bool [names]."""
    end = len(trail)
    while end:
        center, degree, count = trail[end - 3], trail[end - 2], trail[end - 1]
        pairs = end - 3 - 2 * count
        end, choice = pairs - degree, 0
        for place in range(pairs, pairs + 2 * count, 2):
            choice |= trail[place + 1] * members[trail[place]]
            members[trail[place]] = False
        for bit in range(degree):
            members[trail[end + bit]] = choice >> bit & 1
        if center != NO_CENTER:
            members[center] = choice == 0
