"""The local searches of `hybrid_mcp`. They run on the CPU."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from qtorch.kernels import RandomStream
from qtorch.kernels.clique.clash_weighting import weigh_clashes
from qtorch.kernels.clique.independent import fit_in_order
from qtorch.kernels.clique.kick_search import kick_search
from qtorch.kernels.clique.penalty_search import penalty_search
from qtorch.kernels.clique.swap_search import swap_search
from qtorch.kernels.toolkit.arcs import twin_arcs
from qtorch.solvers.hybrid.clique_core import CliqueCore
from qtorch.solvers.hybrid.clique_qbits import CliqueQBits


class CliqueSearch(ABC):
    """After a turn, `cliques`, bool [population, vertices], has what each individual found."""

    SAVED: ClassVar[tuple[str, ...]]
    cliques: np.ndarray

    def __init__(
        self, core: CliqueCore, random: RandomStream, population: int, learns: bool
    ) -> None:
        self.core, self.random, self.population, self.learns = core, random, population, learns

    @abstractmethod
    def advance(self, work: float, best: np.ndarray, floor: float) -> tuple[float, int]:
        """Seeks a clique heavier than `floor`. `best`, bool [vertices], is a clique to start from.

        Returns the work done for each individual, and how many vertices the nearest fell short.
        """

    def words(self, *shape: int) -> np.ndarray:
        return self.random.host_words(*shape).numpy()


class TableSearch(CliqueSearch):
    """Every turn starts from the proposal of a Q-bit individual."""

    SAVED = ("qbits",)
    # The work of a step: a fixed part, and a part for each vertex.
    STEP_WORK: ClassVar[tuple[float, float]]

    def __init__(
        self, core: CliqueCore, random: RandomStream, population: int, learns: bool
    ) -> None:
        super().__init__(core, random, population, learns)
        self.qbits = CliqueQBits(population, core.size)

    @abstractmethod
    def improve(self, steps: int, seeds: np.ndarray) -> None:
        """Improves `cliques` in place."""

    def advance(self, work: float, best: np.ndarray, floor: float) -> tuple[float, int]:
        core = self.core
        orders = self.qbits.observe(self.random.host_words(self.population, core.size))
        self.cliques = fit_in_order(core.table[0], orders)
        self.improve(int(work / self.step_work()) + 1, self.words(self.population))
        weights = core.weigh(self.cliques)
        if self.learns:
            self.qbits.learn(self.cliques, weights)
        unit = weights.max() / self.cliques[weights.argmax()].sum()
        return work + 100 * core.size, max(math.floor((floor - weights.max()) / unit) + 1, 0)

    def step_work(self) -> float:
        return self.STEP_WORK[0] + self.STEP_WORK[1] * self.core.size


class Swaps(TableSearch):
    STEP_WORK = 90, 0.04

    def step_work(self) -> float:
        return super().step_work() * (3 if len(self.core.weights) else 1)

    def improve(self, steps: int, seeds: np.ndarray) -> None:
        core = self.core
        swap_search(*core.table, core.clash_degrees, core.weights, self.cliques, steps, seeds)


class Kicks(TableSearch):
    STEP_WORK = 50, 0.045

    def improve(self, steps: int, seeds: np.ndarray) -> None:
        kick_search(*self.core.table, self.core.weights, self.cliques, steps, seeds)


class Penalties(TableSearch):
    STEP_WORK = 90, 0.08

    def improve(self, steps: int, seeds: np.ndarray) -> None:
        penalty_search(*self.core.table, self.core.weights, self.cliques, steps, seeds)


class EdgeWeighting(CliqueSearch):
    """Its individuals walk on from turn to turn, as their weights are their memory."""

    SAVED = ("members", "penalties", "ages")
    WORK_PER_VISIT = 2.2

    def __init__(
        self, core: CliqueCore, random: RandomStream, population: int, learns: bool
    ) -> None:
        super().__init__(core, random, population, learns)
        lists = core.clashes.offsets, core.clashes.neighbors
        self._lists = *lists, twin_arcs(*lists)
        self.members = np.zeros((population, core.size), dtype=bool)
        self.penalties = np.full((population, len(lists[1])), 2, dtype=np.int32)
        self.ages = np.zeros((population, core.size), dtype=np.int64)

    def advance(self, work: float, best: np.ndarray, floor: float) -> tuple[float, int]:
        core = self.core
        self.members[core.weigh(self.members) < core.weigh(best[None])] = best
        self.cliques, fewest = np.zeros_like(self.members), np.zeros_like(self.ages[:, 0])
        state = self.members, self.cliques, self.penalties, self.ages
        # A large graph's turn must outweigh its setup, which visits every clash.
        visits = max(int(work / self.WORK_PER_VISIT), 4 * self.penalties.shape[1])
        seeds = self.words(self.population)
        weigh_clashes(self._lists, core.weights, *state, floor, visits, seeds, fewest)
        return visits * self.WORK_PER_VISIT + self.penalties.shape[1], int(fewest.min())
