"""Keeps a proper partial coloring; the vertices that it evicts gain weight."""

import numpy as np

from qtorch.kernels.coloring.vertex_weighting import weigh_vertices
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import ColoringSearch, Walkers


class VertexWeighting(Walkers):
    """The weights outlast a change of `k`: the hard vertices stay the same."""

    SAVED = (*ColoringSearch.SAVED, "weights")
    WORK_PER_VISIT = 1.6

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        self.weights = np.ones((self.population, self.graph.num_vertices), dtype=np.int32)

    def walk(self, work: float) -> float:
        visits = int(work / self.WORK_PER_VISIT)
        state = self.colors, self.weights
        weigh_vertices(*self.lists, *state, self.k, visits, self.seeds(), self.faults)
        return work + 3 * self.graph.num_vertices
