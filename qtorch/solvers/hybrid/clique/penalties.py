"""Prefers the vertices that recent cliques have left out."""

import numpy as np

from qtorch.kernels.clique.penalty_search import penalty_search
from qtorch.solvers.hybrid.clique.search import TableSearch


class Penalties(TableSearch):
    STEP_WORK = 90, 0.08

    def improve(self, cliques: np.ndarray, steps: int, seeds: np.ndarray) -> None:
        penalty_search(*self.core.table, self.core.weights, cliques, steps, seeds)
