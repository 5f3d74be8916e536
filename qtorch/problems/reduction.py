"""The part of a coloring problem that needs a search."""

from itertools import pairwise

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.coloring.first_fit import first_fit
from qtorch.kernels.coloring.reductions import components, reduce

DOMINATION_BUDGET = 20_000_000


class Reduction:
    """Sets aside vertices that can be colored last without going past `k` colors or the core's."""

    def __init__(self, graph: Adjacency, k: int, enabled: bool = True) -> None:
        self._graph = graph
        k, budget = (k, DOMINATION_BUDGET) if enabled else (1, -1)
        self._removed = reduce(graph.offsets, graph.neighbors, k, budget)
        self._core, self._starts = components(graph.offsets, graph.neighbors, self._removed)

    @property
    def core_size(self) -> int:
        return len(self._core)

    @property
    def core(self) -> np.ndarray:
        """int64: its vertices, in ascending order."""
        return np.sort(self._core)

    @property
    def component_sizes(self) -> np.ndarray:
        return np.diff(self._starts)

    def components(self) -> list[np.ndarray]:
        """The vertices of each component of the core, in ascending order; the smallest first."""
        parts = (np.sort(self._core[start:end]) for start, end in pairwise(self._starts.tolist()))
        return sorted(parts, key=len)

    def component_over(self, k: int, colors: np.ndarray) -> np.ndarray | None:
        """The vertices of the first component of the core that has a color of `k` or more."""
        over = np.flatnonzero(colors[self._core] >= k)
        if not len(over):
            return None
        index = np.searchsorted(self._starts, over[0], side="right")
        return np.sort(self._core[self._starts[index - 1] : self._starts[index]])

    def extend(self, colors: np.ndarray) -> np.ndarray:
        """A proper coloring of the graph that agrees on the core with `colors`, int64 [vertices].

        Going backward, a removed vertex has fewer than `k` colored neighbors, or its dominator's
        color is free for it. So the lowest free color will do.
        """
        extended = colors.copy()
        extended[self._removed] = -1
        first_fit(self._graph.offsets, self._graph.neighbors, self._removed[::-1].copy(), extended)
        return extended
