"""Forces a vertex in, trades members for pairs, and takes most losses back."""

import numpy as np

from qtorch.kernels.clique.kick_search import kick_search
from qtorch.solvers.hybrid.clique.search import TableSearch


class Kicks(TableSearch):
    STEP_WORK = 50, 0.045

    def improve(self, cliques: np.ndarray, steps: int, seeds: np.ndarray) -> None:
        kick_search(*self.core.table, self.core.weights, cliques, steps, seeds)
