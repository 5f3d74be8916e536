"""Sets of vertices as int64 [words]: bit v % 64 of word v // 64 marks vertex v."""

from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    lanes,
    load,
    lowest_bit,
    splat,
    store,
    unequal,
    without_lowest,
)


@inline
def words_for(count: int) -> int:
    return (count + 63) >> 6


@inline
def has(bitset: ndarray, member: int) -> bool:
    return (bitset[member >> 6] >> (member & 63)) & 1 != 0


@inline
def add(bitset: ndarray, member: int) -> None:
    bitset[member >> 6] |= 1 << (member & 63)


@inline
def discard(bitset: ndarray, member: int) -> None:
    bitset[member >> 6] &= ~(1 << (member & 63))


@inline
def bits_below(count: int) -> int:
    """The word whose lowest `count` bits are set; `count` may lie outside 0 to 64."""
    return -1 if count >= 64 else ~(-1 << max(count, 0))


@inline
def fill(bitset: ndarray, count: int) -> None:
    """Makes the set hold exactly the numbers below `count`."""
    for word in range(len(bitset)):
        bitset[word] = bits_below(count - 64 * word)


@inline
def pack_word(flags: ndarray, start: int, end: int) -> int:
    """Up to 64 of `flags`, uint8 [any], from `start` and short of `end`, as the bits of a word."""
    if start + 64 <= len(flags):
        return unequal(load(flags, start), splat(flags, 0)) & bits_below(end - start)
    word = 0
    for index in range(start, end):
        word |= (flags[index] != 0) << (index - start)
    return word


@inline
def count_members(bitset: ndarray) -> int:
    count = 0
    for word in bitset:
        count += count_bits(word)
    return count


@inline
def first_member(bitset: ndarray, start: int) -> int:
    """The smallest member from `start` on, or -1."""
    word, bits = start >> 6, bitset[start >> 6] & (-1 << (start & 63))
    while not bits:
        word += 1
        if word == len(bitset):
            return -1
        bits = bitset[word]
    return 64 * word + lowest_bit(bits)


@inline
def nth_bit(word: int, rank: int) -> int:
    """The position of the set bit that has `rank` set bits below it."""
    for _ in range(rank):
        word = without_lowest(word)
    return lowest_bit(word)


@inline
def nth_member(bitset: ndarray, rank: int) -> int:
    word = 0
    while rank >= count_bits(bitset[word]):
        rank -= count_bits(bitset[word])
        word += 1
    return 64 * word + nth_bit(bitset[word], rank)


@inline
def intersect(bitset: ndarray, other: ndarray) -> None:
    """Keeps the members of `other`. Both are whole vectors long."""
    for first in range(0, len(bitset), lanes(bitset)):
        store(bitset, first, load(bitset, first) & load(other, first))
