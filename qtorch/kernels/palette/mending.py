"""Few changes to an earlier coloring, by ruin and repair over proper partial colorings.

A repair places the uncolored vertices one by one, each where it unsettles the least. An evicted
vertex is dearer to evict again, which ends cycles. A ruin sends a moved vertex back to its home
color, and uncolors moved ones around it. A repair that ends up worse is taken back.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each

NONE = -1
# What a change weighs, beside one more eviction of the same vertex and a color without room.
CHANGE, AGAIN, NO_ROOM = 16, 8, 64
BARRED = 2**60
# Places in `Draft.counts`.
CHANGES, OVERLOAD, WAITING, TOUCHED, WORK = range(5)


class Setting(NamedTuple):
    offsets: ndarray
    neighbors: ndarray
    homes: ndarray  # int64 [vertices]; NONE where any color is as good
    permitted: ndarray  # bool [vertices, size]
    loads: ndarray
    capacities: ndarray


class Draft(NamedTuple):
    """`touched` lists the vertices that may differ from `settled`, and `waiting` the uncolored."""

    colors: ndarray
    grudges: ndarray
    settled: ndarray
    loads: ndarray
    waiting: ndarray
    touched: ndarray
    is_touched: ndarray
    counts: ndarray


@inline
def _is_moved(setting: Setting, draft: Draft, vertex: int) -> bool:
    color, home = draft.colors[vertex], setting.homes[vertex]
    return color != NONE and home != NONE and color != home


@inline
def _count(setting: Setting, draft: Draft, vertex: int, sign: int) -> None:
    color = draft.colors[vertex]
    if color != NONE:
        before = max(draft.loads[color] - setting.capacities[color], 0)
        draft.loads[color] += sign * setting.loads[vertex]
        draft.counts[OVERLOAD] += max(draft.loads[color] - setting.capacities[color], 0) - before
        draft.counts[CHANGES] += sign * _is_moved(setting, draft, vertex)


@kernel
def _paint(setting: Setting, draft: Draft, vertex: int, color: int) -> None:
    _count(setting, draft, vertex, -1)
    draft.colors[vertex] = color
    _count(setting, draft, vertex, 1)
    if not draft.is_touched[vertex]:
        draft.is_touched[vertex] = True
        draft.touched[draft.counts[TOUCHED]] = vertex
        draft.counts[TOUCHED] += 1
    if color == NONE:
        draft.waiting[draft.counts[WAITING]] = vertex
        draft.counts[WAITING] += 1
    draft.counts[WORK] += 60


@inline
def _cheapest(setting: Setting, draft: Draft, vertex: int, costs: ndarray, word: int) -> int:
    for color in range(len(costs)):
        is_full = draft.loads[color] + setting.loads[vertex] > setting.capacities[color]
        costs[color] = CHANGE * (color != setting.homes[vertex]) + NO_ROOM * is_full
    start, end = setting.offsets[vertex], setting.offsets[vertex + 1]
    for arc in range(start, end):
        other = setting.neighbors[arc]
        color = draft.colors[other]
        if color != NONE:
            is_home = color == setting.homes[other]
            costs[color] += (CHANGE if is_home else CHANGE // 2) + draft.grudges[other]
    cheapest, least = 0, BARRED
    for color in range(len(costs)):
        cost = 64 * costs[color] + below(draw(word, color), 80 * CHANGE)
        if cost < least and setting.permitted[vertex, color]:
            cheapest, least = color, cost
    draft.counts[WORK] += 4 * (end - start + len(costs))
    return cheapest


@inline
def _place(setting: Setting, draft: Draft, vertex: int, color: int) -> None:
    for arc in range(setting.offsets[vertex], setting.offsets[vertex + 1]):
        other = setting.neighbors[arc]
        if draft.colors[other] == color:
            draft.grudges[other] += AGAIN
            _paint(setting, draft, other, NONE)
    _paint(setting, draft, vertex, color)


@inline
def _repair(setting: Setting, draft: Draft, costs: ndarray, most: int, end: int, seed: int) -> None:
    """Gives up at more than `most` changes, or when the work reaches `end`."""
    counts = draft.counts
    while counts[WAITING] and counts[CHANGES] <= most and counts[WORK] < end:
        word = draw(seed, counts[WORK])
        place = below(word, counts[WAITING])
        counts[WAITING] -= 1
        vertex, draft.waiting[place] = draft.waiting[place], draft.waiting[counts[WAITING]]
        _place(setting, draft, vertex, _cheapest(setting, draft, vertex, costs, word))


@inline
def _ruin(setting: Setting, draft: Draft, vertex: int, word: int) -> None:
    """Uncolors up to 31 moved vertices, which hang together with this one."""
    counts, most, seen = draft.counts, (1 << below(word, 6)) - 1, 0
    center = vertex
    while counts[WAITING] < most:
        for arc in range(setting.offsets[center], setting.offsets[center + 1]):
            other = setting.neighbors[arc]
            is_moved = other != vertex and _is_moved(setting, draft, other)
            if is_moved and counts[WAITING] < most and draw(word, arc) & 3:
                _paint(setting, draft, other, NONE)
        counts[WORK] += 2 * (setting.offsets[center + 1] - setting.offsets[center])
        if seen == counts[WAITING]:
            break
        center, seen = draft.waiting[seen], seen + 1
    if setting.permitted[vertex, setting.homes[vertex]] and (word >> 32) & 1:
        draft.grudges[vertex] += 2 * CHANGE
        _place(setting, draft, vertex, setting.homes[vertex])
    else:
        _paint(setting, draft, vertex, NONE)


@inline
def _settle(setting: Setting, draft: Draft, is_kept: bool) -> None:
    for at in range(draft.counts[TOUCHED]):
        vertex = draft.touched[at]
        if not is_kept:
            _paint(setting, draft, vertex, draft.settled[vertex])
        draft.settled[vertex], draft.grudges[vertex] = draft.colors[vertex], 0
        draft.is_touched[vertex] = False
    draft.counts[TOUCHED] = draft.counts[WAITING] = 0


@inline
def _list_moved(setting: Setting, draft: Draft, moved: ndarray) -> int:
    count = 0
    for vertex in range(len(draft.colors)):
        moved[count] = vertex
        count += _is_moved(setting, draft, vertex)
    draft.counts[WORK] += 2 * len(draft.colors)
    return count


@kernel
def _mend(
    one: int, setting: Setting, colors: ndarray, grudges: ndarray, budget: int, seeds: ndarray
) -> None:
    size, seed = colors.shape[1], seeds[one]
    lists, counts = np.zeros((4, size), np.int64), np.zeros(5, np.int64)
    loads, costs = np.zeros((2, len(setting.capacities)), np.int64)
    is_touched = np.zeros(size, np.bool_)
    draft = Draft(
        colors[one], grudges[one], lists[0], loads, lists[1], lists[2], is_touched, counts
    )
    for vertex in range(size):
        _count(setting, draft, vertex, 1)
        if draft.colors[vertex] == NONE:
            _paint(setting, draft, vertex, NONE)
    _repair(setting, draft, costs, size, counts[WORK] + budget, seed)
    if counts[WAITING]:
        return
    for vertex in range(size):
        draft.settled[vertex], draft.grudges[vertex] = draft.colors[vertex], 0
    _settle(setting, draft, True)
    while counts[WORK] < budget and counts[CHANGES]:
        count = _list_moved(setting, draft, lists[3])
        end = min(budget, counts[WORK] + 50 * size)
        while counts[WORK] < end:
            word, counts[WORK] = draw(~seed, counts[WORK]), counts[WORK] + 20
            vertex = lists[3, below(word, count)]
            if _is_moved(setting, draft, vertex):
                before = counts[OVERLOAD], counts[CHANGES]
                _ruin(setting, draft, vertex, draw(word, 0))
                _repair(setting, draft, costs, before[1] + 3, counts[WORK] + 100_000, seed)
                is_no_worse = (counts[OVERLOAD], counts[CHANGES]) <= before
                _settle(setting, draft, is_no_worse and not counts[WAITING])


@threaded
def mend(setting: Setting, colors: ndarray, grudges: ndarray, budget: int, seeds: ndarray) -> None:
    """`colors`, proper with NONE for none, and `grudges` are int64 [population, vertices].

    A complete coloring stays so, and gets no worse.
    """
    for_each(len(colors), _mend, (setting, colors, grudges, budget, seeds))
