"""Sets of vertices as int64 [words]: bit v % 64 of word v // 64 marks vertex v."""

from numpy import ndarray

from qtorch.kernels.numba_backend.jit import inline
from qtorch.kernels.numba_backend.vectors import load, splat, unequal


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
