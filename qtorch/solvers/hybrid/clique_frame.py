"""What `hybrid_mcp` settles without local search: reductions, a first solution, and a proof."""

from functools import cached_property

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.independent import (
    OPEN,
    TAKEN,
    greedy_independent,
    reduce_independent,
)
from qtorch.kernels.toolkit.peeling import peel
from qtorch.problems import Clique, bounds
from qtorch.problems.exact_clique import ExactCliqueSearch
from qtorch.solvers.hybrid.clique_core import MOST_TABLE_VERTICES

# Branch and bound for an independent set needs the complement of what the reductions leave.
MOST_COMPLEMENT_VERTICES = 2000


class CliqueFrame:
    """Some best solution is `taken` and a best solution of `graph`, the subgraph on `open`."""

    def __init__(self, whole: Adjacency, problem: Clique) -> None:
        self._complement, size = problem.complement, whole.num_vertices
        weights = np.ones(size) if problem.weights is None else problem.weights
        fate = np.full(size, OPEN)
        if problem.complement:
            fate = reduce_independent(whole.offsets, whole.neighbors, weights)
        self.taken, self.open = np.flatnonzero(fate == TAKEN), np.flatnonzero(fate == OPEN)
        self.graph, self._weights = whole.induced(self.open), weights[self.open]

    @cached_property
    def exact(self) -> ExactCliqueSearch | None:
        if not self._complement:
            return ExactCliqueSearch(self.graph, self._weights)
        if len(self.open) > MOST_COMPLEMENT_VERTICES:
            return None
        return ExactCliqueSearch(self.graph.complement(), self._weights)

    def first_solution(self) -> np.ndarray:
        graph, weights = self.graph, self._weights
        if not self._complement and self.exact is not None:
            return self.open[self.exact.greedy(bounds.QUICK_BUDGET + graph.num_edges)]
        orders = (
            peel(graph.offsets, graph.neighbors)[0],
            np.argsort((graph.degrees + 1) / weights, kind="stable"),
        )
        sets = (greedy_independent(graph.offsets, graph.neighbors, order) for order in orders)
        return self.open[max(sets, key=lambda members: weights[members].sum())]

    def ceiling(self) -> np.ndarray:
        """Vertices that no independent set outweighs: one of each clique of a cover."""
        leaders = bounds.heaviest_of_each(bounds.clique_cover(self.graph), self._weights)
        return np.concatenate([self.taken, self.open[leaders]])

    def worth_searching(self, floor: float) -> np.ndarray:
        """Of a clique problem too large for a table, local search gets the innermost cores."""
        if self._complement or self.exact is None:
            return self.open
        return np.sort(self.exact.promising(floor)[-MOST_TABLE_VERTICES:])
