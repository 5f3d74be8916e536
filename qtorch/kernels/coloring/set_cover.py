"""Row weighting (after Gao, Yao, Weise and Li) to cover the vertices with k of some listed sets.

A step drops the chosen set that alone covers the least weight, and takes the best one that holds a
random uncovered vertex. The vertices that stay uncovered gain weight. `owners[v]` is the sum of the
places of the chosen sets that hold v, which names the set when there is only one.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, put

# A set that was dropped may not return for this many steps, and a new one may not leave.
TENURE = 3


class Family(NamedTuple):
    """Set s has `members[starts[s]:starts[s + 1]]`. The `holders` of a vertex are listed alike."""

    starts: ndarray
    members: ndarray
    holder_starts: ndarray
    holders: ndarray


class _Cover(NamedTuple):
    weights: ndarray
    counts: ndarray  # of the chosen sets that hold each vertex
    owners: ndarray
    losses: ndarray  # by place: the weight that only this set covers
    gains: ndarray  # by vertex: its weight if it is uncovered, and otherwise 0
    uncovered: ndarray


@inline
def _take(family: Family, cover: _Cover, chosen: int, place: int) -> None:
    for entry in range(get(family.starts, chosen), get(family.starts, chosen + 1)):
        vertex = get(family.members, entry)
        count, weight = get(cover.counts, vertex), get(cover.weights, vertex)
        if count == 0:
            cover.losses[place] += weight
        elif count == 1:
            cover.losses[get(cover.owners, vertex)] -= weight
        put(cover.gains, vertex, 0)
        put(cover.counts, vertex, count + 1)
        put(cover.owners, vertex, get(cover.owners, vertex) + place)


@inline
def _drop(family: Family, cover: _Cover, chosen: int, place: int, missing: int) -> int:
    """Takes and returns how many vertices are uncovered."""
    for entry in range(get(family.starts, chosen), get(family.starts, chosen + 1)):
        vertex = get(family.members, entry)
        count, weight = get(cover.counts, vertex) - 1, get(cover.weights, vertex)
        put(cover.counts, vertex, count)
        put(cover.owners, vertex, get(cover.owners, vertex) - place)
        if count == 0:
            put(cover.gains, vertex, weight)
            put(cover.uncovered, missing, vertex)
            missing += 1
        elif count == 1:
            cover.losses[get(cover.owners, vertex)] += weight
    cover.losses[place] = 0
    return missing


@inline
def _weigh_uncovered(cover: _Cover, listed: int) -> int:
    """Strikes the covered from the list, raises the others' weights, and returns their number."""
    missing = 0
    for index in range(listed):
        vertex = get(cover.uncovered, index)
        if get(cover.counts, vertex) == 0:
            put(cover.weights, vertex, get(cover.weights, vertex) + 1)
            put(cover.gains, vertex, get(cover.weights, vertex))
            put(cover.uncovered, missing, vertex)
            missing += 1
    return missing


@inline
def _least_missed(cover: _Cover, chosen: ndarray, ages: ndarray, step: int) -> int:
    """The place of the set to drop. Ties go to the oldest."""
    best, least = 0, (2**62, 0)
    for place in range(len(chosen)):
        age = get(ages, get(chosen, place))
        if (get(cover.losses, place), age) < least and age < step - 1:
            best, least = place, (get(cover.losses, place), age)
    return best


@inline
def _best_holder(
    family: Family, cover: _Cover, vertex: int, ages: ndarray, step: int
) -> tuple[int, int]:
    """The set to take, and the entries read. Ties go to the oldest."""
    first, end = get(family.holder_starts, vertex), get(family.holder_starts, vertex + 1)
    best, most, read = get(family.holders, first), (0, 0), 0
    for index in range(first, end):
        candidate, gain = get(family.holders, index), 0
        start, stop = get(family.starts, candidate), get(family.starts, candidate + 1)
        for entry in range(start, stop):
            gain += get(cover.gains, get(family.members, entry))
        age, read = get(ages, candidate), read + stop - start + 10
        if (gain, -age) > most and age < step - TENURE:
            best, most = candidate, (gain, -age)
    return best, read


@kernel
def _search(
    one: int,
    family: Family,
    state: tuple[ndarray, ndarray],
    budget: int,
    seeds: ndarray,
    fewest: ndarray,
) -> None:
    chosen, weights = state[0][one], state[1][one]
    size, ages = len(weights), np.full(len(family.starts) - 1, -2 * TENURE, np.int64)
    counts, owners = np.zeros(size, np.int64), np.zeros(size, np.int64)
    losses = np.zeros(len(chosen), np.int64)
    cover = _Cover(weights, counts, owners, losses, np.zeros(size, np.int64), np.arange(size))
    for place in range(len(chosen)):
        _take(family, cover, chosen[place], place)
    missing = least = _weigh_uncovered(cover, size)
    step = 0
    while missing and budget > 0:
        place = _least_missed(cover, chosen, ages, step)
        ages[chosen[place]], missing = step, _drop(family, cover, chosen[place], place, missing)
        vertex = cover.uncovered[below(draw(seeds[one], step), missing)]
        chosen[place], read = _best_holder(family, cover, vertex, ages, step)
        _take(family, cover, chosen[place], place)
        ages[chosen[place]], missing = step, _weigh_uncovered(cover, missing)
        step, least = step + 1, min(least, missing)
        budget -= read + 2 * (len(chosen) + missing) + 100
    fewest[one] = least


@threaded
def cover_with_sets(
    family: Family, chosen: ndarray, weights: ndarray, budget: int, seeds: ndarray, fewest: ndarray
) -> None:
    """Advances `chosen`, int64 [population, k], and `weights`, int64 [population, vertices].

    Each vertex must be in a set. An individual stops at a cover, or after about `budget` work.
    `fewest`, int64 [population], gets the fewest uncovered vertices on the way.
    """
    for_each(len(chosen), _search, (family, (chosen, weights), budget, seeds, fewest))
