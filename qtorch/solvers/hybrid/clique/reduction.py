"""What `hybrid_mcp` settles before any slice of work: vertices, a first solution and a bound."""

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
from qtorch.proofs.clique_instance import CliqueInstance
from qtorch.solvers.hybrid.clique.core import MOST_TABLE_VERTICES


class CliqueReduction:
    """Some best solution is `taken` and a best solution of `rest`, the subgraph on `open`."""

    def __init__(self, whole: Adjacency, problem: Clique) -> None:
        size = whole.num_vertices
        weights = np.ones(size) if problem.weights is None else problem.weights
        fate = np.full(size, OPEN)
        if problem.complement:
            fate = reduce_independent(whole.offsets, whole.neighbors, weights)
        self.taken, self.open = np.flatnonzero(fate == TAKEN), np.flatnonzero(fate == OPEN)
        self.rest = CliqueInstance(whole.induced(self.open), weights[self.open], problem.complement)
        self.taken_weight = problem.weigh(self.taken)

    def first_solution(self) -> np.ndarray:
        """Of the open vertices."""
        graph, weights = self.rest.graph, self.rest.weights
        if not self.rest.complement:
            return self.open[self.rest.ordered.greedy(bounds.QUICK_BUDGET + graph.num_edges)]
        orders = (
            peel(graph.offsets, graph.neighbors)[0],
            np.argsort((graph.degrees + 1) / weights, kind="stable"),
        )
        sets = (greedy_independent(graph.offsets, graph.neighbors, order) for order in orders)
        return self.open[max(sets, key=lambda members: weights[members].sum())]

    def ceiling(self) -> np.ndarray:
        """Vertices that no independent set outweighs: one of each clique of a cover."""
        leaders = bounds.heaviest_of_each(bounds.clique_cover(self.rest.graph), self.rest.weights)
        return np.concatenate([self.taken, self.open[leaders]])

    def worth_searching(self, floor: float) -> np.ndarray:
        """Of a clique problem too large for a table, local search gets the innermost cores."""
        if self.rest.complement:
            return self.open
        return np.sort(self.rest.ordered.promising(floor)[-MOST_TABLE_VERTICES:])
