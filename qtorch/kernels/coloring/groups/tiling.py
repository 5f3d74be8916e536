"""Backtracking for a coloring with only as many colors as the largest group has members.

A group of that size is full: it must hold every color. So besides a vertex that has one color left,
a color that has one place left in a full group is forced. On a regular pattern that spreads from a
few right choices as a crystal grows.

`domains` has a bit for each color that a vertex may still take, and `places[group, color]` counts
the members that may take it. The trail lists each color that a vertex has lost. It is also the
queue: its entries from `DONE` to `TOP` have left `domains`, but are still counted in `places`.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.coloring.groups.incidence import NONE, Incidence, span
from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import count_bits, get, lowest_bit, without_lowest

MOST_COLORS = 63
DONE, TOP, WORK = 0, 1, 2
# Added to a color in the trail whose loss left its vertex with one.
SETTLES = 64
# A choice is made among this many vertices, from the first of the order that is not settled.
WINDOW = 256
# Backtracking may take this many times the work of what it has settled.
PATIENCE = 2
# The work of each attempt beyond that: about a tenth of a second in all.
ATTEMPTS = tuple(int(50_000 * 1.5**attempt) for attempt in range(8))


class Board(NamedTuple):
    domains: ndarray
    places: ndarray
    trail_vertices: ndarray
    trail_colors: ndarray
    counters: ndarray


def tile(incidence: Incidence, order: ndarray, seed: int) -> ndarray | None:
    """int64 [vertices], or None. It grows along `order`."""
    sizes = np.diff(incidence.offsets)
    size, k = len(order), int(sizes.max())
    board = Board(
        np.full(size, (1 << k) - 1),
        sizes.astype(np.int8).repeat(k).reshape(-1, k),
        np.empty(size * k, np.int32),
        np.empty(size * k, np.int8),
        np.zeros(3, np.int64),
    )
    failures, one_pass = np.ones(size, np.int64), int((sizes**2).sum())
    for work in ATTEMPTS:
        until = int(board.counters[WORK]) + work
        if _attempt(incidence, board, order, failures, seed, until):
            return np.bitwise_count(board.domains - 1).astype(np.int64)
        # An attempt that ends early has tried everything.
        if not until <= board.counters[WORK] < sum(ATTEMPTS) + PATIENCE * one_pass:
            break
    return None


@inline
def _remove(board: Board, vertex: int, colors: int) -> bool:
    """Whether the vertex has a color left. If it would have none, it loses none."""
    lost, left = board.domains[vertex] & colors, board.domains[vertex] & ~colors
    if not (lost and left):
        return left != 0
    board.domains[vertex], top = left, board.counters[TOP]
    while lost:
        board.trail_vertices[top], board.trail_colors[top] = vertex, lowest_bit(lost)
        lost, top = without_lowest(lost), top + 1
    if not without_lowest(left):
        board.trail_colors[top - 1] += SETTLES
    board.counters[TOP] = top
    return True


@inline
def _clear_around(incidence: Incidence, board: Board, vertex: int) -> bool:
    color = board.domains[vertex]
    for link in span(incidence.starts, vertex):
        group = get(incidence.groups, link)
        for place in span(incidence.offsets, group):
            other = get(incidence.members, place)
            is_rival = board.domains[other] & color != 0 and other != vertex
            if is_rival and not _remove(board, other, color):
                return False
    return True


@inline
def _force(incidence: Incidence, board: Board, group: int, color: int) -> bool:
    for place in span(incidence.offsets, group):
        vertex = get(incidence.members, place)
        if board.domains[vertex] >> color & 1:
            return _remove(board, vertex, ~(1 << color))
    return False


@inline
def _propagate(incidence: Incidence, board: Board) -> bool:
    """Whether it ends without a contradiction."""
    k, holds = board.places.shape[1], True
    while holds and board.counters[DONE] < board.counters[TOP]:
        done = board.counters[DONE]
        vertex, color = board.trail_vertices[done], board.trail_colors[done] % SETTLES
        for link in span(incidence.starts, vertex):
            group = get(incidence.groups, link)
            board.places[group, color] -= 1
            if board.places[group, color] == 1 and len(span(incidence.offsets, group)) == k:
                holds &= _force(incidence, board, group, color)
        if holds and board.trail_colors[done] >= SETTLES:
            holds = _clear_around(incidence, board, vertex)
        board.counters[DONE] += 1
        board.counters[WORK] += len(span(incidence.starts, vertex)) + 1
    return holds


@inline
def _undo(incidence: Incidence, board: Board, mark: int) -> None:
    for entry in range(mark, board.counters[TOP]):
        vertex, color = board.trail_vertices[entry], board.trail_colors[entry] % SETTLES
        board.domains[vertex] |= 1 << color
        if entry < board.counters[DONE]:
            for link in span(incidence.starts, vertex):
                group = get(incidence.groups, link)
                board.places[group, color] += 1
    board.counters[DONE] = board.counters[TOP] = mark


@inline
def _tightest_color(incidence: Incidence, board: Board, vertex: int, word: int) -> int:
    """The one with the fewest places left in the vertex's groups, which packs it most closely."""
    colors, best, least = board.domains[vertex], NONE, 0
    while colors:
        color, places = lowest_bit(colors), 0
        for link in span(incidence.starts, vertex):
            group = get(incidence.groups, link)
            places += board.places[group, color]
        score = places << 16 | draw(word, color) & 0xFFFF
        if best == NONE or score < least:
            best, least = color, score
        colors = without_lowest(colors)
    return best


@inline
def _hardest_vertex(board: Board, candidates: ndarray, failures: ndarray) -> int:
    """The first with the fewest colors left for each time that a choice for it has failed."""
    best, least = NONE, np.inf
    for vertex in candidates:
        choices = count_bits(board.domains[vertex])
        if choices > 1 and choices < least * failures[vertex]:
            best, least = vertex, choices / failures[vertex]
    return best


@kernel
def _attempt(
    incidence: Incidence, board: Board, order: ndarray, failures: ndarray, seed: int, until: int
) -> bool:
    """Whether it settles every vertex before the work reaches `until`. If not, it undoes all.

    A vertex that is settled pays for its own share of the work, so a growing crystal goes on.
    """
    choices = np.empty((len(order), 4), np.int64)
    depth, first, furthest, holds = 0, 0, 0, True
    price = PATIENCE * (len(incidence.groups) // len(order) + 2)
    while board.counters[WORK] < until + price * furthest and (holds or depth):
        if holds:
            while first < len(order) and not without_lowest(board.domains[order[first]]):
                first += 1
            if first == len(order):
                return True
            vertex = _hardest_vertex(board, order[first : first + WINDOW], failures)
            color = _tightest_color(incidence, board, vertex, draw(seed, board.counters[WORK]))
            choices[depth] = vertex, color, board.counters[TOP], first
            depth, lost = depth + 1, ~(1 << color)
        else:
            depth -= 1
            vertex, color, mark, first = choices[depth]
            _undo(incidence, board, mark)
            lost = 1 << color
        holds = _remove(board, vertex, lost) and _propagate(incidence, board)
        if holds:
            furthest = max(furthest, board.counters[TOP])
        else:
            failures[vertex] += 1
        board.counters[WORK] += WINDOW
    _undo(incidence, board, 0)
    return False
