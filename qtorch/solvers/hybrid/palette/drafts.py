"""What the searches over valid partial colorings have in common."""

from typing import ClassVar

import numpy as np

from qtorch.kernels.palette import repair
from qtorch.kernels.palette.mending import mend
from qtorch.kernels.palette.repair import NONE, Setting
from qtorch.solvers.hybrid.effort import UNTRIED
from qtorch.solvers.hybrid.palette.core import PaletteCore, PaletteSearch

# Every second walker halves its grudges whenever their mean passes this.
FORGETFUL_MEAN = 500 * repair.GRUDGE


class Drafts(PaletteSearch):
    """`colors` and `grudges` are int64 [population, vertices], and a color may be NONE.

    `fewest` is the least number of uncolored vertices so far.
    """

    SAVED: ClassVar[tuple[str, ...]] = ("colors", "grudges", "fewest")

    def __init__(self, core: PaletteCore) -> None:
        super().__init__(core)
        model = core.model
        self.colors = np.full((core.population, model.graph.num_vertices), NONE)
        self.grudges, self.fewest = np.zeros_like(self.colors), UNTRIED
        # bool [vertices, size]
        self.possible = model.permitted & (model.loads[:, None] <= model.capacities)
        self.sweep = (100.0 + 5 * model.size) * model.graph.num_vertices + 8 * model.graph.num_edges

    def setting(self, homes: np.ndarray, columns: np.ndarray) -> Setting:
        """Its colors are places in `columns`."""
        model, possible = self.model, np.ascontiguousarray(self.possible[:, columns])
        lists = model.graph.offsets, model.graph.neighbors
        return Setting(*lists, homes, possible, np.array(model.loads), model.capacities[columns])

    def walk(self, setting: Setting, work: float) -> tuple[np.ndarray, np.ndarray, float]:
        """Each walker's uncolored vertices and changes, int64 [population], and the work done."""
        forgetful = self.grudges[1::2]
        forgetful[forgetful.mean(axis=1) > FORGETFUL_MEAN] //= 2
        tallies = np.empty((len(self.colors), repair.STAMP), dtype=np.int64)
        mend(setting, self.colors, self.grudges, int(work), self.seeds(), tallies)
        self.fewest = min(self.fewest, int(tallies[:, repair.FEWEST].min()))
        spent = tallies[:, repair.WORK].max() + self.overhead(self.core) / 4
        return tallies[:, repair.WAITING], tallies[:, repair.CHANGES], float(spent)

    def misses(self) -> dict[str, int]:
        return {} if self.fewest in (0, UNTRIED) else {"faults": self.fewest}
