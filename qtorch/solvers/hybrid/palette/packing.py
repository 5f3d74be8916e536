"""Brings the loads within the capacities, on all colors or on fewer and fewer."""

import math

import numpy as np

from qtorch.kernels.palette.layout import NEVER
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.palette.core import PaletteCore, PaletteSearch
from qtorch.solvers.hybrid.palette.landscape import links_of, make_terms
from qtorch.solvers.hybrid.palette.matching import matched
from qtorch.solvers.hybrid.palette.walkers import Walkers
from qtorch.state import Saved

# The first attempt at a goal gets this many sweeps over the vertices, and each later one more.
FIRST_SWEEPS, GROWTH, SHORTEST_ATTEMPT = 30, 1.3, 2e6
# A vertex without a load overloads nothing, so it pays this for a closed color instead.
TRESPASS = 30
LEVELS_PER_SLICE = 16


class Packing(PaletteSearch):
    """An attempt anneals the overload alone, and a color that is not `open` has no capacity.

    It works on the `columns`: the open colors, and those that are yet to be emptied.
    """

    SAVED = ("goal", "failures", "done", "is_open", "columns", "walkers")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model, graph = core.model, core.model.graph
        self._links = links_of(model, has_costs=False)
        self._sweep = graph.num_vertices * 300 + 10 * graph.num_edges
        self._lists = np.unique(model.permitted[~model.permitted.all(axis=1)], axis=0)
        self.goal, self.failures, self.done = -1.0, 0, 0
        self.is_open = self.columns = np.empty(0, dtype=np.int64)
        self.walkers: Walkers | None = None

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.origin is not None and (core.model.load_term == "used" or not core.is_met)

    def advance(self, goal: Goal, work: float) -> Outcome:
        if goal.value != self.goal:
            self.goal, self.failures, self.done = goal.value, 0, 0
        if not self.done:
            self._begin(goal)
        walkers = self.walkers
        assert walkers is not None
        length = int(max(FIRST_SWEEPS * self._sweep, SHORTEST_ATTEMPT) * GROWTH**self.failures)
        work = int(min(work, length - self.done))
        progress = (self.done + work * np.arange(LEVELS_PER_SLICE) / LEVELS_PER_SLICE) / length
        temperatures = np.tile(self._temperatures(progress), (self.core.population, 1))
        walkers.walk(self._habits(), temperatures, work, 0, self.seeds())
        self.done = (self.done + work) % length
        self.failures += not self.done
        leader = walkers.least_costs.argmin()
        is_packed = walkers.least_costs[leader] != NEVER
        return Outcome(
            work=walkers.work + self.overhead(self.core) / 4,
            solution=self.columns[walkers.best[leader]] if is_packed else None,
            fitness=walkers.overloads.copy(),
            distance=walkers.least_overload,
        )

    def _temperatures(self, progress: np.ndarray) -> np.ndarray:
        return np.ones(len(progress))

    def _habits(self) -> np.ndarray:
        heaviest = max(self.model.loads.max(), 1)
        return np.array([0.3, 0, 1.05, 1 - 0.05 / len(self.columns), 1 / heaviest, 30, 8, 64])

    def _begin(self, goal: Goal) -> None:
        model, origin = self.model, self.core.origin
        assert origin is not None
        count = self._colors_to_open(goal)
        # The origin is the better start where it is hard to color with so few at all.
        is_of_origin = self.failures % 2 and len(np.unique(origin)) <= count
        start = goal.best if len(goal.best) and not is_of_origin else origin
        if count < model.size or model.has_capacities:
            start = matched(model, start, model.capacities)
        self.is_open = self._chosen(count, start)
        self.columns = np.union1d(np.flatnonzero(self.is_open), start)
        self._make_walkers()
        assert self.walkers is not None
        price = 4 / max(model.loads.mean(), 1)
        self.walkers.put(slice(None), np.searchsorted(self.columns, start), price)

    def _colors_to_open(self, goal: Goal) -> int:
        """It takes long strides while they succeed, and is generous until a coloring is valid."""
        if self.model.load_term != "used":
            return self.model.size
        if goal.value == math.inf:
            assert self.core.origin is not None
            least = max(goal.bound, len(np.unique(self.core.origin)))
            return int(
                min(least * 1.2 ** min(self.failures + 1, 99) + self.failures, self.model.size)
            )
        return int(goal.value) - (int(goal.value - goal.bound) >> 2 * self.failures + 2)

    def _chosen(self, count: int, start: np.ndarray) -> np.ndarray:
        """bool [size]. The smallest colors close first, and of those the emptiest in `start`.

        Every vertex keeps a color, so more than `count` may stay open. After a failure, chance has
        a say: in the capacities only where lists may favor a smaller color.
        """
        model, noise = self.model, self.fractions(self.model.size) * min(self.failures, 4) / 4
        room = model.capacities * (1 - noise * bool(len(self._lists) and self.failures % 3 == 2))
        loads = model.color_loads(start) + np.bincount(start, minlength=model.size)
        is_open, left = np.ones(model.size, dtype=bool), self._lists.sum(axis=1)
        excess = model.size - count
        for color in np.lexsort((loads * (1 - noise), room)).tolist():
            if excess and (rest := left - self._lists[:, color]).all():
                is_open[color], left, excess = False, rest, excess - 1
        return is_open

    def _make_walkers(self) -> None:
        model, columns = self.model, self.columns
        is_open = self.is_open[columns]
        terms = make_terms(
            np.dtype(np.int32),
            np.zeros((len(columns), len(columns)), dtype=np.int8),
            np.outer(model.loads == 0, ~is_open) * np.int8(TRESPASS),
            model.permitted[:, columns],
            model.loads,
            model.capacities[columns] * is_open,
        )
        self.walkers = Walkers(self._links, terms, self.core.population)

    def make_room(self, saved: Saved) -> None:
        self.is_open, self.columns = saved["is_open"], saved["columns"]
        self._make_walkers()
