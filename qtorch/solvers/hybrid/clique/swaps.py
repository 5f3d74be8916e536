"""Tabu search that adds a vertex, swaps one, or forces one in."""

import numpy as np

from qtorch.kernels.clique.swap_search import swap_search
from qtorch.solvers.hybrid.clique.search import TableSearch


class Swaps(TableSearch):
    STEP_WORK = 90, 0.04

    def improve(self, cliques: np.ndarray, steps: int, seeds: np.ndarray) -> None:
        core = self.core
        swap_search(*core.table, core.clash_degrees, core.weights, cliques, steps, seeds)

    def step_work(self) -> float:
        return super().step_work() * (3 if len(self.core.weights) else 1)
