"""Copying within a kernel. Assigning a slice may allocate, which an inlined part may not."""

from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline


@inline
def copy_into(source: ndarray, target: ndarray) -> None:
    for index in range(len(source)):
        target[index] = source[index]
