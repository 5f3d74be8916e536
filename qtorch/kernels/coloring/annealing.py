"""Path-integral annealing of proper partial colorings: replicas in a ring attract one another.

A replica's energy is the weight of its uncolored vertices (Morgenstern), less `coupling` for each
pair of vertices that is alike both in it and in a replica beside it (Titiloye and Crispin).

- `costs` is uint16 [colors, stride]: the weight of each vertex's neighbors in the color. A move is
  a masked addition along a row. A sum that wraps around only proposes a move that is then refused.
- `rows` is [vertices, width]: a vertex-major copy for the uncolored, to test all colors at once.
- `pulls` is [2, colors + 1, width]: for a class of the replica on each side, the coupling times its
  overlap with each class of this one. Each side's first row stands for the uncolored, and is 0.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import bits_below, nth_bit
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    get,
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
LANES = 32
# A replica makes this many steps for each vertex before the next has its turn.
TURN = 16
# One step in this many also lets a colored vertex change its color.
DRIFT_PERIOD = 4
# What `anneal` counts for each ring. A rise is a move that evicts more than one vertex.
FEWEST, STEPS, MOVES, RISES = range(4)
NOISE_BITS = 12


class _Replica(NamedTuple):
    k: int
    stride: int
    width: int
    words: int
    coupling: int
    adjacent: ndarray  # int64 [vertices, words], as bitsets
    weights: ndarray
    colors: ndarray
    left: ndarray  # the colors of the replicas on each side
    right: ndarray
    classes: ndarray  # int64 [colors, words], as bitsets
    costs: ndarray
    rows: ndarray
    pulls: ndarray
    waits: ndarray
    uncolored: ndarray
    evicted: ndarray  # scratch
    choices: ndarray  # scratch


@inline
def _pull_rows(replica: _Replica, vertex: int) -> tuple[int, int]:
    """Where the vertex's two rows of `pulls` start."""
    left, right = get(replica.left, vertex) + 1, get(replica.right, vertex) + replica.k + 2
    return left * replica.width, right * replica.width


@inline
def _pull(replica: _Replica, vertex: int, color: int) -> int:
    left, right = _pull_rows(replica, vertex)
    return get(replica.pulls, left + color) + get(replica.pulls, right + color)


@inline
def _shared_pull(replica: _Replica, one: int, other: int) -> int:
    """What two vertices add to each other's pull while they share a class."""
    left, right = get(replica.left, one), get(replica.right, one)
    on_left = (left != NONE) & (left == get(replica.left, other))
    on_right = (right != NONE) & (right == get(replica.right, other))
    return replica.coupling * on_left + replica.coupling * on_right


@inline
def _change_class(replica: _Replica, vertex: int, color: int, sign: int) -> None:
    costs, start, word = (
        replica.costs,
        color * replica.stride,
        color * replica.words + (vertex >> 6),
    )
    put(replica.classes, word, get(replica.classes, word) ^ 1 << (vertex & 63))
    step, zero = splat(costs, sign * get(replica.weights, vertex)), splat(costs, 0)
    for word in range((len(replica.colors) + 63) >> 6):
        neighbors = get(replica.adjacent, vertex * replica.words + word)
        for half in range(2):
            cell = start + 64 * word + LANES * half
            store(costs, cell, load(costs, cell) + select(neighbors >> LANES * half, step, zero))
    left, right = _pull_rows(replica, vertex)
    for row, side in ((left, replica.left), (right, replica.right)):
        change = sign * replica.coupling * (get(side, vertex) != NONE)
        put(replica.pulls, row + color, get(replica.pulls, row + color) + change)
    put(replica.colors, vertex, color if sign > 0 else NONE)


@inline
def _copy_row(replica: _Replica, vertex: int) -> None:
    for color in range(replica.k):
        cost = get(replica.costs, color * replica.stride + vertex)
        put(replica.rows, vertex * replica.width + color, cost)


@inline
def _copy_column(replica: _Replica, count: int, color: int) -> None:
    for place in range(count):
        vertex = get(replica.uncolored, place)
        cost = get(replica.costs, color * replica.stride + vertex)
        put(replica.rows, vertex * replica.width + color, cost)


@inline
def _enter(replica: _Replica) -> int:
    """Fills the tables, and returns how many vertices are uncolored."""
    for table in (replica.costs, replica.pulls):
        for cell in range(0, len(table), LANES):
            store(table, cell, splat(table, 0))
    for word in range(len(replica.classes)):
        put(replica.classes, word, 0)
    count = 0
    for vertex in range(len(replica.colors)):
        if get(replica.colors, vertex) == NONE:
            put(replica.uncolored, count, vertex)
            count += 1
        else:
            _change_class(replica, vertex, get(replica.colors, vertex), 1)
    for place in range(count):
        _copy_row(replica, get(replica.uncolored, place))
    return count


@inline
def _propose(replica: _Replica, vertex: int, threshold: int, word: int) -> int:
    """A random color that could cost less than `threshold`, or NONE."""
    left, right = _pull_rows(replica, vertex)
    pulls, limit, total = replica.pulls, splat(replica.rows, threshold), 0
    for first in range(0, replica.width, LANES):
        allowance = limit + load(pulls, left + first) + load(pulls, right + first)
        cheap = less(load(replica.rows, vertex * replica.width + first), allowance)
        put(replica.choices, first // LANES, cheap)
        total += count_bits(cheap)
    if total == 0:
        return NONE
    rank, place = below(word, total), 0
    while rank >= count_bits(get(replica.choices, place)):
        rank, place = rank - count_bits(get(replica.choices, place)), place + 1
    return LANES * place + nth_bit(get(replica.choices, place), rank)


@inline
def _price(replica: _Replica, vertex: int, color: int) -> tuple[int, int]:
    """What the color would cost the vertex, and how many it evicts. They are put in `evicted`."""
    count, price = 0, -_pull(replica, vertex, color)
    for word in range((len(replica.colors) + 63) >> 6):
        bits = get(replica.adjacent, vertex * replica.words + word)
        bits &= get(replica.classes, color * replica.words + word)
        while bits:
            put(replica.evicted, count, 64 * word + lowest_bit(bits))
            count, bits = count + 1, without_lowest(bits)
    for place in range(count):
        other = get(replica.evicted, place)
        price += get(replica.weights, other)
        if replica.coupling:
            price += _pull(replica, other, color)
            for earlier in range(place + 1):
                price -= _shared_pull(replica, other, get(replica.evicted, earlier))
    return price, count


@inline
def _drift(replica: _Replica, count: int, thresholds: ndarray, word: int) -> int:
    """One of 64 vertices may change to a color that is free for it. Returns the moves made."""
    size, costs, color = len(replica.colors), replica.costs, below(word, replica.k)
    block = below(word >> 16, (size + 63) >> 6)
    cell, zero = color * replica.stride + 64 * block, splat(costs, 0)
    free = equal(load(costs, cell), zero) | equal(load(costs, cell + LANES), zero) << LANES
    free &= ~get(replica.classes, color * replica.words + block) & bits_below(size - 64 * block)
    if not free:
        return 0
    word = draw(word, 1)
    vertex = 64 * block + nth_bit(free, below(word, count_bits(free)))
    old = get(replica.colors, vertex)
    if old == NONE:
        return 0
    price, evicted = _price(replica, vertex, color)
    price += _pull(replica, vertex, old) - _shared_pull(replica, vertex, vertex)
    if evicted or price >= _threshold(thresholds, word):
        return 0
    _change_class(replica, vertex, old, -1)
    _change_class(replica, vertex, color, 1)
    _copy_column(replica, count, old)
    _copy_column(replica, count, color)
    return 1


@inline
def _threshold(thresholds: ndarray, word: int) -> int:
    return get(thresholds, word >> 64 - NOISE_BITS & (1 << NOISE_BITS) - 1)


@inline
def _walk(replica: _Replica, thresholds: ndarray, steps: int, seed: int, tally: ndarray) -> None:
    """In a step, a random uncolored vertex may take a color and evict its neighbors there."""
    count = fewest = _enter(replica)
    step = moves = rises = 0
    while count and step < steps:
        word, step = draw(seed, 2 * step), step + 1
        if step % DRIFT_PERIOD == 0:
            moves += _drift(replica, count, thresholds, draw(seed, 2 * step - 1))
        place = below(word, count)
        vertex = get(replica.uncolored, place)
        put(replica.waits, vertex, get(replica.waits, vertex) + count)
        threshold = get(replica.weights, vertex) + _threshold(thresholds, word)
        color = _propose(replica, vertex, threshold, word >> 20)
        if color == NONE:
            continue
        price, evicted = _price(replica, vertex, color)
        if price >= threshold:
            continue
        count -= 1
        put(replica.uncolored, place, get(replica.uncolored, count))
        _change_class(replica, vertex, color, 1)
        for index in range(evicted):
            other = get(replica.evicted, index)
            _change_class(replica, other, color, -1)
            _copy_row(replica, other)
            put(replica.uncolored, count + index, other)
        count += evicted
        _copy_column(replica, count, color)
        fewest, moves, rises = min(fewest, count), moves + 1, rises + (evicted > 1)
    tally[FEWEST] = min(tally[FEWEST], fewest)
    tally[STEPS] += step
    tally[MOVES] += moves
    tally[RISES] += rises


@kernel
def _anneal_ring(
    one: int,
    adjacent: ndarray,
    k: int,
    state: tuple[ndarray, ndarray],
    settings: tuple[ndarray, ndarray, ndarray],
    steps: int,
    seeds: ndarray,
    tallies: ndarray,
) -> None:
    ring, waits, tally = state[0][one], state[1][one], np.zeros(4, np.int64)
    weights, coupling, thresholds = settings[0][one], settings[1][one], settings[2][one]
    length, (size, words) = len(ring), adjacent.shape
    # An odd number of cache lines spreads a vertex's costs over all of the cache's sets.
    stride, width = 64 * ((size + 63) >> 6) + LANES, -(-k // LANES) * LANES
    classes, costs = aligned_zeros(k * words, adjacent), aligned_zeros(k * stride, weights)
    rows, pulls = aligned_zeros(size * width, weights), aligned_zeros(2 * (k + 1) * width, weights)
    rows.fill(2**16 - 1)
    shape, tables = (k, stride, width, words, coupling), (classes, costs, rows, pulls, waits)
    scratch = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(width, np.int64)
    nobody = np.full(size, NONE, np.int32)
    turns = 1 if length == 1 else length * max(steps // (length * TURN * size), 1)
    tally[FEWEST] = size
    for turn in range(turns):
        left = ring[(turn + 1) % length] if length > 1 else nobody
        right = ring[(turn + length - 1) % length] if length > 1 else nobody
        colorings = ring[turn % length], left, right
        replica = _Replica(*shape, adjacent, weights, *colorings, *tables, *scratch)
        _walk(replica, thresholds, steps // turns + 1, draw(seeds[one], turn), tally)
        if tally[FEWEST] == 0:
            break
    for index in range(len(tally)):
        tallies[one, index] = tally[index]


@threaded
def anneal(
    adjacent: ndarray,
    k: int,
    state: tuple[ndarray, ndarray],
    settings: tuple[ndarray, ndarray, ndarray],
    steps: int,
    seeds: ndarray,
    tallies: ndarray,
) -> None:
    """Gives each ring about `steps`, and stops it as soon as a replica has no uncolored vertex.

    `state` is the rings, int32 [population, replicas, vertices], and int64 [population, vertices],
    which gains the steps that each vertex spends uncolored. `settings` has, for each ring, the
    uint16 weights, the coupling, and int32 [2**NOISE_BITS] thresholds: a move is made if it costs
    less than a random one. `tallies` is int64 [population, 4].
    """
    for_each(len(seeds), _anneal_ring, (adjacent, k, state, settings, steps, seeds, tallies))


@kernel
def agreement(rings: ndarray, k: int) -> ndarray:
    """float64 [population]: of the pairs alike in a replica, the share alike in the one before."""
    population, length, size = rings.shape
    shares = np.empty(population)
    for one in range(population):
        pairs = shared = 0
        for place in range(length):
            sizes, overlaps = np.zeros(k, np.int32), np.zeros((k, k), np.int32)
            for vertex in range(size):
                own, other = rings[one, place, vertex], rings[one, place - 1, vertex]
                if own != NONE and other != NONE:
                    pairs, shared = pairs + sizes[own], shared + overlaps[own, other]
                    sizes[own] += 1
                    overlaps[own, other] += 1
        shares[one] = shared / max(pairs, 1)
    return shares
