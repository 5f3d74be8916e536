"""Many quick coolings through the temperatures at which a clique freezes."""

import numpy as np

from qtorch.kernels.clique.clash_annealing import anneal_cliques
from qtorch.member import LONGEST_SLICE, Goal, Outcome
from qtorch.solvers.hybrid.clique.core import CliqueCore
from qtorch.solvers.hybrid.clique.search import CliqueSearch
from qtorch.solvers.hybrid.clique.sparse.annealing import NOISE, as_thresholds, scaled_weights

# In units of the best clique's mean weight.
TEMPERATURES = np.geomspace(0.35, 0.22, 12)
# The least work of a cooling, for each vertex and clash.
LEAST_LENGTH = 20


class ClashAnnealing(CliqueSearch):
    """Each slice is one cooling from nothing, so it keeps no state."""

    WORK_PER_VISIT = 2.0

    def __init__(self, core: CliqueCore) -> None:
        super().__init__(core)
        offsets, neighbors = core.clashes.offsets, core.clashes.neighbors
        weights = core.weights / core.weights.max() if len(core.weights) else np.ones(core.size)
        self._weights = scaled_weights(weights, core.clash_degrees)
        self._graph = offsets.astype(np.uint32), neighbors.view(np.uint32), self._weights

    @classmethod
    def fits(cls, core: CliqueCore) -> bool:
        return core.fits_table and core.fits_lists

    @classmethod
    def delay(cls, core: CliqueCore) -> float:
        return 30.0 * core.clash_arcs

    def advance(self, goal: Goal, work: float) -> Outcome:
        core = self.core
        work = max(work, min(LEAST_LENGTH * (core.size + core.clash_arcs), LONGEST_SLICE))
        unit = (self._weights[goal.best] if goal.best.any() else self._weights).mean()
        stages = as_thresholds(
            unit * TEMPERATURES[:, None] * NOISE[self.words(len(NOISE)).argsort()]
        )
        cliques = np.zeros((self.population, core.size), dtype=bool)
        visits, seeds = int(work / self.WORK_PER_VISIT), self.words(self.population)
        anneal_cliques(self._graph, cliques, stages, visits, seeds)
        return self.outcome(cliques, goal, work)
