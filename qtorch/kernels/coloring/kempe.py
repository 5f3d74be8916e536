"""Evens out the class sizes of a proper coloring by swapping Kempe chains.

A chain is a connected part of the subgraph on two colors. Exchanging the two colors within it
leaves the coloring proper, and it is done unless that makes the two classes less even.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import kernel


@kernel
def even_out(
    offsets: ndarray,
    neighbors: ndarray,
    colors: ndarray,
    sizes: ndarray,
    list_of: ndarray,
    permitted: ndarray,
    budget: int,
) -> None:
    """Changes `colors`, int64 [vertices], and their `sizes`, in about `budget` visits.

    Vertex v may take color c if `permitted[list_of[v], c]`. No class becomes empty.
    """
    size, k = len(colors), len(sizes)
    chain, seen_in = np.empty(size, np.int64), np.zeros(size, np.int64)
    low, high, uneven, trial = size // k, -(-size // k), 0, 0
    for count in sizes:
        uneven += not low <= count <= high
    while uneven and budget > 0:
        trial, budget = trial + 1, budget - 16
        word = draw(0, trial)
        chain[0], other = below(word, size), below(word >> 32, k)
        own = colors[chain[0]]
        if sizes[own] < sizes[other] or own == other:
            continue
        seen_in[chain[0]], length, done, shift = trial, 1, 0, 0
        # Long chains cost much and seldom help, so only a few trials follow them to their end.
        longest = 8 * (trial & -trial)
        while done < length <= longest:
            vertex = chain[done]
            opposite = own + other - colors[vertex]
            if not permitted[list_of[vertex], opposite]:
                break
            done, shift = done + 1, shift + (1 if opposite == other else -1)
            budget -= offsets[vertex + 1] - offsets[vertex]
            for neighbor in neighbors[offsets[vertex] : offsets[vertex + 1]]:
                if colors[neighbor] == opposite and seen_in[neighbor] != trial:
                    chain[length], seen_in[neighbor], length = neighbor, trial, length + 1
        if done == length and 0 <= shift <= sizes[own] - sizes[other]:
            for vertex in chain[:length]:
                colors[vertex] = own + other - colors[vertex]
            for color, change in ((own, -shift), (other, shift)):
                uneven -= not low <= sizes[color] <= high
                sizes[color] += change
                uneven += not low <= sizes[color] <= high
