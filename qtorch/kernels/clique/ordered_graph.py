"""A graph in core order, in which a clique lies among the later neighbors of its first vertex."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.branch_and_bound import ROOT, greedy_clique, search_slice
from qtorch.kernels.toolkit.peeling import peel


class OrderedGraph:
    """Vertex v here is `order[v]` in the graph, and `later` lists its neighbors beyond v.

    Its own exact search is plain and quick to compile, and exact while sums of weights are not
    rounded. Budgets count word operations, of which a core does about a billion a second.
    """

    def __init__(self, graph: Adjacency, weights: np.ndarray | None = None) -> None:
        size = graph.num_vertices
        self.order, self._cores = peel(graph.offsets, graph.neighbors)
        self.weights = np.ones(size) if weights is None else weights[self.order]
        edges = graph.induced(self.order).edges
        later_counts = np.bincount(edges[:, 0], minlength=size)
        self.offsets = np.concatenate([[0], np.cumsum(later_counts)])
        self.later = np.ascontiguousarray(edges[:, 1])
        self.most_later = int(later_counts.max(initial=0))

    def promising(self, floor: float) -> np.ndarray:
        """The vertices whose core number admits a clique heavier than `floor`, the best last."""
        return self.order[(self._cores[self.order] + 1) * self.weights.max() > floor]

    def greedy(self, budget: int) -> np.ndarray:
        """A heavy clique, grown from the roots with the most candidates first."""
        roots = np.argsort(-np.diff(self.offsets), kind="stable")
        return self.order[greedy_clique(self.offsets, self.later, self.weights, roots, budget)]

    def new_cursor(self) -> np.ndarray:
        """Where an exact search starts. It can be paused, and may never finish."""
        cursor = np.zeros(self.most_later + 3, dtype=np.int64)
        cursor[ROOT] = len(self.order) - 1
        return cursor

    def search(self, cursor: np.ndarray, floor: float, budget: int) -> np.ndarray:
        """Moves `cursor` on. Returns the vertices of a clique heavier than `floor`, or none."""
        arrays = self.offsets, self.later, self.weights
        return self.order[search_slice(*arrays, float(floor), cursor, budget)]

    @staticmethod
    def is_exhausted(cursor: np.ndarray) -> bool:
        """Whether no clique is heavier than those returned and the floors given."""
        return bool(cursor[ROOT] < 0)
