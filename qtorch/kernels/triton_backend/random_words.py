"""Fills a tensor with random words."""

import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import draw

WORDS_PER_PROGRAM = 1024


def fill_random(words: Tensor, seed: int) -> None:
    count, width = words.numel(), WORDS_PER_PROGRAM
    launching.launch(_fill, triton.cdiv(count, width), width, words, seed, count, WIDTH=width)


@triton.jit(do_not_specialize=["seed", "count"])
def _fill(words: tl.tensor, seed: tl.int64, count: tl.int64, WIDTH: tl.constexpr) -> None:
    index = tl.program_id(0).to(tl.int64) * WIDTH + tl.arange(0, WIDTH)
    tl.store(words + index, draw(seed, index), mask=index < count)
