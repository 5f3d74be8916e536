"""Reductions, greedy sets and a bound for independent sets.

Vertex v's neighbors are `neighbors[offsets[v] : offsets[v + 1]]`, ascending.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import has
from qtorch.kernels.toolkit.jit import inline, kernel

OPEN, TAKEN, DROPPED = 0, 1, 2
# The rules cost the square of a vertex's degree, and seldom apply to a larger one.
LARGEST_DEGREE = 24


@inline
def adjacent(offsets: ndarray, neighbors: ndarray, vertex: int, other: int) -> bool:
    low, high = offsets[vertex], offsets[vertex + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if neighbors[middle] <= other else (low, middle)
    return neighbors[low] == other


@inline
def _sum_rounded_up(one: float, other: float) -> float:
    """Taking the larger of two positive numbers from their rounded sum is exact (Dekker)."""
    total = one + other
    return total * (1 + 2.0**-52) if total - max(one, other) < min(one, other) else total


@kernel
def reduce_independent(offsets: ndarray, neighbors: ndarray, weights: ndarray) -> ndarray:
    """Each vertex's fate. TAKEN vertices and a heaviest set of OPEN ones make a heaviest set.

    A vertex is taken if it weighs as much as its open neighbors. A neighbor that weighs no more
    than the vertex, and is adjacent to all its other open neighbors, is dropped.
    """
    size = len(weights)
    fate, waiting = np.zeros(size, np.int8), np.ones(size, np.bool_)
    degree, stack = np.empty(size, np.int64), np.arange(size)
    for vertex in range(size):
        degree[vertex] = offsets[vertex + 1] - offsets[vertex]
    around, height = np.empty(LARGEST_DEGREE, np.int64), size
    while height:
        height -= 1
        vertex = stack[height]
        waiting[vertex] = False
        if fate[vertex] != OPEN or degree[vertex] > LARGEST_DEGREE:
            continue
        count, rivals = 0, 0.0
        for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
            if fate[other] == OPEN:
                around[count], count = other, count + 1
                rivals = _sum_rounded_up(rivals, weights[other])
        if weights[vertex] >= rivals:
            fate[vertex] = TAKEN
        for other in around[:count]:
            dominated = weights[other] <= weights[vertex]
            for third in around[:count]:
                if dominated and third != other and fate[third] == OPEN:
                    dominated = adjacent(offsets, neighbors, other, third)
            if dominated or fate[vertex] == TAKEN:
                fate[other] = DROPPED
                for touched in neighbors[offsets[other] : offsets[other + 1]]:
                    degree[touched] -= 1
                    if fate[touched] == OPEN and not waiting[touched]:
                        stack[height], waiting[touched], height = touched, True, height + 1
    return fate


@kernel
def greedy_independent(offsets: ndarray, neighbors: ndarray, order: ndarray) -> ndarray:
    """bool [vertices]: takes each vertex of `order` that has no neighbor among those taken."""
    taken, blocked = np.zeros(len(order), np.bool_), np.zeros(len(order), np.bool_)
    for vertex in order:
        if not blocked[vertex]:
            taken[vertex] = True
            for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
                blocked[other] = True
    return taken


@kernel
def fit_in_order(clashes: ndarray, orders: ndarray) -> ndarray:
    """`greedy_independent` on a bit matrix, for `orders`: int64 [population, vertices]."""
    taken, blocked = np.zeros(orders.shape, np.bool_), np.empty(clashes.shape[1], np.int64)
    for one in range(len(orders)):
        blocked.fill(0)
        for vertex in orders[one]:
            if not has(blocked, vertex):
                taken[one, vertex] = True
                for word in range(len(blocked)):
                    blocked[word] |= clashes[vertex, word]
    return taken


@kernel
def cover_with_cliques(offsets: ndarray, neighbors: ndarray, order: ndarray) -> ndarray:
    """int64 [vertices]: each vertex of `order` joins the first clique it can, or starts one."""
    size = len(order)
    clique_of, sizes = np.full(size, size, np.int64), np.zeros(size + 1, np.int64)
    joined, count = np.zeros(size + 1, np.int64), 0
    for vertex in order:
        around, chosen = neighbors[offsets[vertex] : offsets[vertex + 1]], count
        for other in around:
            joined[clique_of[other]] += 1
            if joined[clique_of[other]] == sizes[clique_of[other]]:
                chosen = min(chosen, int(clique_of[other]))
        for other in around:
            joined[clique_of[other]] = 0
        clique_of[vertex], count = chosen, max(count, chosen + 1)
        sizes[chosen] += 1
    return clique_of
