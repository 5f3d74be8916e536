"""Mends the warm start itself, so that a large graph with a few new edges gets few changes."""

import numpy as np

from qtorch.kernels.palette.mending import NONE, Setting, mend
from qtorch.member import Goal, Outcome
from qtorch.problems.cost_model import CostModel
from qtorch.solvers.hybrid.effort import UNTRIED
from qtorch.solvers.hybrid.palette.core import PaletteCore, PaletteSearch

# A walker that has not improved starts again from the warm start after this many sweeps' work, and
# after half as much more each time.
PATIENCE_SWEEPS, PATIENCE_GROWTH = 100, 1.2


class Mending(PaletteSearch):
    """The first walker keeps to the best coloring. The others start anew whenever they stall."""

    SAVED = ("colors", "grudges", "totals", "idle", "patience")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model, graph = core.model, core.model.graph
        assert model.start is not None
        limits = model.permitted, np.array(model.loads), model.capacities
        self._setting = Setting(graph.offsets, graph.neighbors, np.array(model.start), *limits)
        self._start = _without_faults(model, model.start)
        self.colors = np.tile(self._start, (core.population, 1))
        self.grudges = np.zeros_like(self.colors)
        self.totals, self.idle = np.full(core.population, np.inf), np.zeros(core.population)
        self.patience = PATIENCE_SWEEPS * 20.0 * (graph.num_edges + graph.num_vertices)

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.model.minimize == "changes"

    def advance(self, goal: Goal, work: float) -> Outcome:
        self._restart(goal)
        mend(self._setting, self.colors, self.grudges, int(work), self.seeds())
        overloads, totals = np.array([self._faults(each) for each in self.colors]).T
        valid_totals = np.where(overloads == 0, totals, np.inf)
        self.idle = np.where(valid_totals < self.totals, 0, self.idle + work)
        self.totals = valid_totals
        leader = np.lexsort((totals, overloads))[0]
        solution = None if overloads[leader] == UNTRIED else self.colors[leader].copy()
        return Outcome(work=work, solution=solution, fitness=totals, distance=overloads[leader])

    def _restart(self, goal: Goal) -> None:
        if len(goal.best) and self.totals[0] > goal.value + 1:
            self.colors[0], self.grudges[0] = goal.best, 0
        for one in range(1, len(self.colors)):
            if self.idle[one] > self.patience:
                self.colors[one], self.grudges[one] = self._start, 0
                self.totals[one], self.idle[one] = np.inf, 0
                self.patience *= PATIENCE_GROWTH

    def _faults(self, colors: np.ndarray) -> tuple[int, int]:
        """Its overload, or UNTRIED while some vertex has no color, and its changes."""
        model, homes = self.model, self._setting.homes
        if colors.min() == NONE:
            return UNTRIED, int(((colors != homes) & (homes != NONE)).sum())
        overload = np.maximum(model.color_loads(colors) - model.capacities, 0).sum()
        return min(int(overload), UNTRIED - 1), int(
            model.vertex_costs[np.arange(len(colors)), colors].sum()
        )


def _without_faults(model: CostModel, start: np.ndarray) -> np.ndarray:
    """A vertex loses a color that it may not have. Of two that clash, the one with more does."""
    colors, edges = (
        np.where(model.permitted[np.arange(len(start)), start], start, NONE),
        model.graph.edges,
    )
    ends = colors[edges]
    clashes = edges[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] != NONE)]
    counts = np.bincount(clashes.ravel(), minlength=len(colors))
    colors[clashes[np.arange(len(clashes)), counts[clashes].argmax(axis=1)]] = NONE
    return colors
