"""The moves open to a tabu search over partial colorings, laid out for vector instructions.

- `counts` is [colors, stride]: how many neighbors of each vertex have the color. Coloring a vertex
  is one masked addition along a row.
- Only the uncolored vertices are *active*, and may move. Each has a second, vertex-major copy
  of its counts in `rows`, [vertices, width], so that its best move is a vector minimum.
  `least` keeps that minimum, and a move renews it only for the neighbors of the vertex moved.
- `barred` is [vertices, width]: the type's top for a forbidden move, and its bottom otherwise. A
  maximum with it thus hides forbidden moves. A timing wheel lifts each ban when it expires.

Counters are bytes where that suffices. `add_to_class` reports one that reaches the top, and the
search is then run again with wider counters.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.tabu_rules import NONE, new_salt, new_wheel, tie_key, top_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import bits_below, nth_bit
from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    get,
    lanes,
    load,
    lowest_bit,
    maximum,
    minimum,
    put,
    select,
    smallest,
    splat,
    store,
    unequal,
    without_lowest,
)


class MoveTable(NamedTuple):
    k: int
    stride: int
    width: int
    words: int
    top: int
    adjacent: ndarray  # int64 [vertices, words], as bitsets
    classes: ndarray  # int64 [colors, words], as bitsets
    counts: ndarray
    rows: ndarray
    barred: ndarray
    least: ndarray  # by place in `active`, and the top beyond the last
    active: ndarray
    place: ndarray  # of each vertex in `active`, or NONE
    touched: ndarray  # scratch
    salt: ndarray  # a random odd word for each vertex, which breaks ties
    wheel: ndarray  # for each iteration to come, the first cell of `barred` to lift
    later: ndarray  # for each cell, the next one to lift at the same time


@kernel
def new_table(adjacent: ndarray, k: int, longest_ban: int, seed: int, like: ndarray) -> MoveTable:
    size, words = adjacent.shape
    # An odd number of cache lines spreads a vertex's counters over all of the cache's sets.
    stride, width = 64 * ((size + 63) // 64 | 1), -(-k // lanes(like)) * lanes(like)
    top, barred, salt = top_of(like), aligned_zeros(size * width, like), new_salt(size, seed)
    least = aligned_zeros(stride, like)
    least.fill(top)
    for vertex in range(size):
        for first in range(0, width, lanes(like)):
            row = select(bits_below(k - first), splat(like, -top - 1), splat(like, top))
            store(barred, vertex * width + first, row)
    return MoveTable(
        k,
        stride,
        width,
        words,
        top,
        adjacent,
        aligned_zeros(k * words, salt),
        aligned_zeros(k * stride, like),
        aligned_zeros(size * width, like),
        barred,
        least,
        np.empty(size, np.int32),
        np.full(size, NONE, np.int32),
        np.empty(size + 1, np.int32),
        salt,
        new_wheel(longest_ban),
        np.empty(size * width, np.int32),
    )


@inline
def _count_of(table: MoveTable, vertex: int, color: int) -> int:
    return get(table.counts, color * table.stride + vertex)


@inline
def _change_class(table: MoveTable, vertex: int, color: int, change: int) -> bool:
    counts, start, word = table.counts, color * table.stride, color * table.words + (vertex >> 6)
    put(table.classes, word, get(table.classes, word) ^ 1 << (vertex & 63))
    step, highest = splat(counts, change), splat(counts, 0)
    for first in range(0, len(table.place), lanes(counts)):
        neighbors = get(table.adjacent, vertex * table.words + (first >> 6)) >> (first & 63)
        before = load(counts, start + first)
        after = select(neighbors, before + step, before)
        store(counts, start + first, after)
        highest = maximum(highest, after)
    return equal(highest, splat(counts, table.top)) == 0


@inline
def add_to_class(table: MoveTable, vertex: int, color: int) -> bool:
    """False if a counter has reached the top, which makes the table useless."""
    return _change_class(table, vertex, color, 1)


@inline
def remove_from_class(table: MoveTable, vertex: int, color: int) -> None:
    _change_class(table, vertex, color, -1)


@inline
def neighbors_in_class(table: MoveTable, vertex: int, color: int, found: ndarray) -> int:
    """Lists them in `found` and returns how many there are."""
    count, own, others = 0, vertex * table.words, color * table.words
    for first in range(0, table.words, 8):
        shared = load(table.adjacent, own + first) & load(table.classes, others + first)
        words = unequal(shared, splat(table.classes, 0))
        while words:
            word = first + lowest_bit(words)
            words = without_lowest(words)
            bits = get(table.adjacent, own + word) & get(table.classes, others + word)
            while bits:
                put(found, count, 64 * word + lowest_bit(bits))
                count, bits = count + 1, without_lowest(bits)
    return count


@inline
def activate(table: MoveTable, count: int, vertex: int) -> int:
    """Gives `vertex` a row of its counts. Takes and returns the number active.

    Its least entry is unknown until `renew`, or the scan after a neighbor's move.
    """
    put(table.active, count, vertex)
    put(table.place, vertex, count)
    for color in range(table.k):
        put(table.rows, vertex * table.width + color, _count_of(table, vertex, color))
    return count + 1


@inline
def deactivate(table: MoveTable, count: int, vertex: int) -> int:
    place, last = get(table.place, vertex), get(table.active, count - 1)
    put(table.active, place, last)
    put(table.place, last, place)
    put(table.place, vertex, NONE)
    put(table.least, place, get(table.least, count - 1))
    put(table.least, count - 1, table.top)
    return count - 1


@inline
def bar(table: MoveTable, vertex: int, color: int) -> None:
    put(table.barred, vertex * table.width + color, table.top)


@inline
def lift_ban_at(table: MoveTable, vertex: int, color: int, iteration: int) -> None:
    cell, slot = vertex * table.width + color, iteration & (len(table.wheel) - 1)
    put(table.later, cell, get(table.wheel, slot))
    put(table.wheel, slot, cell)


@inline
def note_entry(table: MoveTable, place: int, cell: int) -> None:
    """An entry in the row of the active vertex at `place` has fallen, or is allowed again."""
    entry = max(get(table.rows, cell), get(table.barred, cell))
    put(table.least, place, min(get(table.least, place), entry))


@inline
def lift_bans(table: MoveTable, iteration: int) -> None:
    slot = iteration & (len(table.wheel) - 1)
    cell = get(table.wheel, slot)
    put(table.wheel, slot, NONE)
    while cell != NONE:
        put(table.barred, cell, -table.top - 1)
        place = get(table.place, np.int64(np.uint32(cell) // np.uint32(table.width)))
        if place != NONE:
            note_entry(table, place, cell)
        cell = get(table.later, cell)


@inline
def _lane_of(color: int, first: int, count: int) -> int:
    return 1 << (color - first) if 0 <= color - first < count else 0


@inline
def renew(table: MoveTable, place: int) -> None:
    rows, start = table.rows, get(table.active, place) * table.width
    lowest = maximum(load(rows, start), load(table.barred, start))
    for cell in range(start + lanes(rows), start + table.width, lanes(rows)):
        lowest = minimum(lowest, maximum(load(rows, cell), load(table.barred, cell)))
    put(table.least, place, smallest(lowest))


@inline
def scan(table: MoveTable, count: int, moved: int, new: int) -> int:
    """The lowest entry among the active rows that is not barred, or the top.

    On the way, the rows learn that `moved` took the color `new`, unless that is NONE.
    """
    rows, touched = table.rows, 0
    for place in range(count):
        vertex = get(table.active, place)
        put(table.touched, touched, place)
        touched += get(table.adjacent, moved * table.words + (vertex >> 6)) >> (vertex & 63) & 1
    zero, one = splat(rows, 0), splat(rows, 1)
    for first in range(0, table.width, lanes(rows)):
        change = select(_lane_of(new, first, lanes(rows)), one, zero)
        for index in range(touched):
            place = get(table.touched, index)
            cell = get(table.active, place) * table.width + first
            row = load(rows, cell) + change
            store(rows, cell, row)
            if table.width == lanes(rows):
                put(table.least, place, smallest(maximum(row, load(table.barred, cell))))
    for index in range(touched if table.width > lanes(rows) else 0):
        renew(table, get(table.touched, index))
    lowest = load(table.least, 0)
    for first in range(lanes(rows), count, lanes(rows)):
        lowest = minimum(lowest, load(table.least, first))
    return smallest(lowest)


@inline
def choose_vertex(table: MoveTable, count: int, score: int, word: int) -> int:
    """Of the vertices with `score` in the last scan, the one whose salt times `word` is largest."""
    wanted, top = splat(table.least, score), -(2**63)
    for first in range(0, count, lanes(table.least)):
        ties = equal(load(table.least, first), wanted)
        while ties:
            vertex, ties = get(table.active, first + lowest_bit(ties)), without_lowest(ties)
            top = max(top, tie_key(table.salt, vertex, word))
    return top & 0xFFFFFFFF


@inline
def _colors_with(table: MoveTable, cell: int, score: int) -> int:
    return equal(
        maximum(load(table.rows, cell), load(table.barred, cell)), splat(table.rows, score)
    )


@inline
def choose_color(table: MoveTable, vertex: int, score: int, word: int) -> int:
    """A random one of the colors in which `vertex` has `score`."""
    start, total = vertex * table.width, 0
    for first in range(0, table.width, lanes(table.rows)):
        total += count_bits(_colors_with(table, start + first, score))
    rank, first = below(word, total), 0
    colors = _colors_with(table, start, score)
    while rank >= count_bits(colors):
        rank, first = rank - count_bits(colors), first + lanes(table.rows)
        colors = _colors_with(table, start + first, score)
    return first + nth_bit(colors, rank)
