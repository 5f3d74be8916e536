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
from qtorch.kernels.toolkit.vectors import less, load, lowest_bit, without_lowest

# No vertex and its neighbors together may weigh HEAVIEST_AROUND.
MEMBER, HEAVIEST_AROUND = 2**30, 2**28
IS_MEMBER = MEMBER // 2  # a loss above this is a member's
BLOCK, _LANES = 64, 16
_MOVE_VISITS = 8  # what a move costs beside its vertex's degree
# offsets: uint32 [vertices + 1]; neighbors: uint32 [arcs]; weights: int32 [vertices].
Lists = tuple[ndarray, ndarray, ndarray]


@inline
def _force_in(graph: Lists, losses: ndarray, vertex: np.uint32, evicted: ndarray) -> int:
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
def _sweep(
    one: int,
    graph: Lists,
    population: ndarray,
    thresholds: ndarray,
    span: tuple[int, int],
    seeds: ndarray,
    scratch: ndarray,
    visits: ndarray,
) -> None:
    losses, evicted = population[one], scratch[one]
    start, visited = span[0] * BLOCK % len(losses), 0
    for block in range(span[0], span[1]):
        shift, willing = below(draw(seeds[one], block), len(thresholds) - BLOCK), 0
        for lane in range(0, BLOCK, _LANES):
            willing |= less(load(losses, start + lane), load(thresholds, shift + lane)) << lane
        while willing:
            lane, willing = lowest_bit(willing), without_lowest(willing)
            vertex = np.uint32(start + lane)
            if losses[vertex] < thresholds[shift + lane]:
                visited += _MOVE_VISITS + _force_in(graph, losses, vertex, evicted)
        start = start + BLOCK if start + BLOCK < len(losses) else 0
    visits[one] = visited


@threaded
def sweep(
    graph: Lists,
    losses: ndarray,
    thresholds: ndarray,
    span: tuple[int, int],
    seeds: ndarray,
    scratch: ndarray,
    visits: ndarray,
) -> None:
    """Offers the vertices of the blocks in `span`, which count on from sweep to sweep.

    `losses` is int32 [population, whole blocks], with MEMBER beyond the last vertex. `scratch` is
    uint32 [population, more than any degree]. `visits`, int64 [population], gets the work.
    """
    for_each(len(losses), _sweep, (graph, losses, thresholds, span, seeds, scratch, visits))
