"""The cliques whose lowest vertex is one root, as a bit matrix of that root's later neighbors.

These candidates are numbered from 0. `clashes[v * stride + word]` marks those that are not adjacent
to candidate v, apart from v itself. A row is whole vectors long.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import bits_below, words_for
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import (
    equal,
    get,
    largest,
    load,
    lowest_bit,
    maximum,
    put,
    select,
    splat,
    store,
)

# The words in a vector, and the int32 scores in one.
VECTOR, SCORES = 8, 16
_REMOVED = -(2**30)


class Whole(NamedTuple):
    """`later[offsets[v] : offsets[v + 1]]` lists v's neighbors with higher numbers, ascending.

    `weights` and `colors`, a proper coloring, are int64 [vertices]. `roots` lists vertices in the
    order of their turns.
    """

    offsets: ndarray
    later: ndarray
    weights: ndarray
    colors: ndarray
    roots: ndarray


@kernel
def color_from_last(offsets: ndarray, later: ndarray) -> ndarray:
    """int64 [vertices]: a greedy coloring, in which none is above the most later neighbors."""
    size = len(offsets) - 1
    colors, barred_for = np.zeros(size, np.int64), np.zeros(size + 1, np.int64)
    for vertex in range(size - 1, -1, -1):
        for arc in range(offsets[vertex], offsets[vertex + 1]):
            put(barred_for, get(colors, get(later, arc)), vertex + 1)
        while barred_for[colors[vertex]] == vertex + 1:
            colors[vertex] += 1
    return colors


@inline
def root_bound(whole: Whole, root: int, heaviest: ndarray) -> int:
    """Its weight and that of its heaviest candidate of each color. `heaviest` is scratch."""
    start, end = get(whole.offsets, root), get(whole.offsets, root + 1)
    for arc in range(start, end):
        put(heaviest, get(whole.colors, get(whole.later, arc)), 0)
    total = get(whole.weights, root)
    for arc in range(start, end):
        color = get(whole.colors, get(whole.later, arc))
        rise = max(get(whole.weights, get(whole.later, arc)) - get(heaviest, color), 0)
        put(heaviest, color, get(heaviest, color) + rise)
        total += rise
    return total


@inline
def stride_for(size: int) -> int:
    return max((size + 511) >> 9, 1) * VECTOR


@inline
def toggle(words: ndarray, start: int, member: int) -> None:
    """In the bitset that begins at `start`."""
    at = start + (member >> 6)
    put(words, at, get(words, at) ^ (1 << (member & 63)))


@inline
def link(whole: Whole, vertices: ndarray, clashes: ndarray, places: ndarray, hits: ndarray) -> int:
    """Fills `clashes` and returns the work. `places`, int32 [all vertices], is and stays zero."""
    size = len(vertices)
    stride, work = stride_for(size), 0
    for place in range(size):
        put(places, get(vertices, place), place + 1)
        for word in range(stride):
            put(clashes, place * stride + word, bits_below(size - 64 * word))
        toggle(clashes, place * stride, place)
    for place in range(size):
        vertex, count = get(vertices, place), 0
        start, end = get(whole.offsets, vertex), get(whole.offsets, vertex + 1)
        for arc in range(start, end):
            other = get(places, get(whole.later, arc))
            put(hits, count, other - 1)
            count += other != 0
        for hit in range(count):
            toggle(clashes, place * stride, get(hits, hit))
            toggle(clashes, get(hits, hit) * stride, place)
        work += (end - start) + 2 * count + 30
    for place in range(size):
        put(places, get(vertices, place), 0)
    return work


@inline
def _add_to_clashing(scores: ndarray, clashes: ndarray, size: int, vertex: int, step: int) -> int:
    """Returns the highest score."""
    row, steps, highest = vertex * stride_for(size), splat(scores, step), splat(scores, _REMOVED)
    for first in range(0, size, SCORES):
        some = load(scores, first)
        some = select(get(clashes, row + (first >> 6)) >> (first & 63), some + steps, some)
        store(scores, first, some)
        highest = maximum(highest, some)
    return largest(highest)


@inline
def sort_by_clashes(
    vertices: ndarray, weights: ndarray, clashes: ndarray, scores: ndarray, spare: ndarray
) -> int:
    """Moves the vertex that clashes with the most weight to the end, again and again.

    `scores` and `spare` are int32 scratch. Returns the work.
    """
    size, total, shift = len(vertices), 0, 0
    for place in range(size):
        total += get(weights, place)
    while total >> shift >= -_REMOVED:
        shift += 1
    for place in range(size + SCORES):
        put(scores, place, 0 if place < size else _REMOVED)
    highest = 0
    for place in range(size):
        put(spare, place, get(vertices, place))
        highest = _add_to_clashing(scores, clashes, size, place, get(weights, place) >> shift)
    for last in range(size - 1, -1, -1):
        first, wanted = 0, splat(scores, highest)
        while not equal(load(scores, first), wanted):
            first += SCORES
        place = first + lowest_bit(equal(load(scores, first), wanted))
        put(vertices, last, get(spare, place))
        put(scores, place, _REMOVED)
        highest = _add_to_clashing(scores, clashes, size, place, -(get(weights, place) >> shift))
    return size * (40 + 25 * words_for(size))
