"""A graph in core order, in which a clique lies among the later neighbors of its first vertex."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.branch_and_bound import ROOT, greedy_clique, search_slice
from qtorch.kernels.toolkit.peeling import peel


class OrderedGraph:
    """Budgets count word operations, of which a core does about a billion a second."""

    def __init__(self, graph: Adjacency, weights: np.ndarray | None = None) -> None:
        size = graph.num_vertices
        self._order, self._cores = peel(graph.offsets, graph.neighbors)
        self._weights = np.ones(size) if weights is None else weights[self._order]
        edges = graph.induced(self._order).edges
        later_counts = np.bincount(edges[:, 0], minlength=size)
        self._offsets = np.concatenate([[0], np.cumsum(later_counts)])
        self._later = np.ascontiguousarray(edges[:, 1])

    def promising(self, floor: float) -> np.ndarray:
        """The vertices whose core number admits a clique heavier than `floor`, the best last."""
        return self._order[(self._cores[self._order] + 1) * self._weights.max() > floor]

    def greedy(self, budget: int) -> np.ndarray:
        """A heavy clique, grown from the roots with the most candidates first."""
        roots = np.argsort(-np.diff(self._offsets), kind="stable")
        return self._order[greedy_clique(self._offsets, self._later, self._weights, roots, budget)]

    def new_cursor(self) -> np.ndarray:
        """Where an exact search starts. It can be paused, and may never finish."""
        cursor = np.zeros(np.diff(self._offsets).max(initial=0) + 3, dtype=np.int64)
        cursor[ROOT] = len(self._order) - 1
        return cursor

    def search(self, cursor: np.ndarray, floor: float, budget: int) -> np.ndarray:
        """Moves `cursor` on. Returns the vertices of a clique heavier than `floor`, or none."""
        arrays = self._offsets, self._later, self._weights
        return self._order[search_slice(*arrays, float(floor), cursor, budget)]

    @staticmethod
    def is_exhausted(cursor: np.ndarray) -> bool:
        """Whether no clique is heavier than those returned and the floors given."""
        return bool(cursor[ROOT] < 0)
