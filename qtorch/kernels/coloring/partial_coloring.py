"""PartialCol (Blöchliger and Zufferey): tabu search over proper partial colorings.

The uncolored vertices are active, and a row of the move table says how many each color evicts.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring import move_table as moves
from qtorch.kernels.coloring.move_table import MoveTable
from qtorch.kernels.coloring.tabu_rules import NONE, OVERFLOW, tenure, with_wide_enough_counters
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, put

# Bans grow longer while the number uncolored hardly moves within a window, and shrink otherwise.
WINDOW, FLAT, LONGEST_RISE, LONGEST_EXTRA = 1024, 2, 30, 1000


def partial_search(
    adjacent: ndarray, colors: ndarray, extra: ndarray, k: int, iterations: int, seeds: ndarray
) -> ndarray:
    """Advances `colors`, int32 [population, vertices], and the `extra` tenures, int64 [population].

    Returns the fewest uncolored vertices that each individual had on the way.
    """
    fewest = np.empty(len(colors), np.int64)

    def search(like: ndarray, pending: ndarray) -> None:
        _search_all(adjacent, colors, extra, k, iterations, seeds, like, pending, fewest)

    with_wide_enough_counters(search, fewest)
    return fewest


@inline
def _evict(table: MoveTable, count: int, vertex: int, color: int) -> int:
    for index in range(count):
        other = get(table.active, index)
        cell = other * table.width + color
        is_neighbor = get(table.adjacent, vertex * table.words + (other >> 6)) >> (other & 63) & 1
        put(table.rows, cell, get(table.rows, cell) - is_neighbor)
        moves.note_entry(table, index, cell)
    moves.remove_from_class(table, vertex, color)
    moves.bar(table, vertex, color)
    return moves.activate(table, count, vertex)


@inline
def _walk(
    table: MoveTable, colors: ndarray, extra: int, iterations: int, seed: int, found: ndarray
) -> tuple[int, int]:
    count = 0
    for vertex in range(len(colors)):
        if colors[vertex] != NONE and not moves.add_to_class(table, vertex, colors[vertex]):
            return OVERFLOW, extra
    for vertex in range(len(colors)):
        if colors[vertex] == NONE:
            count = moves.activate(table, count, vertex)
            moves.renew(table, count - 1)

    fewest = low = high = count
    vertex, color = 0, NONE
    for iteration in range(iterations):
        if count == 0:
            break
        moves.lift_bans(table, iteration)
        evicted = moves.scan(table, count, vertex, color)
        word, color = draw(seed, 2 * iteration + 1), NONE
        if evicted != table.top:
            vertex = moves.choose_vertex(table, count, evicted, draw(seed, 2 * iteration))
            color = moves.choose_color(table, vertex, evicted, word)
            free_from = iteration + 1 + extra + tenure(count, word)
            count = moves.deactivate(table, count, vertex)
            for index in range(moves.neighbors_in_class(table, vertex, color, found)):
                count = _evict(table, count, get(found, index), color)
                moves.lift_ban_at(table, get(found, index), color, free_from)
                put(colors, get(found, index), NONE)
            put(colors, vertex, color)
            if not moves.add_to_class(table, vertex, color):
                return OVERFLOW, extra
        fewest, low, high = min(fewest, count), min(low, count), max(high, count)
        if iteration % WINDOW == WINDOW - 1:
            extra += below(word, LONGEST_RISE) if high - low <= FLAT else -1
            extra, low, high = min(max(extra, 0), LONGEST_EXTRA), count, count
    return fewest, extra


@kernel
def _search(
    index: int,
    adjacent: ndarray,
    colorings: ndarray,
    extra: ndarray,
    k: int,
    iterations: int,
    seeds: ndarray,
    like: ndarray,
    pending: ndarray,
    fewest: ndarray,
) -> None:
    one = pending[index]
    colors, seed = colorings[one], seeds[one]
    table = moves.new_table(adjacent, k, len(colors) + 10 + LONGEST_EXTRA, seed, like)
    walked, found = colors.copy(), np.empty(len(colors), np.int32)
    fewest[one], next_extra = _walk(table, walked, extra[one], iterations, seed, found)
    if fewest[one] != OVERFLOW:
        extra[one] = next_extra
        for vertex in range(len(colors)):
            colors[vertex] = walked[vertex]


@threaded
def _search_all(
    adjacent: ndarray,
    colors: ndarray,
    extra: ndarray,
    k: int,
    iterations: int,
    seeds: ndarray,
    like: ndarray,
    pending: ndarray,
    fewest: ndarray,
) -> None:
    for_each(
        len(pending),
        _search,
        (adjacent, colors, extra, k, iterations, seeds, like, pending, fewest),
    )
