"""What the tabu searches share: their counters, their bans, and how they break ties."""

from collections.abc import Callable

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import VECTOR_BITS, get, lanes

NONE = -1
OVERFLOW = -1


def with_wide_enough_counters(
    search: Callable[[ndarray, ndarray], None], outcomes: ndarray
) -> None:
    """Calls `search(like, pending)` with bytes, and again with int32 for those that overflowed.

    `search` sets `outcomes[pending]`, int64 [population], to OVERFLOW where that happened.
    """
    search(np.empty(0, np.int8), np.arange(len(outcomes)))
    if OVERFLOW in outcomes.tolist():
        search(np.empty(0, np.int32), np.flatnonzero(outcomes == OVERFLOW))


@inline
def tenure(active: int, word: int) -> int:
    """Galinier and Hao's rule, drawn from the high half of `word`."""
    return below(word >> 32, 10) + active * 3 // 5


@inline
def top_of(counters: ndarray) -> int:
    """The largest number of their type; a constant to the compiler."""
    return (1 << VECTOR_BITS // lanes(counters) - 1) - 1


@kernel
def new_wheel(longest_ban: int) -> ndarray:
    """int32 [a power of two], all NONE: a slot for each iteration at which a ban may end."""
    slots = 16
    while slots <= longest_ban + 1:
        slots *= 2
    return np.full(slots, NONE, np.int32)


@kernel
def new_salt(size: int, seed: int) -> ndarray:
    """int64 [size]: a random odd word for each vertex."""
    salt = np.empty(size, np.int64)
    for vertex in range(size):
        salt[vertex] = draw(seed, -1 - vertex) | 1
    return salt


@inline
def tie_key(salt: ndarray, vertex: int, word: int) -> int:
    """Of tied vertices, that with the largest key moves. The key's low half is the vertex."""
    return (get(salt, vertex) * (word | 1)) >> 32 << 32 | vertex
