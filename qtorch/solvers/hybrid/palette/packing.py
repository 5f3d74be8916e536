"""Brings the loads within the capacities, on all colors or on fewer and fewer."""

import math

import numpy as np

from qtorch.kernels.palette.repair import NONE, Setting
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.effort import UNTRIED
from qtorch.solvers.hybrid.palette.core import PaletteCore
from qtorch.solvers.hybrid.palette.drafts import Drafts
from qtorch.solvers.hybrid.palette.matching import matched
from qtorch.state import Saved

# The first attempt at a goal gets this many sweeps over the vertices, and each later one more.
FIRST_SWEEPS, SHORTEST_ATTEMPT, GROWTH = 10, 2e6, 1.3
# Until a coloring is valid, each attempt opens this many times as many colors as the last.
WIDENING = 1.2


class Packing(Drafts):
    """An attempt closes all colors but the `columns`, and has `left` work to place every vertex.

    `attempts` counts those at this `goal`. The grudges outlast them: the hard vertices stay.
    """

    SAVED = (*Drafts.SAVED, "goal", "attempts", "left", "columns")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        self._lists = np.unique(self.possible[~self.possible.all(axis=1)], axis=0)
        self.goal, self.attempts, self.left = -1.0, 0, 0.0
        self._open(np.arange(core.model.size))

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.origin is not None and (core.model.load_term == "used" or not core.is_met)

    def advance(self, goal: Goal, work: float) -> Outcome:
        if goal.value != self.goal:
            self.goal, self.attempts, self.left, self.fewest = goal.value, 0, 0, UNTRIED
        if self.left <= 0:
            self._begin(goal)
        uncolored, _, work = self.walk(self._setting, min(self.worthwhile(work), self.left))
        leader = uncolored.argmin()
        self.left = self.left - work if uncolored[leader] else 0
        solution = None if uncolored[leader] else self.columns[self.colors[leader]]
        return Outcome(work=work, solution=solution, fitness=uncolored)

    def _begin(self, goal: Goal) -> None:
        model, origin = self.model, self.core.origin
        assert origin is not None
        used = len(np.unique(origin))
        count = self._colors_to_open(goal, used)
        # The origin is the better start where it is hard to color with so few at all.
        is_of_origin = not len(goal.best) or (self.attempts % 2 and used <= count)
        start = matched(model, origin if is_of_origin else goal.best)
        self._open(self._chosen(count, start))
        places = np.full(model.size, NONE)
        places[self.columns] = np.arange(len(self.columns))
        self.colors[:] = places[start]
        first = max(FIRST_SWEEPS * self.sweep, SHORTEST_ATTEMPT)
        self.left, self.attempts = first * GROWTH ** min(self.attempts, 40), self.attempts + 1

    def _colors_to_open(self, goal: Goal, used: int) -> int:
        """It takes long strides while they succeed."""
        size = self.model.size
        if self.model.load_term != "used":
            return size
        if goal.value == math.inf:
            wider = max(goal.bound, used) * WIDENING ** min(self.attempts, 99) + self.attempts
            return int(min(wider, size))
        return int(goal.value) - (int(goal.value - goal.bound) >> (2 * self.attempts + 1))

    def _chosen(self, count: int, start: np.ndarray) -> np.ndarray:
        """The smallest colors close first, and of those the emptiest in `start`.

        Every vertex keeps a color, so more than `count` may stay open. After a failure, chance has
        a say: in the capacities only where lists may favor a smaller color.
        """
        model, noise = self.model, self.fractions(self.model.size) * min(self.attempts, 4) / 4
        room = model.capacities * (
            1 - noise * (self.attempts % 3 == 2 and not model.permitted.all())
        )
        loads = model.color_loads(start) + np.bincount(start, minlength=model.size)
        is_open, left = np.ones(model.size, dtype=bool), self._lists.sum(axis=1)
        excess = model.size - count
        for color in np.lexsort((loads * (1 - noise), room)).tolist():
            if excess and (rest := left - self._lists[:, color]).all():
                is_open[color], left, excess = False, rest, excess - 1
        return np.flatnonzero(is_open)

    def _open(self, columns: np.ndarray) -> None:
        self.columns = columns
        self._setting: Setting = self.setting(np.full(self.colors.shape[1], NONE), columns)

    def make_room(self, saved: Saved) -> None:
        self._open(saved["columns"])
