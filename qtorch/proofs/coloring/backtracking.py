"""Exact coloring of small graphs: DSATUR's order (Brélaz), with backtracking."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.proofs.coloring.puzzle import Answer, Puzzle
from qtorch.proofs.masks import NODE, largest_clique, masks_of, members
from qtorch.proofs.stepwise import Steps


def backtrack(puzzle: Puzzle) -> Steps[Answer]:
    """For a small graph without lists."""
    assert not puzzle.choices
    yield 20 * NODE
    return (yield from SmallGraph(puzzle.graph).color(puzzle.k))


class SmallGraph:
    """Its sets of vertices have the highest degrees in the lowest bits, which breaks all ties."""

    def __init__(self, graph: Adjacency) -> None:
        self._order = np.argsort(-graph.degrees, kind="stable")
        self._neighbors = masks_of(graph.matrix()[self._order][:, self._order])
        self._all = (1 << graph.num_vertices) - 1

    def clique(self) -> Steps[np.ndarray]:
        return self._order[(yield from largest_clique(self._neighbors, self._all))]

    def greedy(self) -> np.ndarray:
        """int64 [vertices]: DSATUR's coloring."""
        colors, uncolored = [0] * len(self._order), self._all
        barred: list[int] = []
        while uncolored:
            vertex = _most_saturated(uncolored, barred)
            free = (color for color, each in enumerate(barred) if not each >> vertex & 1)
            colors[vertex] = color = next(free, len(barred))
            barred += [0] * (color == len(barred))
            barred[color] |= self._neighbors[vertex]
            uncolored ^= 1 << vertex
        return self._as_given(colors)

    def color(self, k: int) -> Steps[Answer]:
        core, peeled = self._peel(k)
        colors = [-1] * len(self._order)
        while core:
            part = self._component(core)
            core ^= part
            clique = yield from largest_clique(self._neighbors, part)
            if len(clique) > k:
                return Answer(uncolorable=self._order[clique[: k + 1]])
            for color, vertex in enumerate(clique):
                colors[vertex] = color
            uncolored = part ^ sum(1 << vertex for vertex in clique)
            barred = [self._neighbors[vertex] for vertex in clique]
            if not (yield from self._extend(colors, uncolored, barred, k)):
                return Answer(uncolorable=self._order[list(members(part))])
        for vertex in reversed(peeled):
            taken = {colors[other] for other in members(self._neighbors[vertex])}
            colors[vertex] = next(color for color in range(k) if color not in taken)
        return Answer(colors=self._as_given(colors))

    def _extend(self, colors: list[int], uncolored: int, barred: list[int], k: int) -> Steps[bool]:
        """`barred` has, for each color in use, the vertices that it is next to."""
        if not uncolored:
            return True
        yield NODE
        vertex = _most_saturated(uncolored, barred)
        # All the unused colors are alike, so one of them is tried.
        for color, each in enumerate([*barred, 0][:k]):
            if not each >> vertex & 1:
                colors[vertex] = color
                after = [*barred[:color], each | self._neighbors[vertex], *barred[color + 1 :]]
                if (yield from self._extend(colors, uncolored ^ 1 << vertex, after, k)):
                    return True
        return False

    def _peel(self, k: int) -> tuple[int, list[int]]:
        """The `k`-core, and the other vertices in the order of their removal."""
        core, before, peeled = self._all, 0, []
        while core != before:
            before = core
            for vertex in members(before):
                if (self._neighbors[vertex] & core).bit_count() < k:
                    core ^= 1 << vertex
                    peeled.append(vertex)
        return core, peeled

    def _component(self, among: int) -> int:
        part = frontier = among & -among
        while frontier:
            reached = 0
            for vertex in members(frontier):
                reached |= self._neighbors[vertex]
            frontier = reached & among & ~part
            part |= frontier
        return part

    def _as_given(self, colors: list[int]) -> np.ndarray:
        given = np.empty(len(colors), dtype=np.int64)
        given[self._order] = colors
        return given


def _most_saturated(uncolored: int, barred: list[int]) -> int:
    """Counts the colors around all vertices at once, with a set for each binary digit."""
    digits = [0] * len(barred).bit_length()
    for carry in barred:
        place = 0
        while carry:
            digits[place], carry = digits[place] ^ carry, digits[place] & carry
            place += 1
    for digit in reversed(digits):
        uncolored = uncolored & digit or uncolored
    return (uncolored & -uncolored).bit_length() - 1
