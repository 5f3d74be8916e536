"""A clique, and for every vertex the number of members that it clashes with (is not joined to).

The counts are bit-sliced: plane d holds bit d of every count, so one vector instruction works on
512 counts, whatever their size, and a move is a ripple-carry addition of two rows of `clashes`. The
planes of each 512 vertices lie side by side. A pass over them also yields the two sets that moves
are chosen from: `free`, with no clash, and `single`, with one. Members and `barred` vertices are in
neither. Each set comes with an index that has a bit for each of its words that is not empty.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import (
    add,
    bits_below,
    count_members,
    discard,
    has,
    nth_bit,
    nth_member,
)
from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    get,
    load,
    lowest_bit,
    put,
    splat,
    store,
    unequal,
)

NONE = -1
VECTOR_WORDS = 8


class Choices(NamedTuple):
    bits: ndarray
    filled: ndarray


class ClashTable(NamedTuple):
    clashes: ndarray  # int64 [vertices + 1, words]; the last row is empty and stands for nobody
    nobody: int
    depth: int
    planes: ndarray
    members: ndarray
    barred: ndarray
    free: Choices
    single: Choices


@kernel
def new_table(clashes: ndarray, depth: int) -> ClashTable:
    """Counts must stay below 2**depth. `clear` makes the table ready."""
    words = clashes.shape[1]
    index_words = (words + 63) >> 6
    return ClashTable(
        clashes,
        len(clashes) - 1,
        depth,
        aligned_zeros(depth * words, clashes),
        aligned_zeros(words, clashes),
        aligned_zeros(words, clashes),
        Choices(aligned_zeros(words, clashes), aligned_zeros(index_words, clashes)),
        Choices(aligned_zeros(words, clashes), aligned_zeros(index_words, clashes)),
    )


@inline
def lift_all_bans(table: ClashTable) -> None:
    """The padding after the last vertex stays barred."""
    for word in range(len(table.barred)):
        put(table.barred, word, ~bits_below(table.nobody - 64 * word))


@inline
def clear(table: ClashTable) -> None:
    """The sets of choices are stale until the next `exchange`."""
    nothing = splat(table.planes, 0)
    for first in range(0, len(table.planes), VECTOR_WORDS):
        store(table.planes, first, nothing)
    for first in range(0, len(table.members), VECTOR_WORDS):
        store(table.members, first, nothing)
    lift_all_bans(table)


@inline
def exchange(table: ClashTable, joins: int, leaves: int) -> None:
    """Either vertex may be `table.nobody`."""
    planes, words = table.planes, len(table.members)
    if joins != table.nobody:
        add(table.members, joins)
    if leaves != table.nobody:
        discard(table.members, leaves)
    nothing, everything = splat(planes, 0), splat(planes, -1)
    free_index = single_index = 0
    for first in range(0, words, VECTOR_WORDS):
        falling = load(table.clashes, leaves * words + first)
        carry = load(table.clashes, joins * words + first) ^ falling
        start = first * table.depth
        old = load(planes, start)
        odd, carry = old ^ carry, carry & (old ^ falling)
        store(planes, start, odd)
        shut = load(table.members, first) | load(table.barred, first)
        for place in range(start + VECTOR_WORDS, start + VECTOR_WORDS * table.depth, VECTOR_WORDS):
            old = load(planes, place)
            store(planes, place, old ^ carry)
            shut, carry = shut | (old ^ carry), carry & (old ^ falling)
        free, single = (shut | odd) ^ everything, (shut ^ everything) & odd
        store(table.free.bits, first, free)
        store(table.single.bits, first, single)
        earlier = bits_below(first & 63)
        free_index = free_index & earlier | unequal(free, nothing) << (first & 63)
        single_index = single_index & earlier | unequal(single, nothing) << (first & 63)
        put(table.free.filled, first >> 6, free_index)
        put(table.single.filled, first >> 6, single_index)


@inline
def is_empty(choices: Choices) -> bool:
    filled = 0
    for word in choices.filled:
        filled |= word
    return filled == 0


@inline
def any_of(choices: Choices, word: int) -> int:
    """A random member of a random word of the set, which is not empty."""
    place = nth_member(choices.filled, below(word, count_members(choices.filled)))
    bits = get(choices.bits, place)
    return 64 * place + nth_bit(bits, below(word >> 32, count_bits(bits)))


@inline
def clashing_member(table: ClashTable, vertex: int) -> int:
    """The first member that clashes with `vertex`, or NONE."""
    members, row = table.members, vertex * len(table.members)
    for first in range(0, len(members), VECTOR_WORDS):
        filled = unequal(load(members, first) & load(table.clashes, row + first), splat(members, 0))
        if filled:
            word = first + lowest_bit(filled)
            return 64 * word + lowest_bit(get(members, word) & get(table.clashes, row + word))
    return NONE


@inline
def weight_of(weights: ndarray, vertex: int) -> float:
    """Empty `weights` stand for ones."""
    return weights[vertex] if len(weights) else np.float64(1)


@inline
def enter(table: ClashTable, weights: ndarray, start: ndarray) -> float:
    """Makes the clique `start`, bool [vertices], the table's, and returns its weight."""
    clear(table)
    exchange(table, table.nobody, table.nobody)
    weight = 0.0
    for vertex in range(len(start)):
        if start[vertex]:
            exchange(table, vertex, table.nobody)
            weight += weight_of(weights, vertex)
    return weight


@inline
def copy_set(source: ndarray, destination: ndarray) -> None:
    for first in range(0, len(source), VECTOR_WORDS):
        store(destination, first, load(source, first))


@inline
def unpack(bitset: ndarray, flags: ndarray) -> None:
    for vertex in range(len(flags)):
        flags[vertex] = has(bitset, vertex)
