"""Every vertex's best move among complete colorings, renewed by one pass without branches.

Vertices come in blocks of one vector. A block has these rows, next to each other in `cells`:

- for each color, how many neighbors of the vertex have it. The sign bit is set if the vertex may
  take the color, so a signed minimum finds the best move that is allowed;
- for each bundle of colors, the minimum of their rows. A move renews two bundles only;
- the vertex's own conflicts, and what its best move changes, or the type's top if it has none.

A timing wheel lifts each ban when it expires.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.tabu_rules import NONE, new_salt, new_wheel, tie_key, top_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    get,
    lanes,
    less,
    load,
    lowest_bit,
    minimum,
    put,
    select,
    smallest,
    splat,
    store,
    unequal,
    without_lowest,
)

BUNDLE = 4
# A block starts with these rows. The bundles' follow, and then the colors'.
OWN, CHANGE, FIRST_BUNDLE = range(3)


class ConflictTable(NamedTuple):
    bundles: int
    blocks: int
    pitch: int  # from a block to the next
    words: int
    adjacent: ndarray  # int64 [vertices, words], as bitsets
    classes: ndarray  # int64 [colors, words], as bitsets
    sizes: ndarray  # of the classes
    cells: ndarray
    salt: ndarray  # a random odd word for each vertex, which breaks ties
    wheel: ndarray  # for each iteration to come, the first ban to lift
    bans: ndarray  # for each ban: the next one to lift at the same time, its cell, and its bundle's
    found: ndarray  # scratch


@kernel
def new_table(adjacent: ndarray, k: int, seed: int, like: ndarray) -> ConflictTable:
    """All classes are empty. A ban may last up to ten iterations more than there are vertices."""
    size, words = adjacent.shape
    bundles, blocks = -(-k // BUNDLE), -(-size // lanes(like))
    # An odd number of cache lines spreads a color's rows over all of the cache's sets.
    pitch = lanes(like) * (FIRST_BUNDLE + bundles + bundles * BUNDLE | 1)
    cells, wheel = aligned_zeros(blocks * pitch, like), new_wheel(size + 10)
    for start in range(0, len(cells), pitch):
        first = start + lanes(like) * (FIRST_BUNDLE + bundles)
        cells[first : first + lanes(like) * k] = ~top_of(like)
    return ConflictTable(
        bundles,
        blocks,
        pitch,
        words,
        adjacent,
        np.zeros(k * words, np.int64),
        np.zeros(k, np.int64),
        cells,
        new_salt(size, seed),
        wheel,
        np.empty(4 * len(wheel), np.int32),
        np.empty(2 * blocks + bundles + k + BUNDLE, np.int64),
    )


@inline
def _column(table: ConflictTable, vertex: int) -> int:
    """The vertex's cell in its block's first row."""
    width = lanes(table.cells)
    return vertex // width * table.pitch + (vertex & width - 1)


@inline
def _color_row(table: ConflictTable, color: int) -> int:
    return (FIRST_BUNDLE + table.bundles + color) * lanes(table.cells)


@inline
def _bundle_row(table: ConflictTable, color: int) -> int:
    return (FIRST_BUNDLE + color // BUNDLE) * lanes(table.cells)


@inline
def _members(table: ConflictTable, bitsets: ndarray, index: int, block: int) -> int:
    first = block * lanes(table.cells)
    return get(bitsets, index * table.words + (first >> 6)) >> (first & 63)


@inline
def _change_class(table: ConflictTable, vertex: int, color: int, change: int) -> None:
    word = color * table.words + (vertex >> 6)
    put(table.classes, word, get(table.classes, word) ^ 1 << (vertex & 63))
    put(table.sizes, color, get(table.sizes, color) + change)


@inline
def _occupy(table: ConflictTable, vertex: int, color: int) -> int:
    """Bars the vertex from the color that it now has. Returns its conflicts there."""
    cells, column = table.cells, _column(table, vertex)
    own = get(cells, column + _color_row(table, color)) & top_of(cells)
    put(cells, column + _color_row(table, color), own)
    put(cells, column + OWN * lanes(cells), own)
    return own


@inline
def is_full(table: ConflictTable, color: int) -> bool:
    """Whether a counter of the color has reached the top, which makes the table useless."""
    cells, limit, full = table.cells, splat(table.cells, top_of(table.cells)), 0
    if get(table.sizes, color) < top_of(cells):
        return False
    for block in range(table.blocks):
        full |= equal(load(cells, block * table.pitch + _color_row(table, color)) & limit, limit)
    return full != 0


@inline
def _renew_bundle(table: ConflictTable, start: int, color: int) -> None:
    cells, first = table.cells, start + _color_row(table, color & -BUNDLE)
    least = load(cells, first)
    for offset in range(1, BUNDLE):
        least = minimum(least, load(cells, first + offset * lanes(cells)))
    store(cells, start + _bundle_row(table, color), least)


@inline
def enter(table: ConflictTable, colors: ndarray) -> int:
    """Fills an empty table. Returns the conflicting edges, or NONE if a counter is full."""
    cells, conflicts = table.cells, 0
    zero, one = splat(cells, 0), splat(cells, 1)
    for vertex in range(len(colors)):
        color = get(colors, vertex)
        _change_class(table, vertex, color, 1)
        for block in range(table.blocks):
            cell = block * table.pitch + _color_row(table, color)
            step = select(_members(table, table.adjacent, vertex, block), one, zero)
            store(cells, cell, load(cells, cell) + step)
        if is_full(table, color):
            return NONE
    for vertex in range(len(colors)):
        conflicts += _occupy(table, vertex, get(colors, vertex))
    for block in range(table.blocks):
        for bundle in range(table.bundles):
            _renew_bundle(table, block * table.pitch, bundle * BUNDLE)
    return conflicts // 2


@inline
def move(table: ConflictTable, vertex: int, old: int, new: int, free_from: int, now: int) -> None:
    """Keeps the vertex from `old` until iteration `free_from`. Its neighbors learn in `scan`."""
    _change_class(table, vertex, old, -1)
    _change_class(table, vertex, new, 1)
    _occupy(table, vertex, new)
    column, last = _column(table, vertex), len(table.wheel) - 1
    ban = 4 * (now & last)
    put(table.bans, ban, get(table.wheel, free_from & last))
    put(table.bans, ban + 1, column + _color_row(table, old))
    put(table.bans, ban + 2, column + _bundle_row(table, old))
    put(table.wheel, free_from & last, ban)


@inline
def lift_bans(table: ConflictTable, iteration: int) -> None:
    cells, slot = table.cells, iteration & (len(table.wheel) - 1)
    ban = get(table.wheel, slot)
    put(table.wheel, slot, NONE)
    while ban != NONE:
        cell, bundle = get(table.bans, ban + 1), get(table.bans, ban + 2)
        allowed = get(cells, cell) | ~top_of(cells)
        put(cells, cell, allowed)
        put(cells, bundle, min(get(cells, bundle), allowed))
        ban = get(table.bans, ban)


@inline
def scan(table: ConflictTable, moved: int, old: int, new: int) -> tuple[int, int]:
    """The least change that a move makes, or the top, and how many vertices have conflicts.

    On the way, the rows learn that `moved` went from `old` to `new`, if those differ.
    """
    cells, width, active = table.cells, lanes(table.cells), 0
    # A mask is -1 in each lane already, so that step needs no further instruction.
    zero, down, none = splat(cells, 0), splat(cells, -1), splat(cells, top_of(cells))
    lowest = none
    for block in range(table.blocks):
        start, neighbors = block * table.pitch, _members(table, table.adjacent, moved, block)
        step, cell = select(neighbors, down, zero), start + _color_row(table, new)
        store(cells, cell, load(cells, cell) - step)
        cell, bundle = start + _color_row(table, old), start + _bundle_row(table, old)
        fallen = load(cells, cell) + step
        store(cells, cell, fallen)
        store(cells, bundle, minimum(load(cells, bundle), fallen))
        _renew_bundle(table, start, new)
        own = load(cells, start + OWN * width)
        own = own - select(neighbors & _members(table, table.classes, new, block), down, zero)
        own = own + select(neighbors & _members(table, table.classes, old, block), down, zero)
        store(cells, start + OWN * width, own)
        least = zero
        for row in range(FIRST_BUNDLE, FIRST_BUNDLE + table.bundles):
            least = minimum(least, load(cells, start + row * width))
        change = select(less(least, zero), (least & none) - own, none)
        change = select(unequal(own, zero), change, none)
        store(cells, start + CHANGE * width, change)
        lowest, active = minimum(lowest, change), active + count_bits(unequal(own, zero))
    return smallest(lowest), active


@inline
def choose_vertex(table: ConflictTable, change: int, word: int) -> int:
    """Of the vertices whose best move makes `change`, that whose salt times `word` is largest."""
    cells, found, count = table.cells, table.found, 0
    for block in range(table.blocks):
        ties = equal(load(cells, block * table.pitch + CHANGE * lanes(cells)), splat(cells, change))
        put(found, count, ties)
        put(found, count + 1, block * lanes(cells))
        count += 2 * (ties != 0)
    # One loop over all the ties costs one mispredicted branch, and one for each block many.
    place, highest = 0, -(2**63)
    while place < count:
        ties = get(found, place)
        vertex = get(found, place + 1) + lowest_bit(ties)
        highest = max(highest, tie_key(table.salt, vertex, word))
        put(found, place, without_lowest(ties))
        place += 2 * (without_lowest(ties) == 0)
    return highest & 0xFFFFFFFF


@inline
def choose_color(table: ConflictTable, vertex: int, word: int) -> int:
    """A random one of the best colors that the vertex may take."""
    cells, found, column = table.cells, table.found, _column(table, vertex)
    width = lanes(cells)
    wanted = get(cells, column + OWN * width) + get(cells, column + CHANGE * width) | ~top_of(cells)
    bundles = 0
    for bundle in range(table.bundles):
        put(found, bundles, bundle * BUNDLE)
        bundles += get(cells, column + (FIRST_BUNDLE + bundle) * width) == wanted
    end = bundles
    for place in range(bundles):
        first = get(found, place)
        for offset in range(BUNDLE):
            put(found, end, first + offset)
            end += get(cells, column + _color_row(table, first + offset)) == wanted
    return get(found, bundles + below(word, end - bundles))
