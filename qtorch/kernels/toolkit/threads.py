"""The threads that torch and the compiled kernels use."""

from collections.abc import Iterator
from contextlib import contextmanager

import numba
import torch


@contextmanager
def limited_threads(count: int) -> Iterator[None]:
    """Gives torch and Numba `count` threads, and puts the caller's settings back afterward."""
    before = torch.get_num_threads(), numba.get_num_threads()
    numba.set_num_threads(count)
    torch.set_num_threads(count)
    try:
        yield
    finally:
        numba.set_num_threads(before[1])
        torch.set_num_threads(before[0])
