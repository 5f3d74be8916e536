"""Chowdhury, Farhat and Khan's memetic algorithm on binary matrices, one pair at a time."""

import numpy as np
from numba import njit
from numpy import ndarray

from benchmarks.plain.common import fits, new_state, shuffle, uniform
from qtorch.graphs import Adjacency


def run(graph: Adjacency, populations: int, population: int, generations: int) -> tuple[int, int]:
    """One population takes all the steps, which keeps it in the cache."""
    steps = populations * generations
    improvement = 0.1 if graph.num_edges < 10 * graph.num_vertices else 0.25
    lists = graph.offsets, graph.neighbors
    return 2 * steps, _run(*lists, graph.max_degree + 1, population, steps, improvement)


@njit
def _free_row(
    offsets: ndarray,
    neighbors: ndarray,
    colors: ndarray,
    vertex: int,
    rows: ndarray,
    state: ndarray,
) -> int:
    """The first of `rows`, from a random one on, that `vertex` fits; or -1."""
    start = int(uniform(state) * len(rows))
    for step in range(len(rows)):
        row = rows[(start + step) % len(rows)]
        if row != colors[vertex] and fits(offsets, neighbors, colors, vertex, row):
            return row
    return -1


@njit
def _correct_and_improve(
    offsets: ndarray, neighbors: ndarray, x: ndarray, improves: bool, state: ndarray
) -> int:
    rows, size = x.shape
    colors, uses = np.full(size, -1), np.zeros(rows, np.int64)
    for row in range(rows):
        for vertex in range(size):
            if x[row, vertex]:
                if colors[vertex] >= 0:
                    if uniform(state) < 0.5:
                        x[row, vertex] = 0
                        continue
                    x[colors[vertex], vertex] = 0
                    uses[colors[vertex]] -= 1
                colors[vertex] = row
                uses[row] += 1
    used = np.flatnonzero(uses)
    for vertex in range(size):
        if colors[vertex] < 0:
            row = _free_row(offsets, neighbors, colors, vertex, used, state)
            if row < 0:
                unused = np.flatnonzero(uses == 0)
                row = unused[int(uniform(state) * len(unused))]
                used = np.append(used, row)
            colors[vertex], x[row, vertex] = row, 1
            uses[row] += 1
    if improves:
        shuffle(used, state)
        smallest = used[uses[used].argmin()]
        for vertex in range(size):
            if x[smallest, vertex]:
                row = _free_row(offsets, neighbors, colors, vertex, used, state)
                if row >= 0:
                    colors[vertex], x[row, vertex], x[smallest, vertex] = row, 1, 0
                    uses[smallest] -= 1
    return int(np.count_nonzero(uses))


@njit
def _same(first: ndarray, second: ndarray) -> bool:
    for index in range(len(first)):  # noqa: SIM110
        if first[index] != second[index]:
            return False
    return True


@njit
def _run(
    offsets: ndarray, neighbors: ndarray, rows: int, population: int, steps: int, improvement: float
) -> int:
    size, state = len(offsets) - 1, new_state(0)
    members, fitness = np.zeros((population, rows * size), np.uint8), np.empty(population, np.int64)
    for one in range(population):
        colors = np.full(size, -1)
        for vertex in range(size):
            colors[vertex] = _free_row(offsets, neighbors, colors, vertex, np.arange(rows), state)
            members[one, colors[vertex] * size + vertex] = 1
        fitness[one] = len(set(colors))
    children = np.empty((2, rows * size), np.uint8)
    for _ in range(steps):
        parents = int(uniform(state) * population), int(uniform(state) * population)
        cut = size * (1 + int(uniform(state) * (rows - 1))) if uniform(state) < 0.7 else 0
        for side in range(2):
            child, own, mate = children[side], members[parents[side]], members[parents[1 - side]]
            for index in range(cut):
                child[index] = mate[index]
            below_cut, own_below_cut = child[cut:], own[cut:]
            for index in range(len(below_cut)):
                below_cut[index] = own_below_cut[index]
        for side in range(2):
            child = children[side]
            improves = uniform(state) < improvement
            found = _correct_and_improve(
                offsets, neighbors, child.reshape(rows, size), improves, state
            )
            worst = fitness.argmax()
            if found < fitness[worst]:
                duplicate = False
                for member in members:
                    duplicate = duplicate or _same(member, child)
                if not duplicate:
                    members[worst], fitness[worst] = child, found
    return fitness.min()
