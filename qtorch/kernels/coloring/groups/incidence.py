"""Which groups each vertex is in, and the walks that need no more than that.

A vertex's neighbors are the members of its groups. So a pass over all of them takes the sum of the
groups' squared sizes in time, and no memory.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import get, prefetch, put

NONE = -1


class Incidence(NamedTuple):
    """Group g is `members[offsets[g] : offsets[g + 1]]`, and `starts` likewise cuts `groups`."""

    offsets: ndarray
    members: ndarray
    starts: ndarray
    groups: ndarray


@inline
def span(offsets: ndarray, index: int) -> range:
    return range(get(offsets, index), get(offsets, index + 1))


@inline
def gather(incidence: Incidence, vertex: int, marks: ndarray, around: ndarray) -> int:
    """Counts the neighbors into `around`, int32 [vertices + 1]. `marks` is left all 0."""
    for link in span(incidence.starts, vertex):
        prefetch(incidence.members, get(incidence.offsets, get(incidence.groups, link)))
    count, marks[vertex] = 0, 1
    for link in span(incidence.starts, vertex):
        for place in span(incidence.offsets, get(incidence.groups, link)):
            other = get(incidence.members, place)
            put(around, count, other)
            count += 1 - get(marks, other)
            put(marks, other, 1)
        if count == len(marks) - 1:
            break
    marks[vertex] = 0
    for other in around[:count]:
        put(marks, other, 0)
    return count


@kernel
def transpose(offsets: ndarray, members: ndarray, kept: ndarray, size: int) -> Incidence:
    """A vertex lists only those of its groups that are `kept`, bool [groups]."""
    starts = np.zeros(size + 2, np.int64)
    for group in range(len(kept)):
        if kept[group]:
            for vertex in members[offsets[group] : offsets[group + 1]]:
                starts[vertex + 2] += 1
    for vertex in range(size):
        starts[vertex + 2] += starts[vertex + 1]
    groups = np.empty(starts[-1], np.int32)
    for group in range(len(kept)):
        if kept[group]:
            for vertex in members[offsets[group] : offsets[group + 1]]:
                groups[starts[vertex + 1]] = group
                starts[vertex + 1] += 1
    return Incidence(offsets, members, starts[:-1], groups)


@kernel
def count_neighbors(incidence: Incidence, pinned: ndarray) -> ndarray:
    """int64 [vertices]. Edges between two `pinned` vertices, bool [vertices], do not count."""
    size = len(pinned)
    marks, around = np.zeros(size, np.int8), np.empty(size + 1, np.int32)
    degrees = np.empty(size, np.int64)
    for vertex in range(size):
        neighbors = around[: gather(incidence, vertex, marks, around)]
        degrees[vertex] = len(neighbors)
        if pinned[vertex]:
            for other in neighbors:
                degrees[vertex] -= pinned[other]
    return degrees


@kernel
def fingerprints(offsets: ndarray, members: ndarray, size: int) -> tuple[ndarray, ndarray]:
    """A hash of each vertex's groups and of each group's members. Groups of one count for 0."""
    of_vertex, of_group = np.zeros(size, np.int64), np.zeros(len(offsets) - 1, np.int64)
    for group in range(len(of_group)):
        if offsets[group + 1] - offsets[group] > 1:
            for vertex in members[offsets[group] : offsets[group + 1]]:
                of_vertex[vertex] ^= draw(1, group)
                of_group[group] ^= draw(1, vertex)
    return of_vertex, of_group


@kernel
def breadth_first(incidence: Incidence, roots: ndarray, together: int) -> ndarray:
    """int64: all vertices by their distance from the first `together` of `roots`.

    `roots` lists every vertex. The next that has not been reached starts the next component.
    """
    order, is_reached = np.empty(len(roots), np.int64), np.zeros(len(roots), np.bool_)
    is_spent = np.zeros(len(incidence.offsets), np.bool_)
    done = count = 0
    for tried, root in enumerate(roots):
        if not is_reached[root]:
            order[count], is_reached[root] = root, True
            count += 1
        while done < count and tried + 1 >= together:
            for link in span(incidence.starts, order[done]):
                group = get(incidence.groups, link)
                if not is_spent[group]:
                    is_spent[group] = True
                    for place in span(incidence.offsets, group):
                        other = get(incidence.members, place)
                        if not is_reached[other]:
                            order[count], is_reached[other] = other, True
                            count += 1
            done += 1
    return order
