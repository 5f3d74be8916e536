"""Das and Khan's coloring algorithm, one individual at a time."""

import math

import numpy as np
from numba import njit
from numpy import ndarray

from benchmarks.plain.common import make, new_state, shuffle, uniform, update
from qtorch.graphs import Adjacency


def run(graph: Adjacency, population: int, generations: int) -> tuple[int, int]:
    best = _run(graph.offsets, graph.neighbors, graph.max_degree + 1, population, generations)
    return population * generations, best


@njit
def _sort_by_uses(palette: ndarray, uses: ndarray) -> None:
    for done in range(1, len(palette)):
        color, place = palette[done], done
        while place and uses[palette[place - 1]] < uses[color]:
            palette[place] = palette[place - 1]
            place -= 1
        palette[place] = color


@njit(inline="always")
def _colorable(offsets: ndarray, neighbors: ndarray, row: ndarray, vertex: int) -> bool:
    for arc in range(offsets[vertex], offsets[vertex + 1]):  # noqa: SIM110
        if row[neighbors[arc]]:
            return False
    return True


@njit
def _repair(offsets: ndarray, neighbors: ndarray, x: ndarray, state: ndarray) -> int:
    rows, size = x.shape
    order, palette, colors = np.arange(size), np.arange(rows), np.full(size, -1)
    shuffle(order, state)
    shuffle(palette, state)
    uses = np.zeros(rows, np.int64)
    for row in range(rows):
        for column in range(size):
            uses[row] += x[row, column]
    _sort_by_uses(palette, uses)
    uses[:] = 0
    for vertex in order:
        for color in palette:
            if x[color, vertex]:
                if colors[vertex] < 0 and _colorable(offsets, neighbors, x[color], vertex):
                    colors[vertex] = color
                    uses[color] += 1
                else:
                    x[color, vertex] = 0
    for vertex in order:
        if colors[vertex] < 0:
            _sort_by_uses(palette, uses)
            for color in palette:
                if _colorable(offsets, neighbors, x[color], vertex):
                    colors[vertex], x[color, vertex] = color, 1
                    uses[color] += 1
                    break
    return int(np.count_nonzero(uses))


@njit
def _retire_colors(x: ndarray, b: ndarray) -> None:
    """The solver's default, which spares the repair much work here too."""
    for color in range(len(x)):
        if not b[color].any():
            x[color] = 0


@njit
def _run(offsets: ndarray, neighbors: ndarray, rows: int, population: int, generations: int) -> int:
    size, state = len(offsets) - 1, new_state(0)
    alpha = np.full((population, rows * size), math.sqrt(0.5))
    beta = alpha.copy()
    x, kept = np.zeros(rows * size, np.uint8), np.zeros((population, rows * size), np.uint8)
    kept_colors = np.full(population, rows + 1)
    for generation in range(generations):
        for one in range(population):
            make(beta[one], x, state)
            if generation:
                _retire_colors(x.reshape(rows, size), kept[one].reshape(rows, size))
            colors = _repair(offsets, neighbors, x.reshape(rows, size), state)
            if colors <= kept_colors[one]:
                kept[one], kept_colors[one] = x, colors
            elif uniform(state) < 0.7:
                update(alpha[one], beta[one], x, kept[one])
        if generation % 100 == 99:
            leader = kept_colors.argmin()
            for one in range(population):
                kept[one], kept_colors[one] = kept[leader], kept_colors[leader]
    return kept_colors.min()
