"""Annealing runs of growing length, so that whenever it is stopped, a long one has ended."""

import numpy as np

from qtorch.kernels.palette.layout import COST, NEVER
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.palette.cooling import RUNGS, Cooling
from qtorch.solvers.hybrid.palette.core import PaletteCore, PaletteSearch
from qtorch.solvers.hybrid.palette.landscape import links_of, terms_of
from qtorch.solvers.hybrid.palette.walkers import Walkers

# The first run only descends, and the second surveys the whole ladder of temperatures.
DESCENT, SURVEY = 0, 1
# Their lengths, in sweeps over the vertices, and the least work of a run.
DESCENT_SWEEPS, SURVEY_SWEEPS, SHORTEST_RUN = 4, 48, 2e6
# Each later run of a walker is this many times as long. Every second walker is half a step ahead.
GROWTH = 4
LEVELS_PER_SLICE = 32


class Annealing(PaletteSearch):
    """`runs` has the number of each walker's run, and `done` the work that this has had."""

    SAVED = ("walkers", "cooling", "runs", "done", "overload")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model, graph = core.model, core.model.graph
        self.walkers = Walkers(links_of(model), terms_of(model), core.population)
        self.cooling = Cooling(model)
        self.runs, self.done = np.zeros((2, core.population), dtype=np.int64)
        self.overload = NEVER
        self._sweep = graph.num_vertices * (100 + 2 * model.size) + 4 * graph.num_edges
        hottest, coldest = self.cooling.temperatures(np.array([0, RUNGS]))
        self._price = hottest / max(model.loads.mean(), 1)
        self._price_range = coldest / max(model.loads.max(), 1), 100 * hottest

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.origin is not None and core.model.load_term != "used"

    def advance(self, goal: Goal, work: float) -> Outcome:
        walkers, lengths = self.walkers, self._lengths()
        for one in np.flatnonzero(self.done == 0).tolist():
            walkers.put(one, self._start(one, goal), self._price)
        work = int(min(self.worthwhile(work), (lengths - self.done).min()))
        middles = (np.arange(LEVELS_PER_SLICE) + 0.5) / LEVELS_PER_SLICE
        heights = self._heights((self.done[:, None] + work * middles) / lengths[:, None], goal)
        temperatures = self.cooling.temperatures(heights)
        costs = walkers.walk(self._price_range, temperatures, work, int(goal.bound), self.seeds())
        if self.runs[0] != DESCENT:
            self.cooling.record(heights, costs, work)
        self.overload = min(self.overload, walkers.least_overload)
        self.done += work
        self.runs += self.done == lengths
        self.done %= lengths
        return self._outcome(goal)

    def _lengths(self) -> np.ndarray:
        if self.runs[0] == DESCENT:
            return np.full(len(self.runs), int(max(DESCENT_SWEEPS * self._sweep, SHORTEST_RUN)))
        survey = int(max(SURVEY_SWEEPS * self._sweep, SHORTEST_RUN))
        steps = self.runs - SURVEY - (np.arange(len(self.runs)) % 2) / 2
        return (survey * GROWTH ** np.maximum(steps, 0)).astype(np.int64)

    def _start(self, one: int, goal: Goal) -> np.ndarray:
        assert self.core.origin is not None
        if len(goal.best):
            return goal.best
        return self.core.origin if self.runs[one] == DESCENT else self.walkers.colors[one]

    def _heights(self, progress: np.ndarray, goal: Goal) -> np.ndarray:
        if self.runs[0] == DESCENT:
            return np.full(progress.shape, RUNGS)
        if self.runs[0] == SURVEY:
            return progress * RUNGS
        return self.cooling.heights(progress, goal.bound)

    def _outcome(self, goal: Goal) -> Outcome:
        walkers = self.walkers
        leader = walkers.least_costs.argmin()
        is_better = int(walkers.least_costs[leader]) <= min(goal.value, NEVER - 1)
        return Outcome(
            work=walkers.work,
            solution=walkers.best[leader].astype(np.int64) if is_better else None,
            fitness=walkers.tally[:, COST].copy(),
        )

    def misses(self) -> dict[str, int]:
        return {} if self.overload in (0, NEVER) else {"overload": self.overload}
