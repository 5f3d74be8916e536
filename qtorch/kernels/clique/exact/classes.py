"""Independent sets, called classes, that cover the weight of a node's candidates.

A class with the weight w covers w of each member's weight, and a vertex may be in several. A clique
meets a class once at most, so the classes' weights bound the covered weight of any clique.

Eight classes make a group. The table holds one word of each in a vector, so that a few instructions
tell which of the eight have one member or none within a set.
"""

from typing import NamedTuple

from numpy import ndarray

from qtorch.kernels.clique.exact.subproblem import VECTOR, toggle
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import (
    equal,
    get,
    load,
    lowest_bit,
    put,
    splat,
    store,
    without_lowest,
)


class Node(NamedTuple):
    """A subproblem with `words` words to a set, and the int64 scratch that bounds its nodes."""

    clashes: ndarray
    weights: ndarray
    words: int
    stride: int
    # The vertices that the classes leave some weight of, and by vertex how much.
    uncovered: ndarray
    residues: ndarray
    table: ndarray
    # By class: its weight that no conflict has spent. By group: a bit for each class in play.
    unspent: ndarray
    in_play: ndarray
    # By step of a propagation: the set that is still possible, and the class that forced the step.
    possible: ndarray
    reasons: ndarray
    # A set and a list that one function at a time uses, what to undo, and a count of work.
    spare: ndarray
    listed: ndarray
    spendings: ndarray
    work: ndarray


@inline
def charge(node: Node, work: int) -> None:
    put(node.work, 0, get(node.work, 0) + work)


@inline
def cell(node: Node, color: int, word: int) -> int:
    return ((color >> 3) * node.words + word) * VECTOR + (color & 7)


@inline
def scan(node: Node, group: int, step: int) -> tuple[int, int]:
    """Masks of the classes with no possible member, and of those with one at most."""
    zero = splat(node.table, 0)
    once, twice = zero, zero
    for word in range(node.words):
        members = load(node.table, (group * node.words + word) * VECTOR)
        members = members & splat(node.table, get(node.possible, step * node.stride + word))
        once, twice = once | members, twice | (once & members)
    in_play = get(node.in_play, group)
    several = twice | (once & (once - splat(node.table, 1)))
    charge(node, 4 + node.words)
    return equal(once, zero) & in_play, equal(several, zero) & in_play


@inline
def possible_member(node: Node, color: int, step: int) -> int:
    """The lowest in the last word that has any, or -1."""
    member = -1
    for word in range(node.words):
        bits = get(node.table, cell(node, color, word))
        bits &= get(node.possible, step * node.stride + word)
        member = 64 * word + lowest_bit(bits) if bits else member
    return member


@inline
def assume(node: Node, vertex: int, before: int, step: int) -> None:
    """At `step`, that is possible which was so at `before` and does not clash with `vertex`."""
    for first in range(0, node.stride, VECTOR):
        possible = load(node.possible, before * node.stride + first)
        clashing = possible & load(node.clashes, vertex * node.stride + first)
        store(node.possible, step * node.stride + first, possible ^ clashing)
    charge(node, 12 + node.words)


@inline
def _gather_class(node: Node, color: int, most: int) -> tuple[int, int]:
    """Lists a greedy class of uncovered vertices. Returns its size and its least residue."""
    free, count, least = node.spare, 0, most
    for first in range(0, node.stride, VECTOR):
        store(free, first, load(node.uncovered, first))
    for word in range(node.words):
        bits, members = get(free, word), 0
        while bits:
            vertex = 64 * word + lowest_bit(bits)
            members |= bits ^ without_lowest(bits)
            bits &= get(node.clashes, vertex * node.stride + word)
            for first in range(word & -VECTOR, node.stride, VECTOR):
                row = load(node.clashes, vertex * node.stride + first)
                store(free, first, load(free, first) & row)
            put(node.listed, count, vertex)
            count, least = count + 1, min(least, get(node.residues, vertex))
        put(node.table, cell(node, color, word), members)
    charge(node, count * (5 + (node.stride >> 3)) + 4 * node.words + 10)
    return count, least


@inline
def cover(node: Node, gap: int) -> int:
    """Covers the candidates, `possible` at step 0, with classes that weigh `gap` at most in all.

    Returns the number of classes.
    """
    for first in range(0, node.stride, VECTOR):
        store(node.uncovered, first, load(node.possible, first))
    for first in range(0, 64 * node.words, VECTOR):
        store(node.residues, first, load(node.weights, first))
    colors = 0
    while gap > 0:
        count, weight = _gather_class(node, colors, gap)
        if not count:
            break
        for index in range(count):
            vertex = get(node.listed, index)
            residue = get(node.residues, vertex) - weight
            put(node.residues, vertex, residue)
            covered = (residue == 0) << (vertex & 63)
            put(node.uncovered, vertex >> 6, get(node.uncovered, vertex >> 6) ^ covered)
        put(node.unspent, colors, weight)
        put(node.in_play, colors >> 3, (2 << (colors & 7)) - 1)
        colors, gap = colors + 1, gap - weight
    return colors


@inline
def _toggle_member(node: Node, color: int, vertex: int) -> None:
    at = cell(node, color, vertex >> 6)
    put(node.table, at, get(node.table, at) ^ (1 << (vertex & 63)))


@inline
def _move_out(node: Node, groups: int, color: int, vertex: int) -> bool:
    """Moves a member to a class that is no lighter, if it has no neighbor in one."""
    assume(node, vertex, 0, 2)
    for group in range(groups):
        empty, _ = scan(node, group, 2)
        while empty:
            other, empty = 8 * group + lowest_bit(empty), without_lowest(empty)
            if get(node.unspent, other) >= get(node.unspent, color):
                _toggle_member(node, color, vertex)
                _toggle_member(node, other, vertex)
                return True
    return False


@inline
def recolor(node: Node, groups: int, vertex: int) -> None:
    """Puts an uncovered vertex into classes where its only neighbor can make way (Tomita)."""
    assume(node, vertex, 0, 1)
    for group in range(groups):
        _, nearly_free = scan(node, group, 1)
        while nearly_free:
            color, nearly_free = 8 * group + lowest_bit(nearly_free), without_lowest(nearly_free)
            rival = possible_member(node, color, 1)
            if rival >= 0 and (rival == vertex or not _move_out(node, groups, color, rival)):
                continue
            _toggle_member(node, color, vertex)
            put(node.residues, vertex, get(node.residues, vertex) - get(node.unspent, color))
            if get(node.residues, vertex) <= 0:
                toggle(node.uncovered, 0, vertex)
                return
            # The rival's new class may be one of the rest.
            nearly_free &= scan(node, group, 1)[1]
