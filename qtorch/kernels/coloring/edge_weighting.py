"""Edge weighting over complete colorings, on adjacency lists.

It advances its state in place by about `budget` visits to a neighbor, stops early at a proper
coloring, and returns the fewest conflicting edges on the way.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.weights import FORBIDDEN, LANES, STEP_COST, cheapest, keep_in_range
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    get,
    load,
    put,
    store,
)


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
    keep_in_range(weights, 2**30)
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
        choice = cheapest(choices, 0, 2 * width, word >> 32)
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
