"""TabuCol on a conflict table."""

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.coloring import conflict_table as moves
from qtorch.kernels.coloring.conflict_table import ConflictTable
from qtorch.kernels.coloring.tabu_rules import (
    NONE,
    OVERFLOW,
    tenure,
    top_of,
    with_wide_enough_counters,
)
from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, put


def tabu_search(
    graph: DeviceGraph, colors: Tensor, k: int, iterations: int, seeds: Tensor
) -> tuple[Tensor, Tensor, Tensor]:
    best = colors.numpy().copy()
    conflicts, made = outcomes = np.empty((2, len(best)), np.int64)
    keys = seeds.contiguous().numpy()

    def search(like: ndarray, pending: ndarray) -> None:
        _search_all(graph.bitsets, best, k, iterations, keys, like, pending, outcomes)

    with_wide_enough_counters(search, conflicts)
    return torch.from_numpy(best), torch.from_numpy(conflicts), torch.from_numpy(made)


@inline
def _walk(table: ConflictTable, colors: ndarray, seed: int, trail: ndarray) -> tuple[int, int, int]:
    """Returns the fewest conflicts, the iterations made, and how much of `trail` led there."""
    fewest = conflicts = moves.enter(table, colors)
    if conflicts == NONE:
        return OVERFLOW, 0, 0
    iteration = length = best_length = vertex = old = new = 0
    while iteration < len(trail) and conflicts:
        moves.lift_bans(table, iteration)
        change, active = moves.scan(table, vertex, old, new)
        if moves.is_full(table, new):
            return OVERFLOW, 0, 0
        old = new
        if change != top_of(table.cells):
            word = draw(seed, 2 * iteration + 1)
            vertex = moves.choose_vertex(table, change, draw(seed, 2 * iteration))
            old, new = get(colors, vertex), moves.choose_color(table, vertex, word)
            moves.move(table, vertex, old, new, iteration + 1 + tenure(active, word), iteration)
            put(colors, vertex, new)
            put(trail, length, vertex << 32 | new)
            length, conflicts = length + 1, conflicts + change
            if conflicts <= fewest:
                fewest, best_length = conflicts, length
        iteration += 1
    return fewest, iteration, best_length


@kernel
def _search(
    index: int,
    adjacent: ndarray,
    colorings: ndarray,
    k: int,
    iterations: int,
    seeds: ndarray,
    like: ndarray,
    pending: ndarray,
    outcomes: ndarray,
) -> None:
    one = pending[index]
    colors, seed = colorings[one], seeds[one]
    table, trail = moves.new_table(adjacent, k, seed, like), np.empty(iterations, np.int64)
    conflicts, made, length = _walk(table, colors.copy(), seed, trail)
    # Replaying the moves once is cheaper than copying the coloring at each equal best.
    for move in trail[:length]:
        colors[move >> 32] = move & 0xFFFFFFFF
    outcomes[0, one], outcomes[1, one] = conflicts, made


@threaded
def _search_all(
    adjacent: ndarray,
    colors: ndarray,
    k: int,
    iterations: int,
    seeds: ndarray,
    like: ndarray,
    pending: ndarray,
    outcomes: ndarray,
) -> None:
    for_each(
        len(pending), _search, (adjacent, colors, k, iterations, seeds, like, pending, outcomes)
    )
