"""Das and Khan's repair and improvement of a clique, on bitsets that are whole vectors long."""

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.bitsets import (
    discard,
    fill,
    first_member,
    intersect,
    pack_word,
    words_for,
)
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import equal, lanes, load, lowest_bit, without_lowest


def repair_clique(
    graph: DeviceGraph, observed: Tensor, seeds: Tensor, duels_on: Tensor | None = None
) -> Tensor:
    cliques = torch.zeros(observed.shape, dtype=torch.bool, device="cpu")
    flags = observed.contiguous().numpy().view(np.uint8)
    go_on = np.zeros(len(flags), bool) if duels_on is None else duels_on.contiguous().numpy()
    _repair_all(graph.bitsets, flags, seeds.contiguous().numpy(), go_on, cliques.numpy())
    return cliques


@inline
def _survives(members: ndarray, neighbors: ndarray, vertex: int, wins: int) -> bool:
    """Removes the first `wins` members that clash with `vertex`; true if there is no other."""
    # Earlier members have won all their duels, so only later ones can clash.
    for first in range(vertex >> 9 << 3, len(members), lanes(members)):
        inside = load(members, first)
        clashing_words = equal(inside & load(neighbors, first), inside) ^ 0xFF
        while clashing_words:
            word = first + lowest_bit(clashing_words)
            clashing_words = without_lowest(clashing_words)
            clashes = members[word] & ~neighbors[word]
            while clashes:
                if wins == 0:
                    return False
                members[word] ^= 1 << lowest_bit(clashes)
                clashes = without_lowest(clashes)
                wins -= 1
    return True


@inline
def _wins_all(members: ndarray, neighbors: ndarray, vertex: int, seed: int, size: int) -> bool:
    """Tosses a coin against every member that clashes with `vertex`, and removes the losers."""
    words, lost = words_for(size), 0
    for word in range(vertex >> 6, words):
        clashes = members[word] & ~neighbors[word]
        if clashes:
            coins = draw(seed, size + 1 + vertex * words + word)
            members[word] ^= clashes & ~coins
            lost |= clashes & coins
    return lost == 0


@kernel
def _repair(
    one: int,
    adjacent: ndarray,
    observed: ndarray,
    seeds: ndarray,
    duels_on: ndarray,
    cliques: ndarray,
) -> None:
    flags, seed, clique = observed[one], seeds[one], cliques[one]
    size = len(clique)
    members, candidates = np.zeros(adjacent.shape[1], np.int64), np.empty_like(adjacent[0])
    for start in range(0, size, 64):
        members[start >> 6] = pack_word(flags, start, size)
    fill(candidates, size)

    vertex = first_member(members, 0)
    while vertex >= 0:
        discard(members, vertex)
        if duels_on[one]:
            stays = _wins_all(members, adjacent[vertex], vertex, seed, size)
        else:
            wins = lowest_bit(draw(seed, vertex) | 1 << 32)
            stays = _survives(members, adjacent[vertex], vertex, wins)
        if stays:
            clique[vertex] = True
            intersect(candidates, adjacent[vertex])
        vertex = first_member(members, vertex)

    for position in (below(draw(seed, size), size), 0):
        vertex = first_member(candidates, position)
        while vertex >= 0:
            clique[vertex] = True
            intersect(candidates, adjacent[vertex])
            vertex = first_member(candidates, vertex)


@threaded
def _repair_all(
    adjacent: ndarray, observed: ndarray, seeds: ndarray, duels_on: ndarray, cliques: ndarray
) -> None:
    for_each(len(observed), _repair, (adjacent, observed, seeds, duels_on, cliques))
