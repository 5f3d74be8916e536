"""Clique search with vertex penalties (Pullan and Hoos's DLS-MC), on a clash table.

A round grows a clique from the vertex that came last, then swaps until every vertex within reach
has had its turn. The least penalized candidate is always the one taken. The final members gain a
penalty, and every `delay` rounds all penalties fall by one, so the search visits the vertices that
a greedy rule shuns.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique import clash_table as table_of
from qtorch.kernels.clique.clash_table import Choices, ClashTable, weight_of
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import add
from qtorch.kernels.toolkit.draws import draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    get,
    load,
    lowest_bit,
    maximum,
    minimum,
    put,
    select,
    smallest,
    splat,
    store,
    unequal,
    without_lowest,
)

HIGHEST_PENALTY = 254
PENALIZED_SHARE = 0.75
MOST_SWAPS = 100


@inline
def _least_penalized(choices: Choices, penalties: ndarray, word: int) -> int:
    """Narrows `choices`, which the next move renews, to the ties, and takes a random one."""
    lowest = absent = splat(penalties, HIGHEST_PENALTY + 1)
    for block in range(len(choices.filled)):
        filled = get(choices.filled, block)
        while filled:
            place, filled = 64 * block + lowest_bit(filled), without_lowest(filled)
            present = select(get(choices.bits, place), load(penalties, 64 * place), absent)
            lowest = minimum(lowest, present)
    lowest = splat(penalties, smallest(lowest))
    for block in range(len(choices.filled)):
        filled, tied_words = get(choices.filled, block), 0
        while filled:
            bit, filled = lowest_bit(filled), without_lowest(filled)
            place = 64 * block + bit
            ties = get(choices.bits, place) & equal(load(penalties, 64 * place), lowest)
            put(choices.bits, place, ties)
            tied_words |= (ties != 0) << bit
        put(choices.filled, block, tied_words)
    return table_of.any_of(choices, word)


@inline
def _penalize(table: ClashTable, penalties: ndarray, forgives: bool) -> int:
    """Returns how many vertices have a penalty."""
    one, highest, count = splat(penalties, 1), splat(penalties, HIGHEST_PENALTY), 0
    for word in range(len(table.members)):
        old = load(penalties, 64 * word)
        new = select(get(table.members, word), minimum(old + one, highest), old)
        if forgives:
            new = maximum(new, one) - one
        store(penalties, 64 * word, new)
        count += count_bits(unequal(new, splat(penalties, 0)))
    return count


@kernel
def _search(
    one: int,
    clashes: ndarray,
    depth: int,
    weights: ndarray,
    cliques: ndarray,
    steps: int,
    seeds: ndarray,
) -> None:
    clique, seed = cliques[one], seeds[one]
    table, best = table_of.new_table(clashes, depth), aligned_zeros(clashes.shape[1], clashes)
    penalties = aligned_zeros(64 * len(best), np.empty(0, np.uint8))
    weight = best_weight = table_of.enter(table, weights, clique)
    table_of.copy_set(table.members, best)
    vertex = swaps = rounds = 0
    delay = 1
    for step in range(steps):
        member = table.nobody
        if not table_of.is_empty(table.free):
            vertex = _least_penalized(table.free, penalties, draw(seed, step))
        elif swaps < MOST_SWAPS and not table_of.is_empty(table.single):
            vertex = _least_penalized(table.single, penalties, draw(seed, step))
            member = table_of.clashing_member(table, vertex)
            add(table.barred, member)
            weight, swaps = weight - weight_of(weights, member), swaps + 1
        else:
            rounds += 1
            penalized = _penalize(table, penalties, rounds >= delay)
            if rounds >= delay:  # the delay follows the share of penalized vertices, as in PLS
                rounds = 0
                delay = max(delay + (1 if penalized < PENALIZED_SHARE * len(clique) else -1), 1)
            table_of.clear(table)
            weight, swaps = 0.0, 0
        table_of.exchange(table, vertex, member)
        weight += weight_of(weights, vertex)
        if weight > best_weight:
            best_weight = weight
            table_of.copy_set(table.members, best)
    table_of.unpack(best, clique)


@threaded
def penalty_search(
    clashes: ndarray, depth: int, weights: ndarray, cliques: ndarray, steps: int, seeds: ndarray
) -> None:
    """Replaces each of `cliques`, bool [population, vertices], with the heaviest met from it.

    `weights` is float64 [vertices] or empty, and `seeds` is int64 [population].
    """
    for_each(len(cliques), _search, (clashes, depth, weights, cliques, steps, seeds))
