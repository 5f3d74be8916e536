"""Recolors an end of a conflicting edge; the conflicts that this makes gain weight."""

import numpy as np

from qtorch.kernels.coloring.edge_weighting import weigh_edges
from qtorch.kernels.toolkit.arcs import twin_arcs
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import ColoringSearch, Walkers

# Against this, a gain of one is small: the search starts cool, and settles sooner.
FIRST_WEIGHT = 20


class EdgeWeighting(Walkers):
    SAVED = (*ColoringSearch.SAVED, "weights")
    WORK_PER_VISIT = 3.5

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        self.twins = twin_arcs(*self.lists)
        self.weights = np.full((self.population, len(self.twins)), FIRST_WEIGHT, dtype=np.int32)

    def aim(self, k: int, start: np.ndarray) -> None:
        super().aim(k, start)
        self.colors = self.completed(self.colors.astype(np.int64)).astype(np.int32)

    def walk(self, work: float) -> float:
        visits = int(work / self.WORK_PER_VISIT)
        state = self.twins, self.colors, self.weights
        weigh_edges(*self.lists, *state, self.k, visits, self.seeds(), self.faults)
        return work + 3 * len(self.twins) + self.graph.num_vertices * self.k
