"""Forces a vertex in, trades members for pairs, and takes most losses back."""

import numpy as np

from qtorch.kernels.clique.kick_search import kick_search
from qtorch.solvers.hybrid.clique.core import CliqueCore
from qtorch.solvers.hybrid.clique.search import TableSearch

# Trades alone seldom bring in a vertex with many clashes, so kicks go by their number squared.
# It counts up to this many times the mean, or a few hubs would take all kicks.
MOST_CLASHES = 6
TARGETS_PER_VERTEX = 4


class Kicks(TableSearch):
    STEP_WORK = 50, 0.045

    def __init__(self, core: CliqueCore) -> None:
        super().__init__(core)
        odds = np.minimum(core.clash_degrees, MOST_CLASHES * core.clash_degrees.mean()) ** 2 + 1
        counts = np.ceil(TARGETS_PER_VERTEX * odds / odds.mean()).astype(np.int64)
        self._targets = np.repeat(np.arange(core.size), counts)

    def improve(self, cliques: np.ndarray, steps: int, seeds: np.ndarray) -> None:
        kick_search(*self.core.table, self._targets, self.core.weights, cliques, steps, seeds)
