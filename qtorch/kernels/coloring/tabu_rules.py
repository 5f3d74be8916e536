"""What the tabu searches share: how long a ban lasts, and how wide their counters are."""

from collections.abc import Callable

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline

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
