"""Two searches that escape local optima by raising weights. CPU only, on adjacency lists.

Each advances its state in place by about `budget` visits to a neighbor, stops early at a proper
coloring, and returns the fewest faults (uncolored vertices, or conflicting edges) on the way.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.numba_backend.aligned import aligned_zeros
from qtorch.kernels.numba_backend.bitsets import nth_bit
from qtorch.kernels.numba_backend.draws import below, draw
from qtorch.kernels.numba_backend.jit import inline, kernel, threaded
from qtorch.kernels.numba_backend.sharing import for_each
from qtorch.kernels.numba_backend.vectors import (
    count_bits,
    equal,
    get,
    load,
    minimum,
    put,
    smallest,
    splat,
    store,
)

NONE = -1
LANES = 16
FORBIDDEN = 2**31 - 1
# What a step costs beside its visits, in visits.
STEP_COST = 50
# Growing weights cool a search down, which some graphs need and others get stuck by. So every
# second individual halves its vertex weights whenever their mean passes this.
FORGETFUL_MEAN = 500


@inline
def _cheapest(costs: ndarray, start: int, end: int, word: int) -> int:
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
def _keep_in_range(weights: ndarray, limit: int) -> None:
    """Halves the weights if their sum is past `limit`, or nears the range that a cost can have."""
    total = 0
    for weight in weights:
        total += weight
    if total > min(limit, 2**30):
        for index in range(len(weights)):
            weights[index] = (weights[index] + 1) >> 1


@kernel
def _weigh_vertices(
    one: int,
    offsets: ndarray,
    neighbors: ndarray,
    state: tuple[ndarray, ndarray],
    k: int,
    budget: int,
    seeds: ndarray,
    outcomes: ndarray,
) -> None:
    """A random uncolored vertex takes the color whose evicted neighbors weigh least; they gain."""
    colors, weights, seed = state[0][one], state[1][one], seeds[one]
    _keep_in_range(weights, FORGETFUL_MEAN * len(weights) if one % 2 else 2**30)
    # The first vector of `costs` is spare: its last lane takes the uncolored neighbors.
    end = LANES + -(-k // LANES) * LANES
    costs, blank = aligned_zeros(end, weights), aligned_zeros(end, weights)
    blank[LANES + k :] = FORBIDDEN
    uncolored, count = np.empty(len(colors), np.int32), 0
    for vertex in range(len(colors)):
        uncolored[count] = vertex
        count += colors[vertex] == NONE

    fewest = count
    while count and budget > 0:
        word = draw(seed, budget)
        place, count = below(word, count), count - 1
        vertex = get(uncolored, place)
        put(uncolored, place, get(uncolored, count))
        start, stop = get(offsets, vertex), get(offsets, vertex + 1)
        for first in range(0, end, LANES):
            store(costs, first, load(blank, first))
        for arc in range(start, stop):
            other = get(neighbors, arc)
            cell = LANES + get(colors, other)
            put(costs, cell, get(costs, cell) + get(weights, other))
        color = _cheapest(costs, LANES, end, word >> 32) - LANES
        unmet, arc = get(costs, LANES + color), start
        while unmet:
            other, arc = get(neighbors, arc), arc + 1
            if get(colors, other) == color:
                unmet -= get(weights, other)
                put(weights, other, get(weights, other) + 1)
                put(colors, other, NONE)
                put(uncolored, count, other)
                count += 1
        put(colors, vertex, color)
        fewest, budget = min(fewest, count), budget - (stop - start) - STEP_COST
    outcomes[one] = fewest


@kernel
def _weigh_edges(
    one: int,
    lists: tuple[ndarray, ndarray, ndarray],
    state: tuple[ndarray, ndarray],
    k: int,
    budget: int,
    seeds: ndarray,
    outcomes: ndarray,
) -> None:
    """An end of a random conflicting edge takes its cheapest other color; new conflicts gain.

    `weights` has an entry for each arc, and `twins` gives each arc's reverse. `costs[v, c]` is the
    weight of v's edges to color c. A conflicting edge is listed as the lower of its two arcs.
    """
    offsets, neighbors, twins = lists
    colors, weights, seed = state[0][one], state[1][one], seeds[one]
    _keep_in_range(weights, 2**30)
    width, count = -(-k // LANES) * LANES, 0
    costs, choices = aligned_zeros(len(colors) * width, weights), aligned_zeros(2 * width, weights)
    conflicts, place = np.empty(len(twins) // 2, np.int32), np.empty(len(twins), np.int32)
    for vertex in range(len(colors)):
        costs[vertex * width + k : (vertex + 1) * width] = FORBIDDEN
        for arc in range(offsets[vertex], offsets[vertex + 1]):
            color = get(colors, get(neighbors, arc))
            put(
                costs,
                vertex * width + color,
                get(costs, vertex * width + color) + get(weights, arc),
            )
            if color == colors[vertex] and arc < get(twins, arc):
                conflicts[count], place[arc] = arc, count
                count += 1

    fewest = count
    while count and budget > 0:
        word = draw(seed, budget)
        chosen = get(conflicts, below(word, count))
        ends = get(neighbors, chosen), get(neighbors, get(twins, chosen))
        old = get(colors, ends[0])
        for side in range(2):
            for first in range(0, width, LANES):
                store(choices, side * width + first, load(costs, ends[side] * width + first))
            put(choices, side * width + old, FORBIDDEN)
        choice = _cheapest(choices, 0, 2 * width, word >> 32)
        vertex, new = (ends[0], choice) if choice < width else (ends[1], choice - width)

        start, stop = get(offsets, vertex), get(offsets, vertex + 1)
        for arc in range(start, stop):
            other, weight = get(neighbors, arc), get(weights, arc)
            put(costs, other * width + old, get(costs, other * width + old) - weight)
            if get(colors, other) == old:
                count, hole = count - 1, get(place, min(arc, get(twins, arc)))
                put(conflicts, hole, get(conflicts, count))
                put(place, get(conflicts, count), hole)
            elif get(colors, other) == new:
                weight, twin = weight + 1, get(twins, arc)
                put(weights, arc, weight)
                put(weights, twin, weight)
                put(costs, vertex * width + new, get(costs, vertex * width + new) + 1)
                put(conflicts, count, min(arc, twin))
                put(place, min(arc, twin), count)
                count += 1
            put(costs, other * width + new, get(costs, other * width + new) + weight)
        put(colors, vertex, new)
        fewest, budget = min(fewest, count), budget - (stop - start) - STEP_COST
    outcomes[one] = fewest


@threaded
def weigh_vertices(
    offsets: ndarray,
    neighbors: ndarray,
    colors: ndarray,
    weights: ndarray,
    k: int,
    budget: int,
    seeds: ndarray,
    fewest: ndarray,
) -> None:
    """`colors`, proper with -1 for none, and `weights` are int32 [population, vertices]."""
    state = colors, weights
    for_each(len(colors), _weigh_vertices, (offsets, neighbors, state, k, budget, seeds, fewest))


@threaded
def weigh_edges(
    offsets: ndarray,
    neighbors: ndarray,
    twins: ndarray,
    colors: ndarray,
    weights: ndarray,
    k: int,
    budget: int,
    seeds: ndarray,
    fewest: ndarray,
) -> None:
    """`colors` is int32 [population, vertices] and `weights` int32 [population, arcs]; k >= 2."""
    lists, state = (offsets, neighbors, twins), (colors, weights)
    for_each(len(colors), _weigh_edges, (lists, state, k, budget, seeds, fewest))


@kernel
def twin_arcs(offsets: ndarray, neighbors: ndarray) -> ndarray:
    """int32 [arcs]: each arc's reverse, given that every vertex's neighbors ascend."""
    twins, unseen = np.empty(len(neighbors), np.int32), offsets.copy()
    for arc in range(len(neighbors)):
        twins[arc] = unseen[neighbors[arc]]
        unseen[neighbors[arc]] += 1
    return twins
