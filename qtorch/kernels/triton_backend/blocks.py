"""Steps that the kernels share. They work on block values alone, and touch no memory."""

import triton
import triton.language as tl

from qtorch.kernels.toolkit.splitmix import FIRST_MULTIPLIER, GOLDEN_GAMMA, SECOND_MULTIPLIER

_GAMMA = tl.constexpr(GOLDEN_GAMMA)
_FIRST, _SECOND = tl.constexpr(FIRST_MULTIPLIER), tl.constexpr(SECOND_MULTIPLIER)


@triton.jit
def draw(seed: tl.tensor, index: tl.tensor) -> tl.tensor:
    """The int64 random word `index` of `seed`. The masks take the shifted sign bits out again."""
    word = seed + tl.cast(index, tl.int64) * _GAMMA
    word = (word ^ (word >> 30 & 0x3FFFFFFFF)) * _FIRST
    word = (word ^ (word >> 27 & 0x1FFFFFFFFF)) * _SECOND
    return word ^ (word >> 31 & 0x1FFFFFFFF)


@triton.jit
def below(word: tl.tensor, count: tl.tensor) -> tl.tensor:
    low = word.to(tl.uint32).to(tl.int64)
    return (low * count >> 32).to(tl.int32)


@triton.jit
def at(values: tl.tensor, chosen: tl.tensor) -> tl.tensor:
    """The value in the one lane that is `chosen`, along the last axis."""
    return tl.sum(tl.where(chosen, values, 0), axis=-1)


@triton.jit
def any_of(choices: tl.tensor, word: tl.tensor) -> tl.tensor:
    """A random lane that is true in `choices`, along the last axis."""
    ones = choices.to(tl.int32)
    rank = below(word, tl.sum(ones, axis=-1, keep_dims=True))
    return tl.sum((tl.cumsum(ones, axis=-1) <= rank).to(tl.int32), axis=-1)


@triton.jit
def shuffled_places(
    seed: tl.tensor, first_index: tl.tensor, count: tl.tensor, lanes: tl.tensor
) -> tl.tensor:
    """Where the reference's shuffle puts each of the `lanes` below `count`; -1 for the others.

    Following the places instead of the order needs no look at another lane.
    """
    places, item = lanes * 0 - 1, 0
    while item < count:
        place = below(draw(seed, first_index + item), item + 1)
        places = tl.where(lanes == item, place, tl.where(places == place, item, places))
        item += 1
    return places
