"""TabuCol on a move table. A row holds each move's change in conflicts: counts less the own one."""

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.coloring import move_table as moves
from qtorch.kernels.coloring.move_table import NONE, OVERFLOW, MoveTable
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

    moves.with_wide_enough_counters(search, conflicts)
    return torch.from_numpy(best), torch.from_numpy(conflicts), torch.from_numpy(made)


@inline
def _update_conflicts(
    table: MoveTable, count: int, vertex: int, old: int, new: int, found: ndarray
) -> int:
    """Adjusts who is active, and their rows, for a move that the counts do not show yet."""
    for index in range(moves.neighbors_in_class(table, vertex, old, found)):
        other = get(found, index)
        if moves.count_of(table, other, old) == 1:
            count = moves.deactivate(table, count, other)
        else:
            moves.shift_row(table, other, 1)
    clashes = moves.neighbors_in_class(table, vertex, new, found)
    for index in range(clashes):
        other = get(found, index)
        if get(table.place, other) == NONE:
            count = moves.activate(table, count, other, -1)
        else:
            moves.shift_row(table, other, -1)
    if clashes == 0:
        return moves.deactivate(table, count, vertex)
    moves.shift_row(table, vertex, moves.count_of(table, vertex, old) - clashes)
    return count


@inline
def _walk(
    table: MoveTable, colors: ndarray, seed: int, trail: ndarray, found: ndarray
) -> tuple[int, int, int]:
    """Returns the fewest conflicts, the iterations made, and how much of `trail` led there."""
    count = conflicts = 0
    for vertex in range(len(colors)):
        moves.bar(table, vertex, colors[vertex])
        if not moves.add_to_class(table, vertex, colors[vertex]):
            return OVERFLOW, 0, 0
    for vertex in range(len(colors)):
        own = moves.count_of(table, vertex, colors[vertex])
        if own:
            count, conflicts = moves.activate(table, count, vertex, -own), conflicts + own
            moves.renew(table, count - 1)
    fewest = conflicts = conflicts // 2

    iteration = length = best_length = vertex = 0
    old = new = NONE
    while iteration < len(trail) and conflicts:
        moves.lift_bans(table, iteration)
        change = moves.scan(table, count, vertex, old, new)
        old = new = NONE
        if change != table.top:
            word = draw(seed, 2 * iteration + 1)
            vertex = moves.choose_vertex(table, count, change, draw(seed, 2 * iteration))
            old, new = get(colors, vertex), moves.choose_color(table, vertex, change, word)
            moves.lift_ban_at(table, vertex, old, iteration + 1 + moves.tenure(count, word))
            moves.bar(table, vertex, new)
            count = _update_conflicts(table, count, vertex, old, new, found)
            moves.remove_from_class(table, vertex, old)
            if not moves.add_to_class(table, vertex, new):
                return OVERFLOW, 0, 0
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
    table = moves.new_table(adjacent, k, len(colors) + 10, seed, like)
    trail, found = np.empty(iterations, np.int64), np.empty(len(colors), np.int32)
    conflicts, made, length = _walk(table, colors.copy(), seed, trail, found)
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
