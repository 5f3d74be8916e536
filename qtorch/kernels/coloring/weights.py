"""What the searches that escape local optima by raising weights share. Costs are int32."""

from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import nth_bit
from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    load,
    minimum,
    smallest,
    splat,
)

LANES = 16
FORBIDDEN = 2**31 - 1
# What a step costs beside its visits, in visits.
STEP_COST = 50


@inline
def cheapest(costs: ndarray, start: int, end: int, word: int) -> int:
    """The place of a random lowest one of `costs[start:end]`, a whole number of vectors."""
    lowest = load(costs, start)
    for first in range(start + LANES, end, LANES):
        lowest = minimum(lowest, load(costs, first))
    lowest, ties = splat(costs, smallest(lowest)), 0
    for first in range(start, end, LANES):
        ties += count_bits(equal(load(costs, first), lowest))
    rank, first = below(word, ties), start
    while rank >= count_bits(equal(load(costs, first), lowest)):
        rank, first = rank - count_bits(equal(load(costs, first), lowest)), first + LANES
    return first + nth_bit(equal(load(costs, first), lowest), rank)


@inline
def keep_in_range(weights: ndarray, limit: int) -> None:
    """Halves the weights if their sum is past `limit`, or nears the range that a cost can have."""
    total = 0
    for weight in weights:
        total += weight
    if total > min(limit, 2**30):
        for index in range(len(weights)):
            weights[index] = (weights[index] + 1) >> 1
