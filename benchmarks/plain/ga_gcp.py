"""Marappan and Sethumadhavan's genetic algorithm, one run after another."""

import numpy as np
from numba import njit
from numpy import ndarray

from benchmarks.plain.common import new_state, uniform
from qtorch.graphs import Adjacency

POPULATION = 5


def run(graph: Adjacency, runs: int, k: int, generations: int) -> tuple[int, int]:
    """The value is the fewest conflicting edges."""
    return _run(graph.edges.astype(np.uint32), graph.num_vertices, runs, k, generations)


@njit
def _conflicts(edges: ndarray, genes: ndarray) -> int:
    count = 0
    for edge in range(len(edges)):
        count += genes[edges[edge, 0]] == genes[edges[edge, 1]]
    return count


@njit
def _shift(edges: ndarray, genes: ndarray, k: int, end: int, step: int) -> None:
    for edge in range(len(edges)):
        if genes[edges[edge, 0]] == genes[edges[edge, 1]]:
            genes[edges[edge, end]] = (genes[edges[edge, end]] + step) % k


@njit
def _run(edges: ndarray, size: int, runs: int, k: int, generations: int) -> tuple[int, int]:
    state, made, fewest = new_state(0), 0, len(edges)
    members, fitness = np.empty((POPULATION, size), np.int32), np.empty(POPULATION, np.int64)
    for _ in range(runs):
        for one in range(POPULATION):
            for vertex in range(size):
                members[one, vertex] = int(uniform(state) * k)
            fitness[one] = _conflicts(edges, members[one])
        for _ in range(generations):
            if fitness.min() == 0:
                break
            children = members[fitness.argsort()[:2]]
            crosses, mutates = uniform(state) < 0.7, uniform(state) < 0.7
            for side in range(2):
                if crosses:
                    _shift(edges, children[side], k, 1, 1)
                if mutates:
                    _shift(edges, children[side], k, 0, k - 1)
                found, worst = _conflicts(edges, children[side]), fitness.argmax()
                if found + side <= fitness[worst]:
                    members[worst], fitness[worst] = children[side], found
            made += 2
        fewest = min(fewest, fitness.min())
    return made, fewest
