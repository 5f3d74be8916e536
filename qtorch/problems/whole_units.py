"""Fractional weights and loads as whole numbers, which a search can add without error."""

import math
from typing import NamedTuple

import numpy as np

_MOST_DECIMALS = 12


class Units(NamedTuple):
    """`scale` of them make one. Unless it `is_exact`, each number is rounded up to a whole one."""

    numbers: np.ndarray
    scale: float
    is_exact: bool


def whole_units(numbers: np.ndarray, most: int) -> Units:
    """From float64, none negative, to int64 that add up to about `most` at most."""
    total = float(numbers.sum())
    for scale in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
        if total * scale > most:
            break
        if np.array_equal((whole := np.rint(numbers * scale)) / scale, numbers):
            return Units(whole.astype(np.int64), scale, True)
    power = 2.0 ** min(math.floor(math.log2(most) - math.log2(total)), 1000)
    scaled = numbers * power
    whole = np.maximum(np.ceil(scaled), numbers > 0)
    return Units(whole.astype(np.int64), power, np.array_equal(whole, scaled))
