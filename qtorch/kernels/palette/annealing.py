"""Simulated annealing over a fixed palette. See docs/palette_search.md.

It visits the vertices in turn. A visit draws how much the cost may rise, finds with vector
instructions the colors that the vertex could take for less, and makes the first move that stays
within that allowance. Overloads are tolerated at prices that rise while they last.
"""

import math

import numpy as np
from numpy import ndarray

from qtorch.kernels.palette.layout import (
    COST,
    CURSOR,
    IS_STALE,
    LEAST_COST,
    WORK,
    Links,
    Plan,
    Terms,
    Walker,
)
from qtorch.kernels.palette.moves import evict, exchange
from qtorch.kernels.palette.plans import carry_out, forget
from qtorch.kernels.palette.tables import (
    excess,
    fill_costs,
    keep_if_best,
    row_of,
    spend,
    tabulate,
)
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    get,
    lanes,
    less,
    load,
    lowest_bit,
    put,
    splat,
    store,
    without_lowest,
)

# Where conflicts are the cost, a vertex without any gets one in so many of its visits.
RARE_VISITS = 16
# The most colors that a visit tries.
MOST_TRIES = 24
# The share of the moves to a color with neighbors that evict these. The others are Kempe chains.
EVICTION_SHARE = 0.4
# After every so many visits, the price of an overloaded color rises by this factor. The others
# fall so slowly that about one color is overloaded at a time.
PRICE_PERIOD, PRICE_RISE = 64, 1.05


@inline
def _list_targets(
    terms: Terms, walker: Walker, vertex: int, limit: float, steps: ndarray, targets: ndarray
) -> int:
    """Sets the cost of each color as the start of a chain, and lists those below `limit`."""
    source, count = get(walker.colors, vertex), 0
    fill_costs(terms, walker, vertex, steps)
    present = splat(steps, get(steps, source))
    ceiling = splat(steps, int(min(limit, terms.barred / 2)) + 1)
    put(steps, source, terms.barred)
    for first in range(0, terms.stride, lanes(steps)):
        inner = load(walker.beside, row_of(terms, vertex) + first)
        pairs = load(terms.pairs, source * terms.stride + first)
        step = load(steps, first) - present + inner * pairs
        store(steps, first, step)
        cheap = less(step, ceiling)
        while cheap:
            put(targets, count, first + lowest_bit(cheap))
            count, cheap = count + 1, without_lowest(cheap)
    spend(walker, 14 + count)
    return count


@inline
def _visit(
    links: Links,
    terms: Terms,
    walker: Walker,
    plan: Plan,
    scratch: tuple[ndarray, ndarray],
    temperature: float,
    word: int,
) -> None:
    vertex, (steps, targets) = walker.tally[CURSOR], scratch
    walker.tally[CURSOR] = vertex + 1 if vertex + 1 < len(walker.colors) else 0
    source = get(walker.colors, vertex)
    relief = walker.prices[source] * excess(terms, walker, source, 0)
    has_conflicts = get(walker.beside, row_of(terms, vertex) + source) != 0
    if not (links.is_proper or has_conflicts or relief) and word % RARE_VISITS:
        spend(walker, 6)
        return
    allowance = -temperature * math.log((((word >> 32) & 0xFFFFFFFF) + 0.5) / 2**32)
    limit = math.inf if terms.has_squares else allowance + relief
    count = _list_targets(terms, walker, vertex, limit, steps, targets)
    for tried in range(min(count, MOST_TRIES)):
        word = draw(word, tried)
        at = below(word, count - tried)
        target = get(targets, at)
        put(targets, at, get(targets, count - tried - 1))
        move = vertex, target, get(steps, target)
        is_blocked = links.is_proper and get(walker.beside, row_of(terms, vertex) + target) != 0
        if is_blocked and (word >> 32) & 255 < 256 * EVICTION_SHARE:
            length, is_cheap = evict(links, terms, walker, plan, move, allowance)
        else:
            length, is_cheap = exchange(links, terms, walker, plan, move, allowance, draw(word, 1))
        forget(plan, length)
        spend(walker, 15 + 2 * length)
        if is_cheap:
            carry_out(links, terms, walker, plan, length)
            return


@inline
def _revise_prices(terms: Terms, walker: Walker, price_range: tuple[float, float]) -> None:
    fall = 1 - (PRICE_RISE - 1) / terms.size
    for color in range(terms.size):
        price = walker.prices[color] * (PRICE_RISE if excess(terms, walker, color, 0) else fall)
        walker.prices[color] = min(max(price, price_range[0]), price_range[1])
    spend(walker, 2 * terms.size)


@kernel
def _anneal(
    one: int,
    links: Links,
    terms: Terms,
    walkers: Walker,
    price_range: tuple[float, float],
    temperatures: ndarray,
    budget: int,
    enough: int,
    seeds: ndarray,
    costs: ndarray,
) -> None:
    colors, best, prices, tally, beside, classes, loads, unsaved, is_unsaved = walkers
    walker = Walker(
        colors[one],
        best[one],
        prices[one],
        tally[one],
        beside[one],
        classes[one],
        loads[one],
        unsaved[one],
        is_unsaved[one],
    )
    size, counts = len(walker.colors) + 1, walker.tally
    row, steps = aligned_zeros(terms.stride, beside[one]), aligned_zeros(terms.stride, beside[one])
    plan = Plan(np.empty(size, np.int32), np.empty(size, np.int32), np.zeros(size, np.uint8), row)
    scratch = steps, np.empty(terms.stride, np.int32)
    if counts[IS_STALE]:
        tabulate(links, terms, walker)
        keep_if_best(walker)
    counts[IS_STALE] = counts[WORK] = visits = 0
    levels = temperatures.shape[1]
    for level in range(levels):
        temperature, end = temperatures[one, level], budget * (level + 1) // levels
        while counts[WORK] < end and counts[LEAST_COST] > enough:
            visits += 1
            word = draw(seeds[one], visits)
            _visit(links, terms, walker, plan, scratch, temperature, word)
            if terms.has_loads and not visits % PRICE_PERIOD:
                _revise_prices(terms, walker, price_range)
        costs[one, level] = counts[COST]


@threaded
def anneal(
    links: Links,
    terms: Terms,
    walkers: Walker,
    price_range: tuple[float, float],
    temperatures: ndarray,
    budget: int,
    enough: int,
    seeds: ndarray,
    costs: ndarray,
) -> None:
    """Each walker does `budget` work, or stops at a valid coloring whose cost is low `enough`.

    It spends equal parts at its `temperatures`, float64 [population, levels], and its cost after
    each goes to `costs`, int64 of that shape. The prices of overloads stay within `price_range`.
    """
    arguments = links, terms, walkers, price_range, temperatures, budget, enough, seeds, costs
    for_each(len(seeds), _anneal, arguments)
