"""What a search over a palette works on."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from qtorch.kernels import RandomStream
from qtorch.member import Member
from qtorch.problems.cost_model import CostModel

# Of one slice, so that a stop is noticed in time.
MOST_WORK = 2e8


@dataclass(frozen=True)
class PaletteCore:
    """`origin`, int64 [vertices], keeps to all but the capacities; None until there is such a one.

    `is_met` says whether some valid coloring is known.
    """

    model: CostModel
    random: RandomStream
    population: int
    origin: np.ndarray | None
    is_met: bool


class PaletteSearch(Member[PaletteCore]):
    """Its goal is a total of at most `value`, and `best` is empty until a coloring is valid.

    Its solution is valid.
    """

    def __init__(self, core: PaletteCore) -> None:
        self.core, self.model = core, core.model

    @abstractmethod
    def misses(self) -> dict[str, int]:
        """How near it has come to a valid coloring, if it has found none."""

    @classmethod
    def overhead(cls, core: PaletteCore) -> float:
        graph = core.model.graph
        return 1e6 + 40 * (graph.num_edges + graph.num_vertices)

    def worthwhile(self, work: float) -> float:
        """On a large graph, the portfolio's longest slice is shorter than recounting its result."""
        return max(work, min(self.overhead(self.core), MOST_WORK))

    def seeds(self) -> np.ndarray:
        return self.core.random.host_words(self.core.population).numpy()

    def fractions(self, count: int) -> np.ndarray:
        """float64 [count], uniform from 0 to 1."""
        return (self.core.random.host_words(count).numpy() & 0xFFFFFFFF) / 2**32
