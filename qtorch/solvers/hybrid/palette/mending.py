"""Mends the warm start itself, so that a large graph with a few new edges gets few changes."""

import numpy as np

from qtorch.kernels.palette.repair import NONE
from qtorch.member import Goal, Outcome
from qtorch.problems.cost_model import CostModel
from qtorch.solvers.hybrid.palette.core import PaletteCore
from qtorch.solvers.hybrid.palette.drafts import Drafts

# A walker that has not improved for so many sweeps' work starts anew, and is then more patient.
PATIENCE_SWEEPS, PATIENCE_GROWTH = 100, 1.1


class Mending(Drafts):
    """The first walker keeps to the best coloring. The others go back to the warm start at times.

    `changes` are each walker's, or infinite while it is incomplete. `idle` is its work since.
    """

    SAVED = (*Drafts.SAVED, "changes", "idle", "patience")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model = core.model
        assert model.start is not None
        self._setting = self.setting(np.array(model.start), np.arange(model.size))
        self.colors[:] = self._start = _without_clashes(model, model.start)
        self.changes, self.idle = np.full(core.population, np.inf), np.zeros(core.population)
        self.patience = PATIENCE_SWEEPS * self.sweep

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.model.minimize == "changes"

    def advance(self, goal: Goal, work: float) -> Outcome:
        self._restart(goal)
        uncolored, moved, work = self.walk(self._setting, self.worthwhile(work))
        changes = np.where(uncolored, np.inf, moved)
        self.idle = np.where(changes < self.changes, 0, self.idle + work)
        self.changes, leader = changes, changes.argmin()
        solution = None if uncolored[leader] else self.colors[leader].copy()
        return Outcome(work=work, solution=solution, fitness=moved + uncolored)

    def _restart(self, goal: Goal) -> None:
        homes = self._setting.homes
        if len(goal.best) and self.changes[0] > ((goal.best != homes) & (homes != NONE)).sum():
            self.colors[0], self.grudges[0] = goal.best, 0
        for one in range(1, len(self.colors)):
            if self.idle[one] > self.patience:
                self.colors[one], self.grudges[one] = self._start, 0
                self.changes[one], self.idle[one] = np.inf, 0
                self.patience *= PATIENCE_GROWTH


def _without_clashes(model: CostModel, start: np.ndarray) -> np.ndarray:
    """Of two neighbors that are alike, the one with more such neighbors loses its color."""
    colors = np.where(model.permitted[np.arange(len(start)), start], start, NONE)
    ends = colors[model.graph.edges]
    clashes = model.graph.edges[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] != NONE)]
    counts = np.bincount(clashes.ravel(), minlength=len(colors))
    colors[clashes[np.arange(len(clashes)), counts[clashes].argmax(axis=1)]] = NONE
    return colors
