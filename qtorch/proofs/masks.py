"""Small graphs in plain Python, which needs no compiling. A set of vertices is an integer."""

from collections.abc import Iterator

import numpy as np

from qtorch.proofs.stepwise import Steps

MOST_VERTICES = 64
# The work of one node of a search.
NODE = 4000


def masks_of(matrix: np.ndarray) -> list[int]:
    """Each vertex's neighbors, from bool [vertices, vertices] with at most MOST_VERTICES."""
    return (matrix @ (np.uint64(1) << np.arange(len(matrix), dtype=np.uint64))).tolist()


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def largest_clique(neighbors: list[int], among: int) -> Steps[list[int]]:
    """Branch and bound, in which a greedy coloring of the candidates bounds their cliques."""
    best: list[int] = []

    def grow(clique: list[int], candidates: int) -> Steps[None]:
        nonlocal best
        if len(clique) > len(best):
            best = clique
        yield NODE
        for vertex, color in reversed(_greedy_classes(neighbors, candidates)):
            if len(clique) + color <= len(best):
                return
            yield from grow([*clique, vertex], candidates & neighbors[vertex])
            candidates ^= 1 << vertex

    yield from grow([], among)
    return best


def _greedy_classes(neighbors: list[int], uncolored: int) -> list[tuple[int, int]]:
    """The vertices with their colors, which count from 1 and never fall."""
    colored, color = [], 0
    while uncolored:
        free, color = uncolored, color + 1
        while free:
            lowest = free & -free
            colored.append((vertex := lowest.bit_length() - 1, color))
            uncolored ^= lowest
            free &= ~(neighbors[vertex] | lowest)
    return colored
