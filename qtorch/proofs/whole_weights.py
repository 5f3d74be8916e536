"""Weights as whole numbers, so that no bound rests on how a sum is rounded."""

import math
from fractions import Fraction

import numpy as np

_MANTISSA_BITS = 53


class WholeWeights:
    """`counts`, int64 [vertices], are positive `weights` in multiples of `unit`, `most` at most.

    They are exact if they fit. Otherwise they are rounded up, which keeps every bound true.
    """

    def __init__(self, weights: np.ndarray, most: int) -> None:
        self._weights = weights
        fractions, exponents = np.frexp(weights if len(weights) else np.ones(1))
        mantissas = np.ldexp(fractions, _MANTISSA_BITS).astype(np.int64)
        last_bits = mantissas & -mantissas
        # Each weight is an odd number times a power of two. They share `odd` and 2**`finest`.
        odd = int(np.gcd.reduce(mantissas // last_bits))
        finest = int((exponents + np.frexp(last_bits)[1]).min()) - _MANTISSA_BITS - 1
        quotients = weights / odd
        power = max(finest, math.frexp(quotients.max(initial=0))[1] - most.bit_length() + 1)
        self.counts = np.ceil(np.ldexp(quotients, -power)).astype(np.int64).clip(min=1)
        self.unit = odd * Fraction(2) ** power
        self._largest = odd * int(self.counts.max(initial=0)) if power == finest else math.inf

    def add_up_in_floats(self, count: int) -> bool:
        """Whether no sum of up to `count` of the weights is rounded in double precision."""
        return count * self._largest < 2**_MANTISSA_BITS

    def weigh(self, vertices: np.ndarray) -> Fraction:
        return sum(map(Fraction, self._weights[vertices].tolist()), Fraction())

    def within(self, weight: float | Fraction) -> int:
        """A set whose counts add up to no more than this does not outweigh `weight`."""
        return math.floor(Fraction(weight) / self.unit)
