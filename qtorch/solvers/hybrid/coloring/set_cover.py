"""Lists the maximal independent sets of a dense graph, and seeks `k` that cover it."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.coloring.fractional_cover import descend
from qtorch.kernels.coloring.set_cover import Family, cover_with_sets
from qtorch.member import Goal, Outcome
from qtorch.problems.bounds import clique_size_limit
from qtorch.proofs.coloring.covering.sets import IndependentSets
from qtorch.proofs.stepwise import completed, within
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import UNCOLORED, ColoringSearch

# A sparser graph has too many sets, and among too many the other searches choose better.
LEAST_DENSITY, MOST_SETS, MOST_VERTICES = 0.75, 2**13, 2048
LISTING_WORK = 2e8
# A weight grows by 1 in a step. Beside a mean of this, it takes long to drift from its first value.
FIRST_WEIGHT, DUAL_STEPS = 3000, 400


class SetCover(ColoringSearch):
    """`chosen`, int64 [population, k], numbers the sets of each individual."""

    SAVED = ("k", "faults", "chosen", "weights")

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        self._family = _maximal_sets(self.graph.adjacency)
        self.faults = np.full(self.population, self.graph.num_vertices)
        self.chosen = np.empty((self.population, 0), dtype=np.int64)
        self.weights = np.ones((self.population, self.graph.num_vertices), dtype=np.int64)
        if self._family is not None:
            self.weights += _dual_weights(self._family)

    @classmethod
    def fits(cls, core: ColoringCore) -> bool:
        size, edges = core.task.graph.num_vertices, core.task.graph.adjacency.num_edges
        return size <= MOST_VERTICES and 2 * edges >= LEAST_DENSITY * size * (size - 1)

    def is_done(self) -> bool:
        return self._family is None

    def aim(self, k: int, start: np.ndarray) -> None:
        if self._family is not None and not 0 < k <= self.k:
            words = self.random.host_words(self.population, k).numpy()
            self.chosen = words % (len(self._family.starts) - 1)
        self.k, self.chosen = k, self.chosen[:, :k].copy()

    def advance(self, goal: Goal, work: float) -> Outcome:
        self.follow(goal)
        if self._family is not None:
            state = self.chosen, self.weights
            cover_with_sets(self._family, *state, int(work), self.seeds(), self.faults)
        return self.outcome(work)

    def solution_of(self, individual: int) -> np.ndarray:
        assert self._family is not None
        starts, members = self._family.starts, self._family.members
        colors = np.full(self.graph.num_vertices, UNCOLORED)
        for color, chosen in enumerate(self.chosen[individual]):
            colors[members[starts[chosen] : starts[chosen + 1]]] = color
        return colors


def _dual_weights(family: Family) -> np.ndarray:
    """int64 [vertices], from the fractional cover. The search would take long to learn them."""
    shares, weights = np.zeros(len(family.starts) - 1), np.zeros(len(family.holder_starts) - 1)
    sets = family.starts.astype(np.uint32), family.members.astype(np.uint16)
    descend(*sets, shares, weights, DUAL_STEPS)
    return (FIRST_WEIGHT * weights / weights.mean()).astype(np.int64)


def _maximal_sets(graph: Adjacency) -> Family | None:
    """None if they are too many, or take too long to list."""
    size = graph.num_vertices
    widest = clique_size_limit(size - 1 - graph.degrees)
    ones = np.append(np.ones(size, dtype=np.int64), 0)
    table = completed(
        within(LISTING_WORK, IndependentSets(graph, widest).listed(ones, 0, MOST_SETS))
    )
    if table is None:
        return None
    sets, places = np.nonzero(table < size)
    members = table[sets, places].astype(np.int32)
    by_vertex = np.argsort(members, kind="stable")
    starts = np.searchsorted(sets, np.arange(len(table) + 1))
    holder_starts = np.searchsorted(members[by_vertex], np.arange(size + 1))
    return Family(starts, members, holder_starts, sets[by_vertex].astype(np.int32))
