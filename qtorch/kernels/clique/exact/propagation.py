"""Tightens the classes' bound by unit propagation (Li and Quan; with weights, Jiang, Li and Manya).

Suppose that a clique holds an uncovered vertex and meets every class. A class with one possible
member then forces that member, which rules out others, until perhaps a class has none. No clique
holds the vertex and meets all the classes behind such a conflict. So each of them can spend the
same weight to cover that much more of the vertex, and the bound does not rise.

Step 0 of a propagation has all the candidates possible, and step 1 those that fit the vertex.
"""

from qtorch.kernels.clique.exact.classes import (
    Node,
    assume,
    cell,
    charge,
    cover,
    possible_member,
    recolor,
    scan,
)
from qtorch.kernels.clique.exact.subproblem import toggle
from qtorch.kernels.toolkit.jit import inline
from qtorch.kernels.toolkit.vectors import get, lowest_bit, put, without_lowest

# A node cannot be interrupted, so it settles for the bound that it has after this much work.
MOST_NODE_WORK = 4_000_000


@inline
def _toggle_play(node: Node, color: int) -> None:
    put(node.in_play, color >> 3, get(node.in_play, color >> 3) ^ (1 << (color & 7)))


@inline
def _propagate(node: Node, groups: int) -> tuple[int, int]:
    """Returns a class with no possible member, or -1, and the step that it came to."""
    group, unchanged, step = 0, 0, 1
    while unchanged < groups:
        empty, forcing = scan(node, group, step)
        if empty:
            return 8 * group + lowest_bit(empty), step
        unchanged = 0 if forcing else unchanged + 1
        while forcing:
            color, forcing = 8 * group + lowest_bit(forcing), without_lowest(forcing)
            vertex = possible_member(node, color, step)
            if vertex < 0:
                return color, step
            assume(node, vertex, step, step + 1)
            put(node.reasons, step, color)
            _toggle_play(node, color)
            step += 1
        group = group + 1 if group + 1 < groups else 0
    return -1, step


@inline
def _blame(node: Node, empty: int, steps: int) -> int:
    """Lists a class that is `empty` after `steps`, and those that made it so. Returns how many."""
    needed, color, count = node.spare, empty, 0
    for word in range(node.words):
        put(needed, word, 0)
    for step in range(steps, 0, -1):
        matters = step == steps
        if not matters:
            color, shared = get(node.reasons, step), 0
            for word in range(node.words):
                at = step * node.stride + word
                lost = get(node.possible, at) ^ get(node.possible, at + node.stride)
                shared |= lost & get(needed, word)
            matters = shared != 0
        if matters:
            put(node.listed, count, color)
            count += 1
            for word in range(node.words):
                put(needed, word, get(needed, word) | get(node.table, cell(node, color, word)))
    charge(node, steps * (4 + node.words) + 20)
    return count


@inline
def _spend(node: Node, color: int, weight: int) -> None:
    """A negative `weight` is given back."""
    before = get(node.unspent, color)
    put(node.unspent, color, before - weight)
    if before == 0 or before == weight:
        _toggle_play(node, color)


@inline
def _absorb(node: Node, groups: int, vertex: int, enough: int) -> bool:
    """Covers the rest of a vertex's weight by conflicts, or leaves all as it was."""
    assume(node, vertex, 0, 1)
    residue, entries = get(node.residues, vertex), 0
    while residue > 0:
        empty, steps = _propagate(node, groups)
        for step in range(1, steps):
            _toggle_play(node, get(node.reasons, step))
        count, weight = _blame(node, empty, steps) if empty >= 0 else 0, residue
        if not count or get(node.work, 0) > enough or entries + 2 * count > len(node.spendings):
            for entry in range(0, entries, 2):
                _spend(node, get(node.spendings, entry), -get(node.spendings, entry + 1))
            return False
        for index in range(count):
            weight = min(weight, get(node.unspent, get(node.listed, index)))
        for index in range(count):
            _spend(node, get(node.listed, index), weight)
            put(node.spendings, entries, get(node.listed, index))
            put(node.spendings, entries + 1, weight)
            entries += 2
        residue -= weight
    return True


@inline
def choose_branches(node: Node, gap: int) -> None:
    """Leaves such candidates `uncovered` that each clique heavier than `gap` holds one of them."""
    colors = cover(node, gap)
    groups, enough = (colors + 7) >> 3, get(node.work, 0) + MOST_NODE_WORK
    # Recoloring pays only where the classes weigh the same.
    is_even = colors > 1 and get(node.unspent, 0) == get(node.unspent, 1)
    for word in range(node.words * is_even):
        bits = get(node.uncovered, word)
        while bits and get(node.work, 0) < enough:
            recolor(node, groups, 64 * word + lowest_bit(bits))
            bits = without_lowest(bits)
    for word in range(node.words):
        bits = get(node.uncovered, word)
        while bits and get(node.work, 0) < enough:
            vertex, bits = 64 * word + lowest_bit(bits), without_lowest(bits)
            if _absorb(node, groups, vertex, enough):
                toggle(node.uncovered, 0, vertex)
