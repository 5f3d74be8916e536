"""The crossover, corrections and the improvement of Chowdhury, Farhat and Khan.

Sets of colors are bitsets, so the colors that a vertex can take cost one visit to each neighbor.
"""

import numpy as np
import torch
from numba import prange
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.numba_backend.bitsets import (
    add,
    bits_below,
    count_members,
    discard,
    fill,
    has,
    nth_member,
    words_for,
)
from qtorch.kernels.numba_backend.draws import below, draw, shuffle_into
from qtorch.kernels.numba_backend.jit import inline, kernel, threaded
from qtorch.kernels.numba_backend.vectors import equal, load, splat, store

NONE = -1


def resolve_conflicts(graph: DeviceGraph, colors: Tensor, palette: int, seeds: Tensor) -> Tensor:
    colors, lists = colors.contiguous().clone(), graph.adjacency
    _resolve_all(lists.offsets, lists.neighbors, colors.numpy(), palette, _array(seeds))
    return colors


def breed(
    graph: DeviceGraph, parents: Tensor, palette: int, cuts: Tensor, improves: Tensor, seeds: Tensor
) -> tuple[Tensor, Tensor]:
    offspring, lists = torch.empty(parents.shape, dtype=torch.int32), graph.adjacency
    sizes = torch.zeros((*seeds.shape, 1 + palette), dtype=torch.int64)
    arrays = _array(parents), sizes.numpy(), _array(cuts), _array(improves), _array(seeds)
    _breed_all(lists.offsets, lists.neighbors, *arrays, offspring.numpy())
    return offspring, sizes[:, :, 1:]


def _array(tensor: Tensor) -> ndarray:
    return tensor.contiguous().numpy()


@inline
def _strike_neighbors(
    neighbors: ndarray, colors: ndarray, seen: ndarray, allowed: ndarray, choices: ndarray
) -> None:
    """Sets `choices` to the `allowed` colors that none of `neighbors` has.

    `seen` is zeroed bytes, one for no color and then one for each color. Stores to it, unlike
    updates of a bitset, need not wait for each other.
    """
    for other in neighbors:
        seen[np.uint32(colors[np.uint32(other)] + 1)] = 1
    zero = splat(seen, 0)
    for word in range(len(choices)):
        choices[word] = allowed[word] & equal(load(seen, 64 * word + 1), zero)
        store(seen, 64 * word + 1, zero)


@inline
def _any_of(choices: ndarray, word: int) -> int:
    count = count_members(choices)
    return nth_member(choices, below(word, count)) if count else NONE


@inline
def _cross(own: ndarray, mate: ndarray, cut: int, seed: int, child: ndarray) -> None:
    for start in range(0, len(child), 64):
        coins = draw(seed, 2 * len(child) + 2 + (start >> 6))
        mine, theirs, part = own[start:], mate[start:], child[start : start + 64]
        for index in range(len(part)):
            offered = theirs[index] if theirs[index] < cut else NONE
            gives_way = (mine[index] < cut) | ((offered != NONE) & ((coins >> index) & 1 != 0))
            part[index] = offered if gives_way else mine[index]


@inline
def _smallest_class(sizes: ndarray, choices: ndarray, word: int) -> int:
    least = 2**62
    for size in sizes:
        least = min(least, size if size else least)
    fill(choices, 0)
    for color in range(len(sizes)):
        if sizes[color] == least:
            add(choices, color)
    return _any_of(choices, word)


@kernel
def _resolve(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, palette: int, seed: int
) -> None:
    size, words = len(colors), words_for(palette)
    order, seen = np.empty(size, np.int32), np.zeros(64 * words + 1, np.uint8)
    every, choices = np.empty(words, np.int64), np.empty(words, np.int64)
    fill(every, palette)
    shuffle_into(order, seed, 0)
    for vertex in order:
        around = neighbors[offsets[vertex] : offsets[vertex + 1]]
        _strike_neighbors(around, colors, seen, every, choices)
        if not has(choices, colors[vertex]):
            colors[vertex] = _any_of(choices, draw(seed, size + vertex))


@inline
def _correct_and_improve(
    offsets: ndarray,
    neighbors: ndarray,
    colors: ndarray,
    improves: bool,
    seed: int,
    sets: ndarray,
    sizes: ndarray,
    seen: ndarray,
) -> None:
    """`sets` is room for two sets of colors. `sizes` counts no color first, then each color."""
    size, used, choices = len(colors), sets[0], sets[1]
    for color in colors:
        sizes[np.uint32(color + 1)] += 1
    sizes = sizes[1:]
    for color in range(len(sizes)):
        used[color >> 6] |= (sizes[color] != 0) << (color & 63)

    start = below(draw(seed, 2 * size), size)
    for step in range(start, start + size):
        vertex = step if step < size else step - size
        if colors[vertex] == NONE:
            around = neighbors[offsets[vertex] : offsets[vertex + 1]]
            _strike_neighbors(around, colors, seen, used, choices)
            if not count_members(choices):
                for word in range(len(used)):
                    choices[word] = bits_below(len(sizes) - 64 * word) & ~used[word]
            colors[vertex] = color = _any_of(choices, draw(seed, vertex))
            add(used, color)
            sizes[color] += 1

    if improves:
        smallest = _smallest_class(sizes, choices, draw(seed, 2 * size + 1))
        discard(used, smallest)
        for vertex in range(size):
            if colors[vertex] == smallest:
                around = neighbors[offsets[vertex] : offsets[vertex + 1]]
                _strike_neighbors(around, colors, seen, used, choices)
                if count_members(choices):
                    colors[vertex] = color = _any_of(choices, draw(seed, size + vertex))
                    sizes[color] += 1
                    sizes[smallest] -= 1


@kernel
def _breed(
    offsets: ndarray,
    neighbors: ndarray,
    parents: ndarray,
    sizes: ndarray,
    cuts: ndarray,
    improves: ndarray,
    seeds: ndarray,
    offspring: ndarray,
    pair: int,
) -> None:
    words = words_for(sizes.shape[2] - 1)
    sets, seen = np.zeros((2, 2, words), np.int64), np.zeros(64 * words + 1, np.uint8)
    for side in range(2):
        child, seed = offspring[side, pair], seeds[side, pair]
        _cross(parents[side, pair], parents[1 - side, pair], cuts[pair], seed, child)
        _correct_and_improve(
            offsets,
            neighbors,
            child,
            improves[side, pair],
            seed,
            sets[side],
            sizes[side, pair],
            seen,
        )


@threaded
def _resolve_all(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, palette: int, seeds: ndarray
) -> None:
    for one in prange(len(colors)):
        _resolve(offsets, neighbors, colors[one], palette, seeds[one])


@threaded
def _breed_all(
    offsets: ndarray,
    neighbors: ndarray,
    parents: ndarray,
    sizes: ndarray,
    cuts: ndarray,
    improves: ndarray,
    seeds: ndarray,
    offspring: ndarray,
) -> None:
    for pair in prange(len(cuts)):
        _breed(offsets, neighbors, parents, sizes, cuts, improves, seeds, offspring, np.int64(pair))
