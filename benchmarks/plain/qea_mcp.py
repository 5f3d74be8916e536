"""Das and Khan's clique algorithm, one individual at a time."""

import math

import numpy as np
from numba import njit
from numpy import ndarray

from benchmarks.plain.common import make, new_state, uniform, update
from qtorch.graphs import Adjacency


def run(graph: Adjacency, population: int, generations: int) -> tuple[int, int]:
    return population * generations, _run(graph.matrix(), population, generations)


@njit
def _repair(adjacent: ndarray, x: ndarray, state: ndarray) -> None:
    for i in range(len(x)):
        if x[i]:
            for j in range(len(x)):
                if x[j] and i != j and not adjacent[i, j]:
                    if uniform(state) < 0.5:
                        x[i] = 0
                        break
                    x[j] = 0


@njit
def _improve(adjacent: ndarray, x: ndarray, members: ndarray, state: ndarray) -> int:
    size = 0
    for i in range(len(x)):
        if x[i]:
            members[size] = i
            size += 1
    position = int(uniform(state) * len(x))
    for start, end in ((position, len(x)), (0, position)):
        for i in range(start, end):
            joined = 0
            while joined < size and adjacent[members[joined], i]:
                joined += 1
            if joined == size:
                x[i], members[size] = 1, i
                size += 1
    return size


@njit
def _run(adjacent: ndarray, population: int, generations: int) -> int:
    size, state = len(adjacent), new_state(0)
    alpha = np.full((population, size), math.sqrt(0.5))
    beta = alpha.copy()
    x, kept = np.zeros(size, np.uint8), np.zeros((population, size), np.uint8)
    members, kept_size = np.empty(size, np.int64), np.zeros(population, np.int64)
    for _ in range(generations):
        for one in range(population):
            make(beta[one], x, state)
            _repair(adjacent, x, state)
            found = _improve(adjacent, x, members, state)
            if found >= kept_size[one]:
                kept[one], kept_size[one] = x, found
            elif uniform(state) < 0.65:
                update(alpha[one], beta[one], x, kept[one])
    return kept_size.max()
