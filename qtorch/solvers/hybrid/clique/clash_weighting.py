"""Keeps a set that is too large; the clashes within it gain weight."""

import numpy as np

from qtorch.kernels.clique.clash_weighting import weigh_clashes
from qtorch.kernels.toolkit.arcs import twin_arcs
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.clique.core import CliqueCore
from qtorch.solvers.hybrid.clique.search import CliqueSearch


class ClashWeighting(CliqueSearch):
    """Its individuals walk on from slice to slice, as their weights are their memory."""

    SAVED = ("members", "penalties", "ages")
    WORK_PER_VISIT = 2.2

    def __init__(self, core: CliqueCore) -> None:
        super().__init__(core)
        lists = core.clashes.offsets, core.clashes.neighbors
        self._lists = *lists, twin_arcs(*lists)
        self.members = np.zeros((self.population, core.size), dtype=bool)
        self.penalties = np.full((self.population, len(lists[1])), 2, dtype=np.int32)
        self.ages = np.zeros((self.population, core.size), dtype=np.int64)

    @classmethod
    def fits(cls, core: CliqueCore) -> bool:
        return core.fits_lists

    @classmethod
    def delay(cls, core: CliqueCore) -> float:
        return 30.0 * core.clash_arcs

    def advance(self, goal: Goal, work: float) -> Outcome:
        core = self.core
        self.members[core.weigh(self.members) < core.weigh(goal.best[None])] = goal.best
        cliques, fewest = np.zeros_like(self.members), np.zeros_like(self.ages[:, 0])
        state = self.members, cliques, self.penalties, self.ages
        # A large graph's slice must outweigh its setup, which visits every clash.
        visits = max(int(work / self.WORK_PER_VISIT), 4 * core.clash_arcs)
        seeds = self.words(self.population)
        weigh_clashes(self._lists, core.weights, *state, goal.value, visits, seeds, fewest)
        done = visits * self.WORK_PER_VISIT + core.clash_arcs
        return self.outcome(cliques, goal, done, int(fewest.min()))
