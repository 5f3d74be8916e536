"""Tabu search over cliques with add, swap and forced moves, on a clash table.

It adds a vertex if it can, and otherwise swaps one in for the one member that it clashes with. When
no swap is allowed, or after many swaps, it forces a vertex in and drops the members in its way. A
vertex that has left may not return for a few steps.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique import clash_table as table_of
from qtorch.kernels.clique.clash_table import NONE, Choices, ClashTable, weight_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import add, count_members, discard, has, nth_member
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import get, put

TENURE = 2
SWAPS_PER_INTRUDER = 500
INTRUDER_TRIALS = 4
# With weights, a move is the best among at most this many candidates.
WEIGHED_CANDIDATES = 12


@inline
def _bar(table: ClashTable, wheel: ndarray, vertex: int, until: int) -> None:
    """`wheel` holds the vertex whose ban ends at each step. It has more places than vertices."""
    while get(wheel, until & (len(wheel) - 1)) != NONE:
        until += 1
    put(wheel, until & (len(wheel) - 1), vertex)
    add(table.barred, vertex)


@inline
def _lift_ban(table: ClashTable, wheel: ndarray, step: int) -> None:
    vertex = get(wheel, step & (len(wheel) - 1))
    if vertex != NONE:
        discard(table.barred, vertex)
        put(wheel, step & (len(wheel) - 1), NONE)


@inline
def _best_of(table: ClashTable, choices: Choices, weights: ndarray, word: int) -> int:
    """The candidate that gains most weight. It empties `choices`, which the next move renews."""
    count, best, best_gain = count_members(choices.bits), NONE, -np.inf
    for trial in range(min(count, WEIGHED_CANDIDATES)):
        vertex = nth_member(choices.bits, below(draw(word, trial), count - trial))
        discard(choices.bits, vertex)
        member = table_of.clashing_member(table, vertex)
        gain = weights[vertex] - (0.0 if member == NONE else weights[member])
        if gain > best_gain:
            best, best_gain = vertex, gain
    return best


@inline
def _choose(table: ClashTable, choices: Choices, weights: ndarray, word: int) -> int:
    if len(weights):
        return _best_of(table, choices, weights, word)
    return table_of.any_of(choices, word)


@inline
def _intruder(table: ClashTable, degrees: ndarray, word: int) -> int:
    """The vertex with the most clashes among some random ones that may enter, or NONE."""
    best, most = NONE, -1
    for trial in range(INTRUDER_TRIALS):
        vertex = below(draw(word, trial), len(degrees))
        shut = has(table.members, vertex) | has(table.barred, vertex)
        if get(degrees, vertex) > most and not shut:
            best, most = vertex, get(degrees, vertex)
    return best


@kernel
def _search(
    one: int,
    clashes: ndarray,
    depth: int,
    degrees: ndarray,
    weights: ndarray,
    cliques: ndarray,
    steps: int,
    seeds: ndarray,
) -> None:
    clique, seed = cliques[one], seeds[one]
    table, size = table_of.new_table(clashes, depth), len(clique)
    best, places = aligned_zeros(clashes.shape[1], clashes), 64
    while places <= size:
        places *= 2
    wheel = np.full(places, NONE, np.int32)
    weight = best_weight = table_of.enter(table, weights, clique)
    table_of.copy_set(table.members, best)
    step = swaps = 0
    while step < steps:
        step += 1
        word = draw(seed, step)
        _lift_ban(table, wheel, step)
        if not table_of.is_empty(table.free):
            vertex = _choose(table, table.free, weights, word)
            table_of.exchange(table, vertex, table.nobody)
        elif swaps < SWAPS_PER_INTRUDER and not table_of.is_empty(table.single):
            vertex = _choose(table, table.single, weights, word)
            member = table_of.clashing_member(table, vertex)
            _bar(table, wheel, member, step + TENURE + below(word >> 16, TENURE))
            table_of.exchange(table, vertex, member)
            weight, swaps = weight - weight_of(weights, member), swaps + 1
        else:
            vertex = _intruder(table, degrees, word)
            if vertex == NONE:
                table_of.exchange(table, table.nobody, table.nobody)
                continue
            member, swaps = table_of.clashing_member(table, vertex), 0
            while member != NONE:
                _bar(table, wheel, member, step + 2 * TENURE)
                table_of.exchange(table, table.nobody, member)
                weight, steps = weight - weight_of(weights, member), steps - 1
                member = table_of.clashing_member(table, vertex)
            table_of.exchange(table, vertex, table.nobody)
        weight += weight_of(weights, vertex)
        if weight > best_weight:
            best_weight = weight
            table_of.copy_set(table.members, best)
    table_of.unpack(best, clique)


@threaded
def swap_search(
    clashes: ndarray,
    depth: int,
    degrees: ndarray,
    weights: ndarray,
    cliques: ndarray,
    steps: int,
    seeds: ndarray,
) -> None:
    """Replaces each of `cliques`, bool [population, vertices], with the heaviest met from it.

    `degrees`, int64 [vertices], counts each vertex's clashes. `weights` is float64 [vertices] or
    empty, and `seeds` is int64 [population].
    """
    for_each(len(cliques), _search, (clashes, depth, degrees, weights, cliques, steps, seeds))
