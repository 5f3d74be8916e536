"""What `hybrid_mcp` settles before any slice of work: vertices, a first solution and a bound."""

import math

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.independent import (
    OPEN,
    TAKEN,
    greedy_independent,
    reduce_independent,
)
from qtorch.kernels.toolkit.peeling import peel
from qtorch.problems import Bound, Clique, bounds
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
        self._problem, self._taken_at_most = problem, self.taken_weight
        if (
            problem.weights is not None
            and math.fsum([*weights[self.taken], -self.taken_weight]) > 0
        ):
            self._taken_at_most = math.nextafter(self.taken_weight, math.inf)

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

    def ceiling(self) -> Bound:
        """On an independent set, from a greedy cover by cliques."""
        return self._coloring_bound(bounds.clique_cover(self.rest.graph)[None])

    def lifted(self, bound: Bound) -> Bound:
        """From `rest` to the whole graph. A coloring is weighed anew, so as to round only once."""
        if bound.evidence and bound.evidence["method"] == "coloring":
            keys = [key for key in ("colors", "second_colors") if key in bound.evidence]
            return self._coloring_bound(np.array([bound.evidence[key] for key in keys]))
        return Bound(bound.value + self.taken_weight)

    def _coloring_bound(self, colors: np.ndarray) -> Bound:
        """`colors` is int64 [1 or 2, open vertices]. Each taken vertex gets colors of its own."""
        own = colors.max(initial=-1) + 1 + np.arange(len(colors) * len(self.taken))
        colors = np.hstack([colors, own.reshape(len(colors), len(self.taken))])
        return self._problem.coloring_bound(np.append(self.open, self.taken), colors.ravel())

    def floor(self, value: float) -> float:
        """What a solution of `rest` must outweigh to beat `value`. It is never rounded up."""
        floor = float(value - self._taken_at_most)
        is_too_high = math.fsum([floor, self._taken_at_most, -value]) > 0
        return math.nextafter(floor, -math.inf) if is_too_high else floor

    def worth_searching(self, floor: float) -> np.ndarray:
        """Of a clique problem too large for a table, local search gets the innermost cores."""
        if self.rest.complement:
            return self.open
        return np.sort(self.rest.ordered.promising(floor)[-MOST_TABLE_VERTICES:])
