"""Simulated annealing of independent sets, by forcing one vertex in at a time.

A vertex's loss is the weight of its neighbors in the set less its own: what forcing it in would
cost. A member's has MEMBER added. A sweep compares the losses with random thresholds a vector at a
time, so that a refused move costs next to nothing, and an accepted one touches two steps' vertices.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import less, load, lowest_bit, prefetch, without_lowest

# No vertex and its neighbors together may weigh HEAVIEST_AROUND.
MEMBER, HEAVIEST_AROUND = 2**30, 2**28
IS_MEMBER = MEMBER // 2  # a loss above this is a member's
BLOCK, _LANES = 64, 16
_MOVE_VISITS = 8  # what a move costs beside its vertex's degree
# offsets: uint32 [vertices + 1]; neighbors: uint32 [arcs]; weights: int32 [vertices].
Lists = tuple[ndarray, ndarray, ndarray]


@inline
def force_in(graph: Lists, losses: ndarray, vertex: np.uint32, evicted: ndarray) -> int:
    """Returns its degree. Unsigned indices spare Numba's test for negative ones."""
    offsets, neighbors, weights = graph
    weight, count = weights[vertex], np.uint64(0)
    for arc in range(offsets[vertex], offsets[vertex + 1]):
        evicted[count] = other = neighbors[arc]
        count += np.uint64(losses[other] > IS_MEMBER)
        losses[other] += weight
    losses[vertex] += MEMBER
    for place in range(count):
        member = evicted[place]
        weight = weights[member]
        losses[member] -= MEMBER
        for arc in range(offsets[member], offsets[member + 1]):
            losses[neighbors[arc]] -= weight
    return int(np.int64(offsets[vertex + 1]) - np.int64(offsets[vertex]))


@inline
def willing_in(losses: ndarray, start: int, thresholds: ndarray, word: int) -> tuple[int, int]:
    """A mask of the block's vertices that pass their thresholds, and where those begin."""
    shift, willing = below(word, len(thresholds) - BLOCK), 0
    for lane in range(0, BLOCK, _LANES):
        willing |= less(load(losses, start + lane), load(thresholds, shift + lane)) << lane
    return willing, shift


@inline
def _fetch(graph: Lists, losses: ndarray, start: int, willing: int, step: int) -> None:
    """Asks for what the moves will read: each `step` needs what the one before has fetched."""
    offsets, neighbors, weights = graph
    while willing:
        vertex, willing = np.uint32(start + lowest_bit(willing)), without_lowest(willing)
        member = vertex
        for arc in range(offsets[vertex], offsets[vertex + 1]):
            other = neighbors[arc]
            if step == 0:
                prefetch(losses, other)
                prefetch(offsets, other)
            else:
                member = other if losses[other] > IS_MEMBER else member
        prefetch(weights, member)
        prefetch(neighbors, offsets[member])


@inline
def _sweep(
    one: int,
    graph: Lists,
    population: ndarray,
    thresholds: ndarray,
    span: tuple[int, int, bool],
    seeds: ndarray,
    scratch: ndarray,
    visits: ndarray,
) -> None:
    losses, evicted = population[one], scratch[one]
    first, end, fetches = span
    start, visited = first * BLOCK % len(losses), 0
    for block in range(first, end):
        for step in range(2 * fetches):
            ahead = 2 - step
            later = start + ahead * BLOCK
            if later < len(losses):
                likely, _ = willing_in(losses, later, thresholds, draw(seeds[one], block + ahead))
                _fetch(graph, losses, later, likely, step)
        willing, shift = willing_in(losses, start, thresholds, draw(seeds[one], block))
        while willing:
            lane, willing = lowest_bit(willing), without_lowest(willing)
            vertex = np.uint32(start + lane)
            if losses[vertex] < thresholds[shift + lane]:
                visited += _MOVE_VISITS + force_in(graph, losses, vertex, evicted)
        start = start + BLOCK if start + BLOCK < len(losses) else 0
    visits[one] = visited


@threaded
def sweep(
    graph: Lists,
    losses: ndarray,
    thresholds: ndarray,
    span: tuple[int, int, bool],
    seeds: ndarray,
    scratch: ndarray,
    visits: ndarray,
) -> None:
    """Offers the vertices of the blocks in `span`, which count on from sweep to sweep.

    Its third entry says whether to fetch ahead, which changes the speed only.
    `losses` is int32 [population, whole blocks], with MEMBER beyond the last vertex. `scratch` is
    uint32 [population, more than any degree]. `visits`, int64 [population], gets the work.
    """
    for_each(len(losses), _sweep, (graph, losses, thresholds, span, seeds, scratch, visits))
