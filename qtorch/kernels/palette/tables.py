"""Reads costs off a walker's tables, and keeps these up to date as vertices change color."""

from numpy import ndarray

from qtorch.kernels.palette.layout import (
    COST,
    LEAST_COST,
    LEAST_OVERLOAD,
    OVERLOAD,
    UNSAVED,
    WORK,
    Links,
    Terms,
    Walker,
)
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import get, lanes, load, put, store


@inline
def spend(walker: Walker, work: int) -> None:
    put(walker.tally, WORK, get(walker.tally, WORK) + work)


@inline
def row_of(terms: Terms, vertex: int) -> int:
    return (vertex + 1) * terms.stride


@inline
def pair_cost(terms: Terms, first: int, second: int) -> int:
    return get(terms.pairs, first * terms.stride + second)


@inline
def cost_in(terms: Terms, walker: Walker, vertex: int, color: int) -> int:
    """What the vertex and its edges would cost in that color."""
    cost, cell = get(terms.own, vertex * terms.own_stride + color), row_of(terms, vertex) + color
    for at in range(len(terms.shifts)):
        factor = get(terms.diagonals, at * terms.stride + color)
        cost += factor * get(walker.beside, cell + get(terms.shifts, at))
    return cost


@inline
def fill_costs(terms: Terms, walker: Walker, vertex: int, row: ndarray) -> None:
    """`cost_in` for all colors at once."""
    for first in range(0, terms.stride, lanes(row)):
        costs = load(terms.own, vertex * terms.own_stride + first)
        cell = row_of(terms, vertex) + first
        for at in range(len(terms.shifts)):
            factors = load(terms.diagonals, at * terms.stride + first)
            costs = costs + factors * load(walker.beside, cell + get(terms.shifts, at))
        store(row, first, costs)
    spend(walker, (terms.stride * (4 + len(terms.shifts))) >> 4)


@inline
def excess(terms: Terms, walker: Walker, color: int, added: int) -> int:
    return max(get(walker.loads, color) + added - get(terms.capacities, color), 0)


@inline
def load_change(terms: Terms, walker: Walker, source: int, target: int, amount: int) -> float:
    """What it costs to move that much load, with overloads at their present prices."""
    if not terms.has_loads:
        return 0.0
    gap = get(walker.loads, target) - get(walker.loads, source)
    change = 2.0 * amount * (gap + amount) if terms.has_squares else 0.0
    relief = excess(terms, walker, source, 0) - excess(terms, walker, source, -amount)
    strain = excess(terms, walker, target, amount) - excess(terms, walker, target, 0)
    return change + walker.prices[target] * strain - walker.prices[source] * relief


@inline
def shift_load(walker: Walker, source: int, target: int, amount: int) -> None:
    put(walker.loads, source, get(walker.loads, source) - amount)
    put(walker.loads, target, get(walker.loads, target) + amount)


@inline
def _count(links: Links, terms: Terms, walker: Walker, vertex: int, color: int, sign: int) -> None:
    """Adds the vertex to a color's class, load and cost, or with a `sign` of -1 takes it out."""
    amount, tally = sign * get(terms.loads, vertex), walker.tally
    tally[COST] += sign * cost_in(terms, walker, vertex, color)
    tally[COST] += amount * (2 * get(walker.loads, color) + amount) if terms.has_squares else 0
    tally[OVERLOAD] += excess(terms, walker, color, amount) - excess(terms, walker, color, 0)
    put(walker.loads, color, get(walker.loads, color) + amount)
    word = color * links.words + (vertex >> 6)
    put(walker.classes, word, get(walker.classes, word) ^ (1 << (vertex & 63)))


@inline
def recolor(links: Links, terms: Terms, walker: Walker, vertex: int, target: int) -> None:
    source, beside = get(walker.colors, vertex), walker.beside
    _count(links, terms, walker, vertex, source, -1)
    _count(links, terms, walker, vertex, target, 1)
    start, end = get(links.offsets, vertex), get(links.offsets, vertex + 1)
    for arc in range(start, end):
        row, weight = row_of(terms, get(links.neighbors, arc)), get(links.weights, arc)
        put(beside, row + source, get(beside, row + source) - weight)
        put(beside, row + target, get(beside, row + target) + weight)
    put(walker.colors, vertex, target)
    if not walker.is_unsaved[vertex]:
        walker.is_unsaved[vertex] = True
        put(walker.unsaved, walker.tally[UNSAVED], vertex)
        walker.tally[UNSAVED] += 1
    spend(walker, 30 + 2 * len(terms.shifts) + 3 * (end - start) // 2)


@inline
def keep_if_best(walker: Walker) -> None:
    """Copies only what has changed, as a descent sets a record with nearly every move."""
    tally = walker.tally
    tally[LEAST_OVERLOAD] = min(tally[LEAST_OVERLOAD], tally[OVERLOAD])
    if not tally[OVERLOAD] and tally[COST] < tally[LEAST_COST]:
        for at in range(tally[UNSAVED]):
            vertex = get(walker.unsaved, at)
            put(walker.best, vertex, get(walker.colors, vertex))
            walker.is_unsaved[vertex] = False
        tally[LEAST_COST], tally[UNSAVED] = tally[COST], 0


@inline
def tabulate(links: Links, terms: Terms, walker: Walker) -> None:
    """Makes all tables from `colors` and `best`. It counts as no work, so that a run resumes."""
    for cell in range(len(walker.beside)):
        put(walker.beside, cell, 0)
    for word in range(len(walker.classes)):
        put(walker.classes, word, 0)
    for color in range(terms.size):
        put(walker.loads, color, 0)
    tally = walker.tally
    tally[COST] = tally[OVERLOAD] = tally[UNSAVED] = 0
    for vertex in range(len(walker.colors)):
        color = get(walker.colors, vertex)
        _count(links, terms, walker, vertex, color, 1)
        for arc in range(get(links.offsets, vertex), get(links.offsets, vertex + 1)):
            cell = row_of(terms, get(links.neighbors, arc)) + color
            put(walker.beside, cell, get(walker.beside, cell) + get(links.weights, arc))
        walker.is_unsaved[vertex] = color != get(walker.best, vertex)
        put(walker.unsaved, tally[UNSAVED], vertex)
        tally[UNSAVED] += walker.is_unsaved[vertex]
