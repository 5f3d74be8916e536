"""Vertex weighting over a proper partial coloring, where neighbors are found through groups."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.groups.incidence import NONE, Incidence, gather
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import kernel

# The weight of a vertex that is never evicted.
IMMOVABLE = 2**60


@kernel
def evict(
    incidence: Incidence, colors: ndarray, weights: ndarray, k: int, moves: int, seed: int
) -> int:
    """A random uncolored vertex takes the color whose evicted neighbors weigh least; they gain.

    `colors` and `weights` are int64 [vertices]. Returns how many are uncolored after the `moves`.
    """
    size, count = len(colors), 0
    marks, around = np.zeros(size, np.int8), np.empty(size + 1, np.int32)
    uncolored, costs = np.empty(size + 1, np.int32), np.empty(k + 1, np.int64)
    for vertex in range(size):
        uncolored[count] = vertex
        count += colors[vertex] == NONE
    while count and moves:
        word, moves = draw(seed, moves), moves - 1
        place = below(word, count)
        neighbors = around[: gather(incidence, uncolored[place], marks, around)]
        costs[:] = 0
        for other in neighbors:
            costs[colors[other]] += weights[other]
        color = start = below(word >> 32, k)
        for rival in range(start + 1, start + k):
            rival -= k * (rival >= k)
            color = rival if costs[rival] < costs[color] else color
        if costs[color] < IMMOVABLE:
            colors[uncolored[place]], count = color, count - 1
            uncolored[place] = uncolored[count]
            for other in neighbors:
                if colors[other] == color:
                    colors[other], uncolored[count], count = NONE, other, count + 1
                    weights[other] += 1
    return count
