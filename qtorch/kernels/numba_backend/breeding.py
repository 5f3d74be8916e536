"""The crossover, corrections and the improvement of Chowdhury, Farhat and Khan.

Sets of colors are bitsets, so the colors that a vertex can take cost one visit to each neighbor.
"""

from typing import NamedTuple

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.bitsets import (
    add,
    bits_below,
    count_members,
    discard,
    fill,
    has,
    nth_member,
    words_for,
)
from qtorch.kernels.toolkit.draws import below, draw, shuffle_into
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    equal,
    get,
    lanes,
    less,
    load,
    lowest_bit,
    put,
    select,
    splat,
    store,
    without_lowest,
)

NONE = -1
LANES = 16


def resolve_conflicts(graph: DeviceGraph, colors: Tensor, palette: int, seeds: Tensor) -> Tensor:
    colors, lists = colors.contiguous().clone(), graph.adjacency
    _resolve_all(lists.offsets, lists.neighbors, colors.numpy(), palette, _array(seeds))
    return colors


def breed(
    graph: DeviceGraph, parents: Tensor, palette: int, cuts: Tensor, improves: Tensor, seeds: Tensor
) -> tuple[Tensor, Tensor]:
    offspring, lists = torch.empty(parents.shape, dtype=torch.int32, device="cpu"), graph.adjacency
    sizes = torch.empty((*seeds.shape, palette), dtype=torch.int64, device="cpu")
    arrays = _array(parents), sizes.numpy(), _array(cuts), _array(improves), _array(seeds)
    _breed_all(lists.offsets, lists.neighbors, *arrays, offspring.numpy())
    return offspring, sizes


def _array(tensor: Tensor) -> ndarray:
    return tensor.contiguous().numpy()


@inline
def _strike_neighbors(
    offsets: ndarray,
    neighbors: ndarray,
    vertex: int,
    colors: ndarray,
    allowed: ndarray,
    choices: ndarray,
    seen: ndarray,
) -> None:
    """Sets `choices` to the `allowed` colors that no neighbor of `vertex` has.

    `seen` is zeroed bytes, one for no color and then one for each color. Stores to it, unlike
    updates of a bitset in memory, need not wait for each other.
    """
    if len(choices) == 1 and allowed[0] >= 0:
        taken = 0  # one register does better, with its spare top bit for no color
        for arc in range(get(offsets, vertex), get(offsets, vertex + 1)):
            taken |= 1 << (get(colors, get(neighbors, arc)) & 63)
        choices[0] = allowed[0] & ~taken
        return
    for arc in range(get(offsets, vertex), get(offsets, vertex + 1)):
        put(seen, get(colors, get(neighbors, arc)) + 1, 1)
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
    """The child has its mate's 1s below row `cut` and its own from there on; a coin keeps one."""
    size, coins, limit, none = len(child), 0, splat(child, cut), splat(child, NONE)
    for first in range(0, size, LANES):
        coins = coins >> LANES if first & 63 else draw(seed, 2 * size + 2 + (first >> 6))
        if first + LANES <= size:
            mine, theirs = load(own, first), load(mate, first)
            offers = less(theirs, limit)
            gives_way = less(mine, limit) | (offers & coins)
            store(child, first, select(gives_way, select(offers, theirs, none), mine))
        else:
            for vertex in range(first, size):
                offers = get(mate, vertex) < cut
                gives_way = (get(own, vertex) < cut) | (offers & (coins >> (vertex - first)))
                offered = get(mate, vertex) if offers else NONE
                put(child, vertex, offered if gives_way else get(own, vertex))


@inline
def _having(values: ndarray, first: int, value: int) -> int:
    """The mask of the places that hold `value`, among up to 64 of `values` from `first` on."""
    mask, count, step = 0, min(len(values) - first, 64), lanes(values)
    for place in range(0, count - step + 1, step):
        mask |= equal(load(values, first + place), splat(values, value)) << place
    for place in range(count & -step, count):
        mask |= (get(values, first + place) == value) << place
    return mask


@inline
def _smallest_class(sizes: ndarray, choices: ndarray, word: int) -> int:
    least = 2**62
    for size in sizes:
        least = min(least, size if size else 2**62)
    for index in range(len(choices)):
        choices[index] = _having(sizes, 64 * index, least)
    return _any_of(choices, word)


@kernel
def _resolve(
    one: int, offsets: ndarray, neighbors: ndarray, colorings: ndarray, palette: int, seeds: ndarray
) -> None:
    colors, seed = colorings[one], seeds[one]
    size, words = len(colors), words_for(palette)
    order: ndarray = np.empty(size, np.int32)
    seen = np.zeros(64 * words + 1, np.uint8)
    every, choices = np.empty(words, np.int64), np.empty(words, np.int64)
    fill(every, palette)
    shuffle_into(order, seed, 0)
    for vertex in order:
        _strike_neighbors(offsets, neighbors, vertex, colors, every, choices, seen)
        if not has(choices, colors[vertex]):
            colors[vertex] = _any_of(choices, draw(seed, size + vertex))


class _Room(NamedTuple):
    """Two sets of colors, and the `seen` of `_strike_neighbors`."""

    used: ndarray
    choices: ndarray
    seen: ndarray


@inline
def _correct(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, seed: int, sizes: ndarray, room: _Room
) -> None:
    """Colors the vertices that have none, from a random one on. Sets `sizes` and `room.used`."""
    size, (used, choices, seen) = len(colors), room
    for color in range(len(sizes)):
        put(sizes, color, 0)
    for vertex in range(size):
        color = get(colors, vertex)
        # A vertex without a color adds nothing, to a counter that its predecessor did not use.
        counter = color if color != NONE else min(vertex & 7, len(sizes) - 1)
        put(sizes, counter, get(sizes, counter) + (color != NONE))
    for word in range(len(used)):
        used[word] = bits_below(len(sizes) - 64 * word) & ~_having(sizes, 64 * word, 0)

    start = below(draw(seed, 2 * size), size)
    for first, end in ((start, size), (0, start)):
        for base in range(first, end, 64):
            uncolored = _having(colors, base, NONE) & bits_below(end - base)
            while uncolored:
                vertex, uncolored = base + lowest_bit(uncolored), without_lowest(uncolored)
                _strike_neighbors(offsets, neighbors, vertex, colors, used, choices, seen)
                if not count_members(choices):
                    for word in range(len(used)):
                        choices[word] = bits_below(len(sizes) - 64 * word) & ~used[word]
                color = _any_of(choices, draw(seed, vertex))
                put(colors, vertex, color)
                put(sizes, color, get(sizes, color) + 1)
                add(used, color)


@inline
def _improve(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, seed: int, sizes: ndarray, room: _Room
) -> None:
    size, (used, choices, seen) = len(colors), room
    smallest = _smallest_class(sizes, choices, draw(seed, 2 * size + 1))
    discard(used, smallest)
    for base in range(0, size, 64):
        members = _having(colors, base, smallest)
        while members:
            vertex, members = base + lowest_bit(members), without_lowest(members)
            _strike_neighbors(offsets, neighbors, vertex, colors, used, choices, seen)
            if count_members(choices):
                colors[vertex] = color = _any_of(choices, draw(seed, size + vertex))
                sizes[color] += 1
                sizes[smallest] -= 1


@kernel
def _breed(
    pair: int,
    offsets: ndarray,
    neighbors: ndarray,
    parents: ndarray,
    sizes: ndarray,
    cuts: ndarray,
    improves: ndarray,
    seeds: ndarray,
    offspring: ndarray,
) -> None:
    words = words_for(sizes.shape[2])
    sets = np.empty(2 * words, np.int64)
    room = _Room(sets[:words], sets[words:], np.zeros(64 * words + 1, np.uint8))
    for side in range(2):
        child, seed = offspring[side, pair], seeds[side, pair]
        _cross(parents[side, pair], parents[1 - side, pair], cuts[pair], seed, child)
        _correct(offsets, neighbors, child, seed, sizes[side, pair], room)
        if improves[side, pair]:
            _improve(offsets, neighbors, child, seed, sizes[side, pair], room)


@threaded
def _resolve_all(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, palette: int, seeds: ndarray
) -> None:
    for_each(len(colors), _resolve, (offsets, neighbors, colors, palette, seeds))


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
    for_each(
        len(cuts), _breed, (offsets, neighbors, parents, sizes, cuts, improves, seeds, offspring)
    )
