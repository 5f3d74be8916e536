"""Vertex weighting over proper partial colorings, on adjacency lists.

It advances its state in place by about `budget` visits to a neighbor, stops early at a proper
coloring, and returns the fewest uncolored vertices on the way.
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

NONE = -1
# Growing weights cool a search down, which some graphs need and others get stuck by. So every
# second individual halves its vertex weights whenever their mean passes this.
FORGETFUL_MEAN = 500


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
    keep_in_range(weights, FORGETFUL_MEAN * len(weights) if one % 2 else 2**30)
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
        color = cheapest(costs, LANES, end, word >> 32) - LANES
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
