"""Chambolle and Pock's primal-dual steps for the linear program that covers vertices with sets."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel

# A share moves this many times as readily as a weight would.
BALANCE = 4.0


@kernel
def descend(
    starts: ndarray, members: ndarray, shares: ndarray, weights: ndarray, steps: int
) -> None:
    """Moves `shares`, float64 [sets], and `weights`, float64 [vertices], to their steps' means.

    Set s is `members[starts[s] : starts[s + 1]]`. A set that weighs over 1 gains share, and a
    vertex whose sets' shares add up to less than 1 gains weight.
    """
    size, count = len(weights), len(shares)
    all_shares, all_weights = np.zeros(count), np.zeros(size)
    holders, covered = np.zeros(size), np.zeros(size)
    for vertex in members:
        holders[vertex] += 1
    for _ in range(steps):
        for each in range(count):
            excess, earlier = -1.0, shares[each]
            for place in range(starts[each], starts[each + 1]):
                excess += weights[members[place]]
            if excess > 0 or earlier > 0:
                share = max(earlier + BALANCE * excess / (starts[each + 1] - starts[each]), 0.0)
                shares[each] = share
                all_shares[each] += share
                for place in range(starts[each], starts[each + 1]):
                    covered[members[place]] += 2 * share - earlier
        for vertex in range(size):
            change = (1 - covered[vertex]) / (BALANCE * max(holders[vertex], 1.0))
            weights[vertex], covered[vertex] = max(weights[vertex] + change, 0.0), 0.0
            all_weights[vertex] += weights[vertex]
    for each in range(count):
        shares[each] = all_shares[each] / steps
    for vertex in range(size):
        weights[vertex] = all_weights[vertex] / steps
