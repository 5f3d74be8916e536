"""Tabu search over proper partial colorings."""

import numpy as np

from qtorch.kernels.coloring.partial_coloring import partial_search
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import ColoringSearch, Walkers, tabu_setup_work


class PartialColoring(Walkers):
    SAVED = (*ColoringSearch.SAVED, "extra_tenure")

    @classmethod
    def fits(cls, core: ColoringCore) -> bool:
        return core.fits_matrix

    def aim(self, k: int, start: np.ndarray) -> None:
        super().aim(k, start)
        self.extra_tenure = np.zeros(self.population, dtype=np.int64)

    def walk(self, work: float) -> float:
        size, uncolored = self.graph.num_vertices, int((self.colors < 0).sum()) // self.population
        iteration_work = 120 + size / 10 + 1.5 * self.k + 5 * uncolored * -(-self.k // 64)
        iterations = int(work / iteration_work) + 1
        state = self.colors, self.extra_tenure
        self.faults = partial_search(self.graph.bitsets, *state, self.k, iterations, self.seeds())
        return work + tabu_setup_work(size, self.k)
