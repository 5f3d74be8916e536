"""Random numbers inside kernels: number `index` of a seed, with no state in between."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.splitmix import FIRST_MULTIPLIER, GOLDEN_GAMMA, SECOND_MULTIPLIER


@inline
def draw(seed: int, index: int) -> int:
    word = np.uint64(seed) + np.uint64(index) * np.uint64(GOLDEN_GAMMA)
    word = (word ^ (word >> np.uint64(30))) * np.uint64(FIRST_MULTIPLIER)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(SECOND_MULTIPLIER)
    return int(np.int64(word ^ (word >> np.uint64(31))))


@inline
def below(word: int, count: int) -> int:
    """Scales the low half of a random word to a number below `count`, which is under 2**31."""
    return ((word & 0xFFFFFFFF) * count) >> 32


@inline
def shuffle_into(order: ndarray, seed: int, first_index: int) -> None:
    """Fills `order` with a random permutation, using `len(order)` of the seed's numbers."""
    for item in range(len(order)):
        place = below(draw(seed, first_index + item), item + 1)
        order[item] = order[place]
        order[place] = item
