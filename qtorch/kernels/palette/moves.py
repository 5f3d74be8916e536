"""The moves. Each begins with a vertex and its new color, and differs in what makes way for it.

Each returns its plan's length, and whether it adds less than `allowance` to the cost.
"""

import math

from qtorch.kernels.palette.layout import Links, Plan, Terms, Walker
from qtorch.kernels.palette.plans import (
    NONE,
    add,
    add_neighbors,
    counterweight,
    some_member,
    weight_between,
)
from qtorch.kernels.palette.tables import (
    cost_in,
    excess,
    fill_costs,
    load_change,
    pair_cost,
    row_of,
    shift_load,
    spend,
)
from qtorch.kernels.toolkit.bitsets import bits_below
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import (
    equal,
    get,
    lanes,
    load,
    lowest_bit,
    put,
    splat,
    without_lowest,
)


@inline
def _step(links: Links, terms: Terms, walker: Walker, vertex: int, source: int, target: int) -> int:
    """A vertex's part in the cost of a Kempe chain, whose own edges cost as much as before."""
    step = cost_in(terms, walker, vertex, target) - cost_in(terms, walker, vertex, source)
    spend(walker, 6 + len(terms.shifts))
    inner = get(walker.beside, row_of(terms, vertex) + target)
    return step + inner * pair_cost(terms, source, target)


@inline
def _most_relief(terms: Terms, walker: Walker, first: int, second: int) -> float:
    """No exchange between the two colors takes more than this off the cost of the loads."""
    if not terms.has_loads:
        return 0.0
    gap = float(get(walker.loads, first) - get(walker.loads, second))
    relief = walker.prices[first] * excess(terms, walker, first, 0)
    relief += walker.prices[second] * excess(terms, walker, second, 0)
    return relief + (gap * gap / 2 if terms.has_squares else 0.0)


@inline
def exchange(
    links: Links,
    terms: Terms,
    walker: Walker,
    plan: Plan,
    move: tuple[int, int, int],
    allowance: float,
    word: int,
) -> tuple[int, bool]:
    """A Kempe chain: the neighbors in the way take the color that was left, and so on in turn.

    Where only the loads speak against it, a second chain starts from the other color. A chain is
    given up as soon as its cost so far is too high, for most are, and few of these recover.
    """
    vertex, target, step = move
    source, amount = get(walker.colors, vertex), get(terms.loads, vertex)
    limit = min(allowance + _most_relief(terms, walker, source, target), terms.barred / 2)
    # Long chains get no more of the work than short ones.
    longest = 16 << min(lowest_bit(word >> 40), 24)
    length, weighed, followed, cost, is_second = add(plan, 0, vertex, target), 1, 0, step, False
    while True:
        if weighed < length:
            other, color = get(plan.vertices, weighed), get(plan.targets, weighed)
            cost += _step(links, terms, walker, other, source + target - color, color)
            amount += get(terms.loads, other) if color == target else -get(terms.loads, other)
            weighed += 1
            if cost >= limit or length > longest:
                return length, False
        elif followed < length and links.is_proper:
            left = source + target - get(plan.targets, followed)
            length = add_neighbors(links, terms, walker, plan, length, followed, left)
            followed += 1
        elif cost + load_change(terms, walker, source, target, amount) < allowance:
            return length, True
        elif is_second or not terms.has_loads or amount <= 0:
            return length, False
        else:
            if terms.has_squares and word & (1 << 32):
                wanted = amount + (get(walker.loads, target) - get(walker.loads, source)) // 2
                other = counterweight(links, terms, walker, target, source, wanted, word)
            else:
                other = some_member(links, walker, target, word)
            if other == NONE:
                return length, False
            length, is_second = add(plan, length, other, source), True
            spend(walker, 20)
            if not links.is_proper:  # each counts the other as still being there
                alike = pair_cost(terms, source, source) + pair_cost(terms, target, target)
                cost -= weight_between(links, vertex, other) * alike


@inline
def _refuge(
    terms: Terms, walker: Walker, plan: Plan, vertex: int, vacated: int, weight: int
) -> tuple[int, float]:
    """The cheapest color that is free for an evicted vertex, and the cost of going there.

    The one that evicts it leaves the color `vacated`, and their edge has that `weight`.
    """
    source, row, beside = get(walker.colors, vertex), row_of(terms, vertex), walker.beside
    refuge, least, is_priced = NONE, math.inf, False
    put(beside, row + vacated, get(beside, row + vacated) - weight)
    put(beside, row + source, get(beside, row + source) + weight)
    for first in range(0, terms.stride, lanes(beside)):
        free = equal(load(beside, row + first), splat(beside, 0)) & bits_below(terms.size - first)
        if free and not is_priced:
            fill_costs(terms, walker, vertex, plan.row)
            is_priced = True
        while free:
            color, free = first + lowest_bit(free), without_lowest(free)
            cost = get(plan.row, color) - get(plan.row, source)
            if cost < terms.barred // 2:
                total = cost + load_change(terms, walker, source, color, get(terms.loads, vertex))
                refuge, least = (color, total) if total < least else (refuge, least)
            spend(walker, 3)
    put(beside, row + vacated, get(beside, row + vacated) + weight)
    put(beside, row + source, get(beside, row + source) - weight)
    return refuge, least


@inline
def evict(
    links: Links,
    terms: Terms,
    walker: Walker,
    plan: Plan,
    move: tuple[int, int, int],
    allowance: float,
) -> tuple[int, bool]:
    """Each neighbor in the way takes the best color that is free for it."""
    vertex, target, step = move
    source, amount = get(walker.colors, vertex), get(terms.loads, vertex)
    inner = get(walker.beside, row_of(terms, vertex) + target)
    cost = float(step - inner * pair_cost(terms, source, target))
    cost += load_change(terms, walker, source, target, amount)
    length = add_neighbors(links, terms, walker, plan, add(plan, 0, vertex, target), 0, source)
    shift_load(walker, source, target, amount)
    placed = 1
    while placed < length and (terms.has_loads or cost < allowance):
        other = get(plan.vertices, placed)
        if get(links.has_weightless, other):  # its row does not show all colors that are taken
            break
        weight = inner if length == 2 else weight_between(links, other, vertex)
        refuge, change = _refuge(terms, walker, plan, other, source, weight)
        spend(walker, 30)
        if refuge == NONE:
            break
        put(plan.targets, placed, refuge)
        shift_load(walker, target, refuge, get(terms.loads, other))
        cost, placed = cost + change, placed + 1
    for at in range(placed):
        other = get(plan.vertices, at)
        shift_load(
            walker, get(plan.targets, at), get(walker.colors, other), get(terms.loads, other)
        )
    return length, placed == length and cost < allowance
