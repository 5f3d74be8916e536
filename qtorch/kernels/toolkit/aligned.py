"""Arrays that start on a cache line. A vector that straddles two lines costs twice as much."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel


@kernel
def aligned_zeros(count: int, like: ndarray) -> ndarray:
    """`count` zeros of the element type of `like`."""
    room = np.zeros(count + 64 // like.itemsize, like.dtype)
    start = (-np.int64(room.ctypes.data) & 63) // like.itemsize
    return room[start : start + count]
