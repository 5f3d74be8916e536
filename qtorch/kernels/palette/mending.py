"""A valid coloring with few changes to an earlier one, by ruin and repair.

A ruin uncolors some moved vertices that hang together, and may send one back to its home color.
A repair that ends up with more changes is taken back.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.palette.repair import (
    CHANGE,
    CHANGES,
    FEWEST,
    NONE,
    STAMP,
    TOUCHED,
    WAITING,
    WORK,
    Draft,
    Setting,
    is_moved,
    paint,
    place,
    repair,
    tally,
)
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, put

# A repair after a ruin is given up at this many more changes, or after this much work.
MOST_EXTRA_CHANGES, MOST_REPAIR_WORK = 3, 100_000


@inline
def _ruin(setting: Setting, draft: Draft, vertex: int, word: int) -> None:
    counts, most, seen, center = draft.counts, (1 << below(word, 6)) - 1, 0, vertex
    while get(counts, WAITING) < most:
        start, end = get(setting.offsets, center), get(setting.offsets, center + 1)
        for arc in range(start, end):
            other = get(setting.neighbors, arc)
            is_due = other != vertex and is_moved(setting.homes, draft.colors, other)
            if is_due and get(counts, WAITING) < most and draw(word, arc) & 3:
                paint(setting, draft, other, NONE)
        tally(draft, WORK, 2 * (end - start))
        if seen == get(counts, WAITING):
            break
        center, seen = get(draft.waiting, seen), seen + 1
    if setting.permitted[vertex, get(setting.homes, vertex)] and (word >> 32) & 1:
        put(draft.grudges, vertex, 2 * CHANGE)
        place(setting, draft, vertex, get(setting.homes, vertex))
    else:
        paint(setting, draft, vertex, NONE)


@inline
def _settle(setting: Setting, draft: Draft, settled: ndarray, is_kept: bool) -> None:
    """Makes the draft and the `settled` coloring alike, one way or the other."""
    for at in range(get(draft.counts, TOUCHED)):
        vertex = get(draft.touched, at)
        if not is_kept:
            paint(setting, draft, vertex, get(settled, vertex))
        put(settled, vertex, get(draft.colors, vertex))
        put(draft.grudges, vertex, 0)
        put(draft.is_touched, vertex, 0)
    put(draft.counts, TOUCHED, 0)
    put(draft.counts, WAITING, 0)


@inline
def _list_moved(setting: Setting, draft: Draft, moved: ndarray) -> int:
    count = 0
    for vertex in range(len(draft.colors)):
        put(moved, count, vertex)
        count += is_moved(setting.homes, draft.colors, vertex)
    tally(draft, WORK, 2 * len(draft.colors))
    return count


@inline
def _load(setting: Setting, draft: Draft, given: ndarray) -> None:
    """A vertex loses a color that it may not have, or in which no room is left."""
    vertices = len(draft.colors)
    for color in range(len(draft.rooms)):
        put(draft.rooms, color, get(setting.capacities, color))
        put(draft.after, vertices + color, vertices + color)
        put(draft.before, vertices + color, vertices + color)
    for vertex in range(vertices):
        color = get(given, vertex)
        fits = color != NONE and get(setting.loads, vertex) <= get(draft.rooms, color)
        put(draft.colors, vertex, NONE)
        paint(setting, draft, vertex, color if fits and setting.permitted[vertex, color] else NONE)
    put(draft.counts, FEWEST, get(draft.counts, WAITING))
    put(draft.counts, WORK, 0)


@kernel
def _mend(
    one: int,
    setting: Setting,
    population: ndarray,
    grudges: ndarray,
    budget: int,
    seeds: ndarray,
    tallies: ndarray,
) -> None:
    colors, size, seed = population[one], len(setting.capacities), seeds[one]
    rooms, after, before, marks, waiting, touched, is_touched, settled, moved, counts = np.zeros(
        (10, len(colors) + size + STAMP), np.int64
    )
    lists = after, before, marks, waiting, touched, is_touched
    draft, scratch = (
        Draft(colors, grudges[one], rooms[:size], *lists, counts),
        np.zeros((2, size + 1), np.int64),
    )
    _load(setting, draft, colors)
    # The first repair has no limit, and nothing to fall back on.
    most, end, count, listed_until = 2 * len(colors), budget, 0, 0
    while True:
        repair(setting, draft, scratch, most + MOST_EXTRA_CHANGES, end, seed)
        is_complete = not get(counts, WAITING)
        if not is_complete and not listed_until:
            break
        _settle(setting, draft, settled, is_complete and get(counts, CHANGES) <= most)
        most = get(counts, CHANGES)
        if not most or get(counts, WORK) >= budget:
            break
        if get(counts, WORK) >= listed_until:
            count = _list_moved(setting, draft, moved)
            listed_until = get(counts, WORK) + 50 * len(colors)
        tally(draft, WORK, 30)
        word, end = draw(~seed, get(counts, WORK)), get(counts, WORK) + MOST_REPAIR_WORK
        vertex = get(moved, below(word, count))
        if is_moved(setting.homes, colors, vertex):
            _ruin(setting, draft, vertex, draw(word, 0))
    for at in range(STAMP):
        tallies[one, at] = get(counts, at)


@threaded
def mend(
    setting: Setting,
    colors: ndarray,
    grudges: ndarray,
    budget: int,
    seeds: ndarray,
    tallies: ndarray,
) -> None:
    """`colors`, proper with NONE for none, and `grudges` are int64 [population, vertices].

    A valid coloring stays so, and gets no worse. `tallies`, int64 [population, STAMP], get the
    drafts' counts.
    """
    for_each(len(colors), _mend, (setting, colors, grudges, budget, seeds, tallies))
