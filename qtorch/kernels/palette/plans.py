"""Puts a move together, vertex by vertex. A plan's length is passed along, and returned."""

from qtorch.kernels.palette.layout import NEVER, Links, Plan, Terms, Walker
from qtorch.kernels.palette.tables import keep_if_best, recolor, row_of, spend
from qtorch.kernels.toolkit.bitsets import bits_below
from qtorch.kernels.toolkit.draws import below
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import (
    get,
    lanes,
    load,
    lowest_bit,
    put,
    splat,
    unequal,
    without_lowest,
)

NONE = -1
# A counterweight is sought among about so many vertices.
MOST_WEIGHED = 64


@inline
def add(plan: Plan, length: int, vertex: int, target: int) -> int:
    """A vertex that is in the plan already is left as it is."""
    put(plan.vertices, length, vertex)
    put(plan.targets, length, target)
    length += 1 - get(plan.is_planned, vertex)
    put(plan.is_planned, vertex, 1)
    return length


@inline
def add_neighbors(
    links: Links, terms: Terms, walker: Walker, plan: Plan, length: int, at: int, target: int
) -> int:
    """Those that stand in the way of the plan's vertex number `at`. They are to take `target`."""
    vertex, color = get(plan.vertices, at), get(plan.targets, at)
    unmet = get(walker.beside, row_of(terms, vertex) + color) + get(links.has_weightless, vertex)
    if not unmet:
        return length
    if len(links.matrix):
        row, members = vertex * links.words, color * links.words
        for first in range(0, links.words, lanes(links.matrix)):
            common = load(links.matrix, row + first) & load(walker.classes, members + first)
            filled = unequal(common, splat(links.matrix, 0))
            while filled:
                word, filled = first + lowest_bit(filled), without_lowest(filled)
                bits = get(links.matrix, row + word) & get(walker.classes, members + word)
                while bits:
                    length = add(plan, length, 64 * word + lowest_bit(bits), target)
                    bits = without_lowest(bits)
        spend(walker, 12 + links.words // 2)
        return length
    arc = start = get(links.offsets, vertex)
    while unmet and arc < get(links.offsets, vertex + 1):
        if get(walker.colors, get(links.neighbors, arc)) == color:
            length = add(plan, length, get(links.neighbors, arc), target)
            unmet -= get(links.weights, arc)
        arc += 1
    spend(walker, 12 + arc - start)
    return length


@inline
def weight_between(links: Links, vertex: int, other: int) -> int:
    """0 if they are no neighbors."""
    low, end = get(links.offsets, vertex), get(links.offsets, vertex + 1)
    count = end - low
    while count > 1:
        half = count >> 1
        low += half if get(links.neighbors, low + half) <= other else 0
        count -= half
    return get(links.weights, low) if count and get(links.neighbors, low) == other else 0


@inline
def some_member(links: Links, walker: Walker, color: int, word: int) -> int:
    """The first vertex of that color from a random one on, or NONE if there is none nearby."""
    start = below(word, len(walker.colors))
    place, members, left = start >> 6, color * links.words, min(links.words, 64)
    bits = get(walker.classes, members + place) & ~bits_below(start & 63)
    while left and not bits:
        place, left = place + 1 if place + 1 < links.words else 0, left - 1
        bits = get(walker.classes, members + place)
    return 64 * place + lowest_bit(bits) if bits else NONE


@inline
def counterweight(
    links: Links, terms: Terms, walker: Walker, color: int, target: int, wanted: int, word: int
) -> int:
    """A vertex of that color that is free to take `target`, with a load near to `wanted`.

    Failing that, it is any vertex of that color, or NONE.
    """
    chosen = some_member(links, walker, color, word)
    if chosen == NONE:
        return NONE
    place, members, least, seen = chosen >> 6, color * links.words, NEVER, 0
    for _ in range(min(links.words, MOST_WEIGHED)):
        bits = get(walker.classes, members + place) if seen < MOST_WEIGHED else 0
        while bits:
            member, bits, seen = 64 * place + lowest_bit(bits), without_lowest(bits), seen + 1
            is_free = get(walker.beside, row_of(terms, member) + target) == 0
            miss = abs(get(terms.loads, member) - wanted) if is_free else NEVER
            chosen, least = member if miss < least else chosen, min(miss, least)
        place = place + 1 if place + 1 < links.words else 0
    spend(walker, 3 * (seen + min(links.words, MOST_WEIGHED)))
    return chosen


@inline
def forget(plan: Plan, length: int) -> None:
    for at in range(length):
        put(plan.is_planned, get(plan.vertices, at), 0)


@inline
def carry_out(links: Links, terms: Terms, walker: Walker, plan: Plan, length: int) -> None:
    for at in range(length):
        recolor(links, terms, walker, get(plan.vertices, at), get(plan.targets, at))
    keep_if_best(walker)
