"""Edge weighting for independent sets (after Cai, Su, Luo and Sattar's NuMVC).

It works on adjacency lists of the clashes, so a sparse graph of any size will do. The set is always
heavier than the best independent one, and has clashes inside. The cheapest outsider joins, an end
of a random clash leaves, and the clashes that remain gain weight.

`costs[v]` is twice the weight of v's clashes with members. Its lowest bit says that a neighbor has
changed since v joined, without which v may not leave. Members have INSIDE added, so that one vector
minimum over all costs finds the cheapest outsider.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.clash_table import weight_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    equal,
    get,
    load,
    lowest_bit,
    minimum,
    put,
    smallest,
    splat,
    without_lowest,
)

NONE = -1
LANES = 16
INSIDE = 2**30
# With more vertices than this, or with weights, the cheapest outsider is that of a sample.
MOST_SCANNED, SAMPLE = 8192, 64
STEP_COST = 40


class _Walk(NamedTuple):
    offsets: ndarray
    neighbors: ndarray
    twins: ndarray  # each arc's reverse; a clash is listed as the lower of its two arcs
    penalties: ndarray  # for each arc
    ages: ndarray  # the step at which each vertex last changed sides
    costs: ndarray
    inner: ndarray  # the clashes inside the set


@inline
def _join(walk: _Walk, vertex: int, count: int) -> int:
    costs = walk.costs
    for arc in range(get(walk.offsets, vertex), get(walk.offsets, vertex + 1)):
        other = get(walk.neighbors, arc)
        cost = get(costs, other)
        put(costs, other, cost + get(walk.penalties, arc) | 1)
        if cost >= INSIDE:
            put(walk.inner, count, min(arc, get(walk.twins, arc)))
            count += 1
    put(costs, vertex, get(costs, vertex) + INSIDE & ~1)
    return count


@inline
def _leave(walk: _Walk, vertex: int, count: int) -> int:
    costs, kept = walk.costs, 0
    for arc in range(get(walk.offsets, vertex), get(walk.offsets, vertex + 1)):
        other = get(walk.neighbors, arc)
        put(costs, other, get(costs, other) - get(walk.penalties, arc) | 1)
    put(costs, vertex, get(costs, vertex) - INSIDE | 1)
    for index in range(count):
        arc = get(walk.inner, index)
        put(walk.inner, kept, arc)
        kept += get(walk.neighbors, arc) != vertex and _tail(walk, arc) != vertex
    return kept


@inline
def _tail(walk: _Walk, arc: int) -> int:
    return get(walk.neighbors, get(walk.twins, arc))


@inline
def _cheapest(walk: _Walk, barred: int) -> int:
    """The oldest of the cheapest outsiders other than `barred`, or NONE."""
    costs, kept = walk.costs, get(walk.costs, barred)
    put(costs, barred, INSIDE)
    lowest = load(costs, 0)
    for first in range(LANES, len(costs), LANES):
        lowest = minimum(lowest, load(costs, first))
    cost, best, best_age = smallest(lowest), NONE, 2**62
    for first in range(0, len(costs) if cost < INSIDE else 0, LANES):
        ties = equal(load(costs, first), splat(costs, cost))
        while ties:
            vertex, ties = first + lowest_bit(ties), without_lowest(ties)
            if get(walk.ages, vertex) < best_age:
                best, best_age = vertex, get(walk.ages, vertex)
    put(costs, barred, kept)
    return best


@inline
def _cheapest_sampled(walk: _Walk, weights: ndarray, barred: int, word: int) -> int:
    best, best_price = NONE, (np.inf, 0)
    for trial in range(SAMPLE):
        vertex = below(draw(word, trial), len(walk.ages))
        if get(walk.costs, vertex) < INSIDE and vertex != barred:
            price = (get(walk.costs, vertex) >> 1) / weight_of(weights, vertex), walk.ages[vertex]
            if price < best_price:
                best, best_price = vertex, price
    return best


@inline
def _worse_end(walk: _Walk, weights: ndarray, arc: int) -> int:
    one, other = get(walk.neighbors, arc), _tail(walk, arc)
    one_cost, other_cost = get(walk.costs, one) - INSIDE, get(walk.costs, other) - INSIDE
    if (one_cost ^ other_cost) & 1:
        return one if one_cost & 1 else other
    lead = one_cost * weight_of(weights, other) - other_cost * weight_of(weights, one)
    return one if lead > 0 or (lead == 0 and walk.ages[one] < walk.ages[other]) else other


@inline
def _penalize(walk: _Walk, count: int) -> None:
    for index in range(count):
        arc = get(walk.inner, index)
        for side in (arc, get(walk.twins, arc)):
            put(walk.penalties, side, get(walk.penalties, side) + 2)
            end = get(walk.neighbors, side)
            put(walk.costs, end, get(walk.costs, end) + 2)


@inline
def _forget(penalties: ndarray, size: int) -> None:
    """Scales the penalties down when their mean passes half the vertices, as NuMVC does."""
    total = 0
    for penalty in penalties:
        total += penalty
    if total > min(size * len(penalties), 2 * len(penalties) + INSIDE // 2):
        for arc in range(len(penalties)):
            penalties[arc] = 2 * max(penalties[arc] * 3 // 20, 1)


@kernel
def _search(
    one: int,
    lists: tuple[ndarray, ndarray, ndarray],
    weights: ndarray,
    state: tuple[ndarray, ndarray, ndarray, ndarray],
    floor: float,
    budget: int,
    seeds: ndarray,
    outcomes: ndarray,
) -> None:
    members, best, penalties, ages = state[0][one], state[1][one], state[2][one], state[3][one]
    size, seed = len(members), seeds[one]
    _forget(penalties, size)
    costs = aligned_zeros(-(-size // LANES) * LANES, penalties)
    costs[:size], costs[size:] = 1, INSIDE
    walk = _Walk(*lists, penalties, ages, costs, np.empty(len(penalties) // 2, np.int32))
    count, weight, step = 0, 0.0, 0
    for vertex in range(size):
        step = max(step, ages[vertex])
        if members[vertex]:
            count, weight = _join(walk, vertex, count), weight + weight_of(weights, vertex)
    # Each change is noted once, so that a new best costs no pass over all vertices.
    changed, changes, noted_from = np.arange(size), size, NONE
    scans, left, fewest = size <= MOST_SCANNED and not len(weights), 0, len(penalties)

    while budget > 0:
        step += 1
        word = draw(seed, step)
        if weight > floor:
            fewest = min(fewest, count)
        if count == 0 and weight > floor:
            for vertex in changed[:changes]:
                best[vertex] = costs[vertex] >= INSIDE
            floor, changes, noted_from = weight, 0, step
        vertex = _worse_end(walk, weights, walk.inner[below(word, count)]) if count else NONE
        if vertex != NONE and weight - weight_of(weights, vertex) > floor:
            count, left = _leave(walk, vertex, count), vertex
            weight -= weight_of(weights, vertex)
            _penalize(walk, count)
        else:
            vertex = (
                _cheapest(walk, left) if scans else _cheapest_sampled(walk, weights, left, word)
            )
            budget -= len(costs) // LANES if scans else 4 * SAMPLE
            if vertex == NONE:
                left = below(word, size)
                continue
            count, weight = _join(walk, vertex, count), weight + weight_of(weights, vertex)
        if ages[vertex] < noted_from:
            changed[changes], changes = vertex, changes + 1
        ages[vertex] = step
        budget -= walk.offsets[vertex + 1] - walk.offsets[vertex] + 4 * count + STEP_COST
    for vertex in range(size):
        members[vertex] = costs[vertex] >= INSIDE
    outcomes[one] = fewest


@threaded
def weigh_clashes(
    lists: tuple[ndarray, ndarray, ndarray],
    weights: ndarray,
    members: ndarray,
    best: ndarray,
    penalties: ndarray,
    ages: ndarray,
    floor: float,
    budget: int,
    seeds: ndarray,
    fewest: ndarray,
) -> None:
    """Advances each individual by about `budget` visits to a neighbor.

    `lists` are the clashes' offsets, neighbors and twin arcs. `members` is bool and `ages` is
    int64, both [population, vertices], and `penalties` is even int32 [population, arcs]. An
    independent set heavier than `floor` goes into `best`, like `members`. `fewest`, int64
    [population], gets the least number of clashes in a set that is heavier.
    """
    state = members, best, penalties, ages
    for_each(len(members), _search, (lists, weights, state, floor, budget, seeds, fewest))
