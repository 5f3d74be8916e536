"""Annealing on lists of the clashes that keeps the heaviest clique it passes.

The moves and the losses are those of `sparse/annealing.py`. A clique is small, and at the right
temperature it comes and goes within a few sweeps, so the end of a cooling is seldom its best.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.sparse.annealing import (
    BLOCK,
    IS_MEMBER,
    MEMBER,
    Lists,
    force_in,
    willing_in,
)
from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import lowest_bit, without_lowest

# What a block's offer and a move cost, in visits to a neighbor.
_BLOCK_VISITS, _MOVE_VISITS = 5, 20


@kernel
def _search(
    one: int, graph: Lists, cliques: ndarray, stages: ndarray, budget: int, seeds: ndarray
) -> None:
    best, weights = cliques[one], graph[2]
    losses = np.full(-(-len(best) // BLOCK) * BLOCK, MEMBER, np.int32)
    evicted, gain, most, block = np.empty(len(best) + 1, np.uint32), 0, 0, 0
    for each in range(len(best)):
        losses[each] = -weights[each]
    for thresholds in stages:
        left = budget // len(stages) + 1
        while left > 0:
            for start in range(0, len(losses), BLOCK):
                block, left = block + 1, left - _BLOCK_VISITS
                willing, shift = willing_in(losses, start, thresholds, draw(seeds[one], block))
                while willing:
                    lane, willing = lowest_bit(willing), without_lowest(willing)
                    vertex = np.uint32(start + lane)
                    if losses[vertex] >= thresholds[shift + lane]:
                        continue
                    gain -= losses[vertex]
                    left -= _MOVE_VISITS + force_in(graph, losses, vertex, evicted)
                    if gain > most:
                        most = gain
                        for each in range(len(weights)):
                            best[each] = losses[each] > IS_MEMBER


@threaded
def anneal_cliques(
    graph: Lists, cliques: ndarray, stages: ndarray, budget: int, seeds: ndarray
) -> None:
    """Makes whole sweeps for about `budget` visits, with each row of thresholds in `stages`.

    Each of `cliques`, bool [population, vertices], starts empty and gets the heaviest on the way.
    """
    for_each(len(cliques), _search, (graph, cliques, stages, budget, seeds))
