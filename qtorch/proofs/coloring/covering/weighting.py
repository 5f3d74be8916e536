"""Vertex weights with a large sum and no heavy set: the dual of the fractional cover.

Primal-dual steps on the sets that matter at present come within a thousandth of the optimum long
before the simplex method ends. The weights are rounded, and every set is weighed in integers.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from qtorch.kernels.coloring.fractional_cover import descend
from qtorch.proofs.coloring.covering.sets import UNIT, IndependentSets, weigh
from qtorch.proofs.stepwise import Steps

STEPS, ROUNDS = 200, 48
# Of generated sets: how often exact search adds to them, the rounds between, and what it collects.
PRICINGS, ROUNDS_BETWEEN, NEARLY_TIGHT = 4, 12, int(0.95 * UNIT)
# For each vertex: the heaviest sets that a round works on, and those that are kept.
ACTIVE, KEPT = 3, 20


class Scale(NamedTuple):
    """No independent set weighs more than `limit`."""

    weights: np.ndarray
    limit: int

    @property
    def colors(self) -> int:
        return -(-int(self.weights.sum()) // self.limit)

    @property
    def fraction(self) -> float:
        return int(self.weights.sum()) / self.limit

    def least_class(self, k: int) -> int:
        """What each class of a coloring with `k` colors must weigh."""
        return int(self.weights.sum()) - (k - 1) * self.limit


class Weighting:
    """`shares`, float64 [sets], cover each vertex about once with the sets of `table`."""

    def __init__(self, table: np.ndarray, size: int) -> None:
        self.table, self._size = table, size
        self.shares = np.zeros(len(table))
        self.weights = np.append(np.full(size, UNIT // table.shape[1]), 0)
        self.loads = weigh(table, self.weights)

    def heaviest(self, per_vertex: int) -> np.ndarray:
        """The rows with a share, and the heaviest."""
        rank = max(len(self.loads) - per_vertex * self._size, 0)
        heavy = np.flatnonzero(self.loads >= np.partition(self.loads, rank)[rank])
        spread = heavy[:: max(len(heavy) // (per_vertex * self._size), 1)]  # in case many tie
        return np.union1d(spread, np.flatnonzero(self.shares))

    def extend(self, table: np.ndarray) -> Steps[None]:
        kept = self.heaviest(KEPT)
        both = np.concatenate([self.table[kept], table])
        first = np.unique(both.view(f"V{both[0].nbytes}").ravel(), return_index=True)[1]
        shares = np.append(self.shares[kept], np.zeros(len(table)))
        self.table, self.shares = both[first], shares[first]
        self.loads = weigh(self.table, self.weights)
        yield 200_000 + 600 * len(both)

    def improve(self) -> Steps[None]:
        active = self.heaviest(ACTIVE)
        real = self.table[active] < self._size
        starts = np.append(0, np.cumsum(real.sum(axis=1))).astype(np.uint32)
        members = self.table[active][real].view(np.uint16)
        shares, weights = self.shares[active], self.weights[:-1] / UNIT
        descend(starts, members, shares, weights, STEPS)
        self.shares[active] = shares
        self.weights = np.append(np.minimum(weights, 1) * UNIT, 0).astype(np.int64)
        self.loads = weigh(self.table, self.weights)
        yield 200_000 + STEPS * (len(members) + 5 * len(active)) + 4 * self.table.size

    def generate(self, sets: IndependentSets, rounds: int) -> Steps[None]:
        """Each round first adds what a local search makes of the sets that matter."""
        for turn in range(rounds):
            starts = self.table[self.heaviest(1)][turn % 2 :: 2] if turn else self.table
            yield from self.extend((yield from sets.improved(starts, self.weights)))
            yield from self.improve()


def weigh_listed(table: np.ndarray, size: int, offer: Callable[[Scale], None]) -> Steps[None]:
    """`table` has all the maximal independent sets."""
    weighting = Weighting(table, size)
    for _ in range(ROUNDS):
        yield from weighting.improve()
        offer(Scale(weighting.weights, max(int(weighting.loads.max()), 1)))


def weigh_generated(
    sets: IndependentSets, start: np.ndarray, offer: Callable[[Scale], None]
) -> Steps[None]:
    """`start` is a table that covers the vertices."""
    weighting = Weighting(start, sets.size)
    yield from weighting.generate(sets, ROUNDS - ROUNDS_BETWEEN)
    for _ in range(PRICINGS):
        yield from weighting.generate(sets, ROUNDS_BETWEEN)
        found, limit = yield from sets.heavier(
            weighting.weights, lambda: NEARLY_TIGHT, KEPT * sets.size
        )
        offer(Scale(weighting.weights, limit))
        yield from weighting.extend(sets.table_of(found))
