"""Fills a tensor with random words."""

from numpy import ndarray
from torch import Tensor

from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each

BLOCK = 2048


def fill_random(words: Tensor, seed: int) -> None:
    _fill(words.numpy().reshape(-1), seed)


@kernel
def _fill_block(index: int, words: ndarray, seed: int) -> None:
    block = words[index * BLOCK : (index + 1) * BLOCK]
    for place in range(len(block)):
        block[place] = draw(seed, index * BLOCK + place)


@threaded
def _fill(words: ndarray, seed: int) -> None:
    if len(words) <= BLOCK:
        _fill_block(0, words, seed)
    else:
        for_each(-(-len(words) // BLOCK), _fill_block, (words, seed))
