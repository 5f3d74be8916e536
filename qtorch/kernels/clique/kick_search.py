"""Iterated local search (after Andrade, Resende and Werneck), on a clash table.

A kick forces a random vertex in. The clique is then filled up, and members are traded for heavier
pairs until none can be. A kick that ends lighter stands by Metropolis's rule, and is otherwise
taken back by restoring the planes.
"""

import math

from numpy import ndarray

from qtorch.kernels.clique import clash_table as table_of
from qtorch.kernels.clique.clash_table import NONE, ClashTable, copy_set, weight_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import discard, has
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, lowest_bit, put, without_lowest

# The temperature is steered so that this share of the losses stands, whatever the weights' scale.
STANDING, FEEDBACK = 0.04, 0.05


@inline
def _partner(table: ClashTable, weights: ndarray, vertex: int, member: int) -> int:
    """Another vertex that only `member` keeps out, and that outweighs it together with `vertex`."""
    words = len(table.members)
    needed = weight_of(weights, member) - weight_of(weights, vertex)
    if needed < 0:
        return table.nobody
    for word in range(words):
        bits = get(table.single.bits, word) & get(table.clashes, member * words + word)
        bits &= ~get(table.clashes, vertex * words + word)
        while bits:
            other, bits = 64 * word + lowest_bit(bits), without_lowest(bits)
            if other != vertex and weight_of(weights, other) > needed:
                return other
    return NONE


@inline
def _descend(
    table: ClashTable, weights: ndarray, seen: ndarray, intruder: int, seed: int
) -> tuple[float, int]:
    """Returns the weight gained and the steps made. `seen` has the singles that offer no trade."""
    gain, steps, word = 0.0, 0, 0
    while word < len(seen):
        fresh = get(table.single.bits, word) & ~get(seen, word)
        if not table_of.is_empty(table.free):
            vertex = table_of.any_of(table.free, draw(seed, steps))
            table_of.exchange(table, vertex, table.nobody)
            gain, steps, word = gain + weight_of(weights, vertex), steps + 1, 0
        elif fresh:
            vertex, steps = 64 * word + lowest_bit(fresh), steps + 1
            put(seen, word, get(seen, word) | 1 << lowest_bit(fresh))
            member = table_of.clashing_member(table, vertex)
            partner = NONE if member == intruder else _partner(table, weights, vertex, member)
            if partner != NONE:
                table_of.exchange(table, vertex, member)
                gain, word = gain + weight_of(weights, vertex) - weight_of(weights, member), 0
                discard(seen, member)
                if partner != table.nobody:
                    table_of.exchange(table, partner, table.nobody)
                    gain += weight_of(weights, partner)
        else:
            word += 1
    return gain, steps


@kernel
def _search(
    one: int,
    clashes: ndarray,
    depth: int,
    targets: ndarray,
    weights: ndarray,
    cliques: ndarray,
    steps: int,
    seeds: ndarray,
) -> None:
    clique, seed = cliques[one], seeds[one]
    table, words = table_of.new_table(clashes, depth), clashes.shape[1]
    best, seen = aligned_zeros(words, clashes), aligned_zeros(words, clashes)
    planes, members = aligned_zeros(depth * words, clashes), aligned_zeros(words, clashes)
    weight = table_of.enter(table, weights, clique)
    best_weight = weight = weight + _descend(table, weights, seen, NONE, seed)[0]
    copy_set(table.members, best)
    temperature = 0.0
    while steps > 0:
        word, steps = draw(seed, steps), steps - 1
        vertex = get(targets, below(word, len(targets)))
        if has(table.members, vertex):
            continue
        copy_set(table.planes, planes)
        copy_set(table.members, members)
        copy_set(table.single.bits, seen)
        change, member = weight_of(weights, vertex), table_of.clashing_member(table, vertex)
        while member != NONE:
            table_of.exchange(table, table.nobody, member)
            change, steps = change - weight_of(weights, member), steps - 1
            member = table_of.clashing_member(table, vertex)
        table_of.exchange(table, vertex, table.nobody)
        gain, made = _descend(table, weights, seen, vertex, word)
        change, steps = change + gain, steps - made - 1
        if change < 0:
            temperature = temperature or -change / 3
            stands = below(word >> 32, 2**20) < 2**20 * math.exp(change / temperature)
            temperature *= 1 + FEEDBACK * (STANDING - stands)
            if not stands:
                copy_set(planes, table.planes)
                copy_set(members, table.members)
                table_of.exchange(table, table.nobody, table.nobody)
                continue
        weight += change
        if weight > best_weight:
            best_weight = weight
            copy_set(table.members, best)
    table_of.unpack(best, clique)


@threaded
def kick_search(
    clashes: ndarray,
    depth: int,
    targets: ndarray,
    weights: ndarray,
    cliques: ndarray,
    steps: int,
    seeds: ndarray,
) -> None:
    """Replaces each of `cliques`, bool [population, vertices], with the heaviest met from it.

    A kick forces in a random one of `targets`, int64 [any]. `weights` is float64 [vertices] or
    empty, and `seeds` is int64 [population].
    """
    for_each(len(cliques), _search, (clashes, depth, targets, weights, cliques, steps, seeds))
