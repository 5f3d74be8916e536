"""A puzzle as clauses, a vertex at a time, with a variable for each color that a vertex may take.

At any time the clauses can be satisfied just if the vertices that are in so far can be colored.
"""

from collections import defaultdict
from itertools import count, islice, pairwise

import numpy as np

from qtorch.proofs.coloring.order import VISIT, most_joined_first, neighbors_of
from qtorch.proofs.coloring.puzzle import Puzzle
from qtorch.proofs.coloring.sat_solver import ADDING, SatSolver
from qtorch.proofs.masks import members

# Among this many vertices, colors that are alike must first appear in their order.
ORDERED_VERTICES = 50
# Cliques that need every color are sought among this many vertices, this often at each.
CLIQUE_VERTICES, CLIQUE_TRIES = 4096, 4


def palette_of(puzzle: Puzzle) -> list[int]:
    """A color that a list names serves every vertex that a new one would, so those come first."""
    named = set().union(*set(puzzle.choices.values()))
    unnamed = (color for color in count() if color not in named)
    return [*sorted(named), *islice(unnamed, max(puzzle.k - len(named), 0))]


class Formula:
    """`vertices` are in, starting with `clique`. Without lists, its colors are fixed.

    `_variables` is int32 [vertices, colors], by place in `vertices` and in the palette; 0 stands
    for a color that the vertex cannot have.
    """

    def __init__(self, puzzle: Puzzle, palette: list[int], clique: list[int], room: int) -> None:
        """No more than `room` vertices will be added."""
        self._puzzle, self._palette, self.solver = puzzle, np.array(palette), SatSolver()
        barred = {vertex: len(palette) - len(each) for vertex, each in puzzle.choices.items()}
        self._order = most_joined_first(puzzle.graph, clique, barred)
        self._fixed = 0 if puzzle.choices else len(clique)
        self.vertices: list[int] = []
        self._place = np.full(puzzle.graph.num_vertices, -1)
        self._variables = np.zeros((room, len(palette)), dtype=np.int32)
        # The color of each vertex that has only one, and else a spare column.
        self._only = np.full(room, len(palette))
        self._masks: list[int] = []
        self._lists = {each: np.isin(palette, list(each)) for each in set(puzzle.choices.values())}
        self._successions = self._alike_colors()
        self._used: np.ndarray | None = None
        if len(palette) > puzzle.k:
            self._used = self.solver.new_variables(len(palette))
            self.solver.add_at_most(self._used.tolist(), puzzle.k)

    def add_vertex(self) -> float:
        """Returns the work."""
        vertex, place, before = next(self._order), len(self.vertices), self.solver.clauses
        around = self._place[neighbors_of(self._puzzle.graph, vertex)]
        earlier = around[around >= 0]
        self.vertices.append(vertex)
        self._place[vertex] = place
        own, colors = self._variables[place], self._open_colors(vertex, place, earlier)
        own[colors] = self.solver.new_variables(len(colors))
        if len(colors) == 1:
            self._only[place] = colors[0]
        self.solver.add([own[colors].tolist()])
        theirs = self._variables[earlier][:, colors]
        rows, columns = theirs.nonzero()
        self.solver.add((-np.stack([theirs[rows, columns], own[colors][columns]], axis=1)).tolist())
        if self._used is not None:
            self.solver.add(np.stack([-own[colors], self._used[colors]], axis=1).tolist())
        if self._fixed <= place < self._fixed + ORDERED_VERTICES:
            self._break_symmetry(place)
        work = 40_000.0 + VISIT * len(around) + 5 * len(earlier) * len(own)
        if self._used is None and place < CLIQUE_VERTICES:
            work += self._fill_cliques(place, earlier.tolist())
        return work + ADDING * (self.solver.clauses - before)

    def colors(self) -> np.ndarray:
        """int64 [vertices], once all are in and the solver has a model."""
        return self._palette[self.solver.model()[self._variables].argmax(axis=1)][self._place]

    def _open_colors(self, vertex: int, place: int, earlier: np.ndarray) -> np.ndarray:
        is_open = np.ones(len(self._palette) + 1, dtype=bool)
        if place < self._fixed:
            is_open = np.arange(len(is_open)) == place
        elif vertex in self._puzzle.choices:
            is_open[:-1] = self._lists[self._puzzle.choices[vertex]]
        is_open[self._only[earlier]] = False
        return np.flatnonzero(is_open[:-1])

    def _alike_colors(self) -> list[tuple[int, int]]:
        """Pairs of a color and the next one that is in just the same lists, and is not fixed."""
        lists = np.array([*self._lists.values()]).reshape(-1, len(self._palette))
        groups = defaultdict(list)
        for color in range(self._fixed, len(self._palette)):
            groups[lists[:, color].tobytes()].append(color)
        return [pair for group in groups.values() for pair in pairwise(group)]

    def _break_symmetry(self, place: int) -> None:
        """The vertex may have a color only if an earlier one has the color before that."""
        own = self._variables[place].tolist()
        self.solver.add(
            [-own[color], *filter(None, self._variables[:place, before].tolist())]
            for before, color in self._successions
            if own[color]
        )

    def _fill_cliques(self, place: int, earlier: list[int]) -> float:
        """A clique with as many vertices as there are colors has each. That shortens proofs."""
        masks, size, steps = self._masks, len(self._palette), len(earlier)
        masks.append(around := sum(1 << other for other in earlier))
        for other in earlier:
            masks[other] |= 1 << place
        seeds = around
        for _ in range(CLIQUE_TRIES):
            clique, candidates, among = [place], around, seeds
            while among and len(clique) + candidates.bit_count() >= size:
                steps += among.bit_count()
                joined = [((masks[each] & candidates).bit_count(), each) for each in members(among)]
                clique.append(chosen := max(joined)[1])
                seeds &= ~(1 << chosen)
                among = candidates = candidates & masks[chosen]
            if len(clique) == size:
                self.solver.add([*filter(None, row)] for row in self._variables[clique].T.tolist())
        return 300 * steps
