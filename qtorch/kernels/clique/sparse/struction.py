"""The extended weighted struction (Gellner, Lamm, Schulz, Strash and Zaválnij, 2021).

Some heaviest set has either a vertex, the center, or an independent set of its neighbors that
outweighs it: a choice. So the center and its neighbors give way to a clique with a vertex for each
choice, which weighs the excess and has the other neighbors of all its members. With no choice the
center is just taken, and with one it is folded. The rules for degrees one and two and for
simplicial vertices are such cases, with and without weights.

A choice is a mask over the center's list. Where it can, one of its members becomes its vertex, the
host, which spares copying that member's edges.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.sparse.shrinking import (
    DEFERRED,
    DEGREE,
    HEAVIEST,
    IS_FULL,
    LONGEST_LIST,
    MARK,
    POOL_END,
    TRAIL_END,
    VERTICES,
    VISITS,
    Shrinking,
    append,
    around,
    new_vertex,
    remove,
    room_to_grow,
    wake,
)
from qtorch.kernels.clique.sparse.trail import record
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import count_bits, lowest_bit

LARGEST_DEGREE = 24
MOST_CHOICES = LARGEST_DEGREE + 1
MOST_SUBSETS = 128
# As a mark, beside the bit of each of the center's neighbors that a vertex is adjacent to.
INSIDE = 1 << 30
TOO_MANY = NEW = -1


class Scratch(NamedTuple):
    """All int64. The second to fourth have an entry for each choice, and `stack` a row of three."""

    near: ndarray
    choices: ndarray
    excess: ndarray
    hosts: ndarray
    outside: ndarray
    stack: ndarray


def scratch() -> Scratch:
    few = np.zeros((4, MOST_CHOICES), dtype=np.int64)
    outside = np.zeros(LARGEST_DEGREE * LONGEST_LIST + 1, dtype=np.int64)
    return Scratch(few[0], few[1], few[2], few[3], outside, np.zeros((MOST_CHOICES, 3), np.int64))


@inline
def _mark(graph: Shrinking, center: int, near: ndarray, hub: int, outside: ndarray) -> int:
    """Lists and counts the vertices two steps away. `hub` has the bit of a list to leave unread."""
    table, count, beside_hub = graph.table, 0, 0
    table[center, MARK] = INSIDE
    for vertex in near:
        table[vertex, MARK] = INSIDE
    for place in range(len(near)):
        if not hub >> place & 1:
            for other in graph.pool[around(graph, near[place])]:
                outside[count] = other
                count += table[other, MARK] == 0
                table[other, MARK] |= 1 << place
    if hub:
        beside_hub = table[near[lowest_bit(hub)], MARK]
    for place in range(len(near)):
        table[near[place], MARK] |= hub * (beside_hub >> place & 1)
    return count


@inline
def _list_choices(graph: Shrinking, center: int, near: ndarray, space: Scratch) -> int:
    """Counts them too. A row of the stack is a subset, what may join it, and its excess."""
    stack, depth, count = space.stack, 0, 0
    stack[0, 0], stack[0, 1], stack[0, 2] = 0, (1 << len(near)) - 1, -graph.weights[center]
    for _ in range(MOST_SUBSETS):
        while not stack[depth, 1]:
            if not depth:
                return count
            depth -= 1
        place = lowest_bit(stack[depth, 1])
        stack[depth, 1] ^= 1 << place
        subset, excess = stack[depth, 0] | 1 << place, stack[depth, 2] + graph.weights[near[place]]
        if excess > 0:
            if count > len(near) or excess > HEAVIEST:
                break
            space.choices[count], space.excess[count], count = subset, excess, count + 1
        free, depth = stack[depth, 1] & ~graph.table[near[place], MARK], depth + 1
        stack[depth, 0], stack[depth, 1], stack[depth, 2] = subset, free, excess
        graph.counters[VISITS] += 2
    return TOO_MANY


@inline
def _choose_hosts(graph: Shrinking, near: ndarray, choices: ndarray, hosts: ndarray) -> int:
    """Each host is a place in `near`, or NEW. Returns their mask."""
    used = 0
    for choice in choices:
        used |= choice * (count_bits(choice) == 1)
    for one in range(len(choices)):
        free, most = choices[one] & ~used if count_bits(choices[one]) > 1 else choices[one], -1
        hosts[one] = NEW
        while free:
            place = lowest_bit(free)
            free ^= 1 << place
            if graph.table[near[place], DEGREE] > most:
                hosts[one], most = place, graph.table[near[place], DEGREE]
        if hosts[one] != NEW:
            used |= 1 << hosts[one]
    return used


@inline
def _growth(graph: Shrinking, near: ndarray, choices: ndarray, outside: ndarray) -> int:
    """In edges, but for those of a hub, which stay or go."""
    table, count = graph.table, len(choices)
    twice = count * (count - 1) - 2 * len(near)
    for vertex in near:
        twice -= count_bits(table[vertex, MARK] ^ INSIDE)
    for vertex in outside:
        twice -= 2 * count_bits(table[vertex, MARK])
        for choice in choices:
            twice += 2 * (table[vertex, MARK] & choice != 0)
    return twice // 2


@inline
def _has_room(graph: Shrinking, near: ndarray, count: int, outside: ndarray) -> bool:
    counters, more = graph.counters, len(outside) + count
    pool = count * (4 * more + 8)
    for vertex in near:
        pool += room_to_grow(graph, vertex, more)
    for vertex in outside:
        pool += room_to_grow(graph, vertex, count)
    return (
        counters[POOL_END] + pool <= len(graph.pool)
        and counters[VERTICES] + count <= len(graph.table)
        and counters[TRAIL_END] + len(near) + 2 * count + 3 <= len(graph.trail)
    )


@inline
def _join(graph: Shrinking, near: ndarray, count: int, outside: ndarray, space: Scratch) -> None:
    """Gives each choice its vertex, weight and edges. `hosts` turn from places into vertices."""
    table, hosts = graph.table, space.hosts
    for one in range(count):
        own = 0 if hosts[one] == NEW else 1 << hosts[one]
        host = hosts[one] = near[hosts[one]] if own else new_vertex(graph)
        graph.weights[host] = space.excess[one]
        for step in range(one + len(outside)):
            other = hosts[step] if step < one else outside[step - one]
            mark = table[other, MARK]
            if not mark & own and (step < one or mark & space.choices[one]):
                append(graph, host, other)
                append(graph, other, host)
        wake(graph, host)


@inline
def try_struction(graph: Shrinking, center: int, edges_per_vertex: int, space: Scratch) -> bool:
    """Applies it unless that adds a vertex, or `edges_per_vertex` edges for each that it saves."""
    table, degree = graph.table, graph.table[center, DEGREE]
    if degree > LARGEST_DEGREE:
        return False
    near, hub = space.near[:degree], 0
    for place, vertex in enumerate(graph.pool[around(graph, center)]):
        near[place] = vertex
        hub |= (table[vertex, DEGREE] > LONGEST_LIST) << place
    if count_bits(hub) > 1:
        return False

    outside = space.outside[: _mark(graph, center, near, hub, space.outside)]
    count = _list_choices(graph, center, near, space)
    choices, hosts = space.choices[: max(count, 0)], space.hosts[: max(count, 0)]
    applies = count != TOO_MANY
    for choice in choices:
        applies &= choice == hub or not choice & hub
    saved = degree + 1 - count
    if applies and _growth(graph, near, choices, outside) >= edges_per_vertex * saved:
        applies, table[center, DEFERRED] = False, saved > 0
    if applies and not _has_room(graph, near, count, outside):
        applies, graph.counters[IS_FULL] = False, 1
    if applies:
        kept = _choose_hosts(graph, near, choices, hosts)
        _join(graph, near, count, outside, space)
        record(graph, center, near, hosts, choices)
        for place in range(degree + 1):
            if not kept >> place & 1:
                remove(graph, near[place] if place < degree else center)

    table[center, MARK] = 0
    for vertex in near:
        table[vertex, MARK] = 0
    for vertex in outside:
        table[vertex, MARK] = 0
        if applies:
            wake(graph, vertex)
    return applies
