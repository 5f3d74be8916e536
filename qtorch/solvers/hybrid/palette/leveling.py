"""Evens out the loads by packing them into ever tighter capacities.

Where the colors are few, chains find little room to move, and evictions get much further.
"""

import numpy as np

from qtorch.kernels.palette.repair import NONE
from qtorch.member import Goal, Outcome
from qtorch.problems.cost_model import CostModel
from qtorch.solvers.hybrid.palette.core import PaletteCore
from qtorch.solvers.hybrid.palette.drafts import Drafts

# The share of its spare room that is left after each success.
TIGHTENING = 0.7


class Leveling(Drafts):
    """`limits`, int64 [size], are nearly even, and add up to all the loads and `spare`."""

    SAVED = (*Drafts.SAVED, "spare", "limits")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model = core.model
        # A vertex above the even share fills a color by itself, however heavy it is.
        self._loads = np.minimum(model.loads, _even_share(model))
        setting = self.setting(np.full(len(model.loads), NONE), np.arange(model.size))
        self._setting = setting._replace(loads=self._loads)
        self.spare: int | None = None
        self.limits = model.capacities

    @classmethod
    def fits(cls, core: PaletteCore) -> bool:
        return core.is_met and core.model.load_term == "squares"

    def is_done(self) -> bool:
        return self.spare is not None and self.spare < 0

    def advance(self, goal: Goal, work: float) -> Outcome:
        self._tighten(goal.best)
        work, spent, best, total = self.worthwhile(work), 0.0, None, goal.value + 1
        while True:
            permitted = self._setting.permitted & (self._loads[:, None] <= self.limits)
            setting = self._setting._replace(capacities=self.limits, permitted=permitted)
            uncolored, _, taken = self.walk(setting, work - spent)
            spent += taken
            if not uncolored.all():
                packed = self.colors[uncolored.argmin()].copy()
                if self.model.total(packed) < total:
                    best, total = packed, self.model.total(packed)
                self._tighten(packed, is_packed=True)
            if spent >= work or self.is_done():
                return Outcome(work=spent, solution=best, fitness=uncolored)

    def _tighten(self, colors: np.ndarray, is_packed: bool = False) -> None:
        """Goes on from `colors` if that needs no more room than the present attempt has."""
        size, loads = self.model.size, np.zeros(self.model.size, dtype=np.int64)
        np.add.at(loads, colors, self._loads)
        needed = size * int(loads.max()) - int(loads.sum())
        if self.spare is not None and needed > self.spare and not is_packed:
            return
        self.spare = needed if self.spare is None else min(needed, self.spare)
        self.spare = min(int(TIGHTENING * self.spare), self.spare - 1)
        share, more = divmod(int(loads.sum()) + self.spare, size)
        is_larger = np.argsort(np.argsort(-loads, kind="stable")) < more
        self.limits = np.minimum(share + is_larger, self.model.capacities)
        self.colors[:] = colors


def _even_share(model: CostModel) -> int:
    """Of the colors that are left when each vertex above it has had one to itself."""
    heaviest = np.sort(model.loads)[::-1][: model.size]
    rests = model.loads.sum() - np.cumsum(heaviest) + heaviest
    return max(int((-(-rests // (model.size - np.arange(len(heaviest))))).min()), 1)
