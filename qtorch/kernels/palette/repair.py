"""Completes a partial coloring that is valid as far as it goes.

An uncolored vertex takes the color where it unsettles the least. It evicts its neighbors there, and
others until its load fits. An evicted vertex bears a grudge that makes it dearer to evict again, so
the vertices that are hard to place end up placed first.
"""

from typing import NamedTuple

from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import get, put

NONE = -1
# What it weighs to take a vertex from its home color, to evict any, and each grudge.
CHANGE, EVICTION, GRUDGE = 16, 8, 8
# The most that chance adds to a color's weight.
NOISE = 20
# Of a large class, only those that have been in it longest are asked to make room.
MOST_ASKED = 48
_FORBIDDEN = 2**60
# Places in `Draft.counts`.
CHANGES, WAITING, FEWEST, TOUCHED, WORK, STAMP = range(6)


class Setting(NamedTuple):
    """No color is permitted to a vertex whose load it could not hold."""

    offsets: ndarray
    neighbors: ndarray
    homes: ndarray  # int64 [vertices]; NONE where any color is as good
    permitted: ndarray  # bool [vertices, size]
    loads: ndarray
    capacities: ndarray


class Draft(NamedTuple):
    """All are int64. `waiting` lists the uncolored, and `touched` all that may have changed.

    `after` and `before` link each class in a ring, through a head whose number is that of the
    vertices plus the color. A vertex whose mark is the present stamp is due to be evicted.
    """

    colors: ndarray
    grudges: ndarray
    rooms: ndarray  # [size]: the capacity that is left
    after: ndarray
    before: ndarray
    marks: ndarray
    waiting: ndarray
    touched: ndarray
    is_touched: ndarray
    counts: ndarray


@inline
def tally(draft: Draft, place: int, amount: int) -> None:
    put(draft.counts, place, get(draft.counts, place) + amount)


@inline
def is_moved(homes: ndarray, colors: ndarray, vertex: int) -> bool:
    color, home = get(colors, vertex), get(homes, vertex)
    return (color != NONE) & (home != NONE) & (color != home)


@inline
def paint(setting: Setting, draft: Draft, vertex: int, color: int) -> None:
    """`color` may be NONE."""
    earlier, load = get(draft.colors, vertex), get(setting.loads, vertex)
    tally(draft, CHANGES, -int(is_moved(setting.homes, draft.colors, vertex)))
    put(draft.colors, vertex, color)
    tally(draft, CHANGES, int(is_moved(setting.homes, draft.colors, vertex)))
    if earlier != NONE:
        put(draft.rooms, earlier, get(draft.rooms, earlier) + load)
        put(draft.after, get(draft.before, vertex), get(draft.after, vertex))
        put(draft.before, get(draft.after, vertex), get(draft.before, vertex))
    if color == NONE:
        put(draft.waiting, get(draft.counts, WAITING), vertex)
        tally(draft, WAITING, 1)
    else:
        head = len(draft.colors) + color
        put(draft.rooms, color, get(draft.rooms, color) - load)
        put(draft.after, get(draft.before, head), vertex)
        put(draft.before, vertex, get(draft.before, head))
        put(draft.after, vertex, head)
        put(draft.before, head, vertex)
    put(draft.touched, get(draft.counts, TOUCHED), vertex)
    tally(draft, TOUCHED, 1 - get(draft.is_touched, vertex))
    put(draft.is_touched, vertex, 1)
    tally(draft, WORK, 15)


@inline
def _weight(homes: ndarray, grudges: ndarray, vertex: int, color: int) -> int:
    return (CHANGE if color == get(homes, vertex) else EVICTION) + get(grudges, vertex)


@inline
def _next_to_leave(setting: Setting, draft: Draft, color: int, need: int) -> int:
    """The unmarked member that weighs least for each unit of the `need` that it meets."""
    head, stamp = len(draft.colors) + color, get(draft.counts, STAMP)
    member, chosen, least, left, work = get(draft.after, head), NONE, 1e300, MOST_ASKED, 15
    while member != head and left:
        freed = min(get(setting.loads, member), need)
        if get(draft.marks, member) != stamp and freed:
            rate = _weight(setting.homes, draft.grudges, member, color) / freed
            chosen = member if rate < least else chosen
            least, left = min(rate, least), left - 1
        member, work = get(draft.after, member), work + 3
    tally(draft, WORK, work)
    return chosen


@inline
def _cheapest(setting: Setting, draft: Draft, vertex: int, scratch: ndarray, word: int) -> int:
    """NONE if none is permitted. `scratch` is [2, size + 1], with a column for the uncolored."""
    weights, needs, size = scratch[0], scratch[1], len(draft.rooms)
    tally(draft, STAMP, 1)
    for color in range(size):
        weight = CHANGE * (color != get(setting.homes, vertex)) + below(draw(word, color), NOISE)
        put(weights, color, weight if setting.permitted[vertex, color] else _FORBIDDEN)
        put(needs, color, 0)
    start, end = get(setting.offsets, vertex), get(setting.offsets, vertex + 1)
    for arc in range(start, end):
        other = get(setting.neighbors, arc)
        color = size if get(draft.colors, other) == NONE else get(draft.colors, other)
        weight = _weight(setting.homes, draft.grudges, other, color)
        put(weights, color, get(weights, color) + weight)
        put(needs, color, get(needs, color) + get(setting.loads, other))
        put(draft.marks, other, get(draft.counts, STAMP))
    tally(draft, WORK, 2 * (end - start) + 4 * size)
    cheapest, least = NONE, _FORBIDDEN
    for color in range(size):
        put(needs, color, get(setting.loads, vertex) - get(draft.rooms, color) - get(needs, color))
        if get(needs, color) <= 0 and get(weights, color) < least:
            cheapest, least = color, get(weights, color)
    for color in range(size):  # those that lack room, as long as they may still be the cheapest
        weight, need = get(weights, color), get(needs, color)
        while need > 0 and weight + EVICTION < least:
            other = _next_to_leave(setting, draft, color, need)
            put(draft.marks, other, get(draft.counts, STAMP))
            weight += _weight(setting.homes, draft.grudges, other, color)
            need -= get(setting.loads, other)
        if need <= 0 and weight < least:
            cheapest, least = color, weight
    return cheapest


@kernel
def _evict(setting: Setting, draft: Draft, vertex: int) -> None:
    put(draft.grudges, vertex, get(draft.grudges, vertex) + GRUDGE)
    paint(setting, draft, vertex, NONE)


@inline
def place(setting: Setting, draft: Draft, vertex: int, color: int) -> None:
    """Gives the vertex that color, and uncolors what is in its way."""
    start, end = get(setting.offsets, vertex), get(setting.offsets, vertex + 1)
    for arc in range(start, end):
        if get(draft.colors, get(setting.neighbors, arc)) == color:
            _evict(setting, draft, get(setting.neighbors, arc))
    tally(draft, STAMP, 1)
    tally(draft, WORK, end - start + 40)
    while get(draft.rooms, color) < get(setting.loads, vertex):
        need = get(setting.loads, vertex) - get(draft.rooms, color)
        _evict(setting, draft, _next_to_leave(setting, draft, color, need))
    paint(setting, draft, vertex, color)


@inline
def repair(
    setting: Setting, draft: Draft, scratch: ndarray, most: int, end: int, seed: int
) -> None:
    """Gives up at more than `most` changes, or when the work reaches `end`."""
    counts = draft.counts
    while get(counts, WAITING) and get(counts, CHANGES) <= most and get(counts, WORK) < end:
        word = draw(seed, get(counts, WORK))
        at = below(word, get(counts, WAITING))
        vertex = get(draft.waiting, at)
        tally(draft, WAITING, -1)
        put(draft.waiting, at, get(draft.waiting, get(counts, WAITING)))
        color = _cheapest(setting, draft, vertex, scratch, word)
        if color == NONE:
            paint(setting, draft, vertex, NONE)
        else:
            place(setting, draft, vertex, color)
        put(counts, FEWEST, min(get(counts, FEWEST), get(counts, WAITING)))
