"""Branch and bound over all colorings from a palette, one vertex at a time.

`costs`, int64 [vertices, colors], has what a vertex would add in each color, given those that have
one, and `bans` how many reasons there are against that. `colors` has -1 for the others. A level has
a row of `frames`, int64 [vertices + 1, 4], and of `branches`, int64 [vertices + 1, colors].
"""

from typing import NamedTuple

from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel

VERTEX, NEXT, COUNT, TOTAL = 0, 1, 2, 3
PAUSED, FOUND, EXHAUSTED = 0, 1, 2
NO_TERM, SQUARES, USED = 0, 1, 2
ENDLESS = 2**62


class Terms(NamedTuple):
    """`twins` has for each color an earlier one that could stand in for it, or -1."""

    offsets: ndarray
    neighbors: ndarray
    arc_weights: ndarray
    pair_costs: ndarray
    loads: ndarray
    capacities: ndarray
    twins: ndarray
    order: ndarray
    is_proper: bool
    load_term: int


class Tree(NamedTuple):
    """`filled` and `members` are each color's load and number of vertices."""

    costs: ndarray
    bans: ndarray
    colors: ndarray
    filled: ndarray
    members: ndarray
    frames: ndarray
    branches: ndarray


@inline
def _added(terms: Terms, tree: Tree, vertex: int, color: int) -> int:
    """To the total, or ENDLESS if the vertex cannot take the color."""
    load, filled = terms.loads[vertex], tree.filled[color]
    if tree.bans[vertex, color] or filled + load > terms.capacities[color]:
        return ENDLESS
    if terms.load_term == SQUARES:
        return load * (2 * filled + load)
    return tree.costs[vertex, color] + (terms.load_term == USED and tree.members[color] == 0)


@inline
def _place(terms: Terms, tree: Tree, vertex: int, color: int, sign: int) -> None:
    """With a `sign` of -1, it takes the color away again."""
    tree.colors[vertex] = color if sign > 0 else -1
    tree.filled[color] += sign * terms.loads[vertex]
    tree.members[color] += sign
    for arc in range(terms.offsets[vertex], terms.offsets[vertex + 1]):
        other, weight = terms.neighbors[arc], sign * terms.arc_weights[arc]
        tree.bans[other, color] += sign * terms.is_proper
        if weight:
            for each in range(len(tree.filled)):
                tree.costs[other, each] += weight * terms.pair_costs[color, each]


@inline
def _least_squares(filled: ndarray, rest: int) -> int:
    """The `rest` of the loads pours into the emptiest colors, like water."""
    level = ENDLESS
    while True:
        poured, count, squares = rest, 0, 0
        for each in filled:
            if each <= level:
                poured, count = poured + each, count + 1
            else:
                squares += each * each
        if poured // count == level:
            return squares + count * level * level + poured % count * (2 * level + 1)
        level = poured // count


@inline
def _more_colors(terms: Terms, tree: Tree, rest: int) -> int:
    largest = 1
    for color in range(len(tree.filled)):
        if tree.members[color]:
            rest -= terms.capacities[color] - tree.filled[color]
        else:
            largest = max(largest, terms.capacities[color])
    return max(-(-rest // largest), 0)


@inline
def _choose(terms: Terms, tree: Tree, total: int, ceiling: int) -> int:
    """The vertex with the fewest colors left, or -1 if no total below `ceiling` can follow."""
    chosen, fewest, rest, lightest, each_least, any_least = -1, ENDLESS, 0, ENDLESS, 0, 0
    for vertex in terms.order:
        if tree.colors[vertex] < 0:
            least, count = ENDLESS, 0
            for color in range(len(tree.filled)):
                added = _added(terms, tree, vertex, color)
                least, count = min(least, added), count + (added < ceiling - total)
            if not count:
                return -1
            if count < fewest:
                chosen, fewest = vertex, count
            rest, lightest = rest + terms.loads[vertex], min(lightest, terms.loads[vertex])
            each_least, any_least = each_least + least, max(any_least, least)
    unplaced = rest
    for color in range(len(tree.filled)):
        room = terms.capacities[color] - tree.filled[color]
        unplaced = max(unplaced - room * (room >= lightest), 0)
    least = total + each_least
    if terms.load_term == SQUARES:
        least = max(least, _least_squares(tree.filled, rest))
    elif terms.load_term == USED:
        least = total + max(any_least, _more_colors(terms, tree, rest))
    return chosen if least < ceiling and not unplaced else -1


@inline
def _list_branches(terms: Terms, tree: Tree, vertex: int, branches: ndarray) -> int:
    """The cheapest first. Of empty colors that are alike, one is enough."""
    count = 0
    for color in range(len(tree.filled)):
        twin, added = terms.twins[color], _added(terms, tree, vertex, color)
        if added < ENDLESS and (tree.members[color] or twin < 0 or tree.members[twin]):
            place = count
            while place and _added(terms, tree, vertex, branches[place - 1]) > added:
                branches[place] = branches[place - 1]
                place -= 1
            branches[place], count = color, count + 1
    return count


@kernel
def enumerate_slice(
    terms: Terms, tree: Tree, depth: int, ceiling: int, budget: int
) -> tuple[int, int, int]:
    """Returns PAUSED, FOUND or EXHAUSTED, the depth and the budget left.

    A level is new if its NEXT is -1. FOUND leaves a total below `ceiling` in `colors`.
    """
    vertices, size = tree.costs.shape
    while budget >= 0:
        frame = tree.frames[depth]
        if frame[NEXT] < 0:
            frame[NEXT] = frame[COUNT] = 0
            if depth == vertices and frame[TOTAL] < ceiling:
                return FOUND, depth, budget
            chosen = _choose(terms, tree, frame[TOTAL], ceiling)
            if chosen >= 0:
                frame[VERTEX] = chosen
                frame[COUNT] = _list_branches(terms, tree, chosen, tree.branches[depth])
            budget -= 50 + vertices + 2 * (vertices - depth) * size
        goes_down = frame[NEXT] < frame[COUNT]
        if not goes_down and depth == 0:
            return EXHAUSTED, depth, budget
        level = depth if goes_down else depth - 1
        tree.frames[level, NEXT] += goes_down
        vertex = tree.frames[level, VERTEX]
        color = tree.branches[level, tree.frames[level, NEXT] - 1]
        if goes_down:
            tree.frames[depth + 1, NEXT] = -1
            tree.frames[depth + 1, TOTAL] = frame[TOTAL] + _added(terms, tree, vertex, color)
        sign = 1 if goes_down else -1
        _place(terms, tree, vertex, color, sign)
        depth += sign
        budget -= (terms.offsets[vertex + 1] - terms.offsets[vertex]) * (4 + size // 2)
    return PAUSED, depth, budget
