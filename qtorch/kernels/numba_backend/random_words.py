"""Fills a tensor with random words."""

from numba import prange
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.numba_backend.draws import draw
from qtorch.kernels.numba_backend.jit import inline, kernel, threaded

BLOCK = 2048


def fill_random(words: Tensor, seed: int) -> None:
    flat = words.numpy().reshape(-1)
    (_fill_blocks if len(flat) > BLOCK else _fill)(flat, seed)


@inline
def _fill_block(block: ndarray, seed: int, first_index: int) -> None:
    for index in range(len(block)):
        block[index] = draw(seed, first_index + index)


@kernel
def _fill(words: ndarray, seed: int) -> None:
    _fill_block(words, seed, 0)


@threaded
def _fill_blocks(words: ndarray, seed: int) -> None:
    for block in prange((len(words) + BLOCK - 1) // BLOCK):
        start = block * BLOCK
        _fill_block(words[start : start + BLOCK], seed, start)
