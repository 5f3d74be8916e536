"""What the searches of `hybrid_mcp` have in common."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np

from qtorch.kernels.clique.independent import fit_in_order
from qtorch.member import Goal, Member, Outcome
from qtorch.solvers.hybrid.clique.clique_qbits import CliqueQBits
from qtorch.solvers.hybrid.clique.core import CliqueCore


class CliqueSearch(Member[CliqueCore]):
    """A population that seeks a heavy clique. Unless it says otherwise, it needs a clash table."""

    def __init__(self, core: CliqueCore) -> None:
        self.core, self.population = core, core.parameters.population

    @classmethod
    def fits(cls, core: CliqueCore) -> bool:
        return core.fits_table

    @classmethod
    def overhead(cls, core: CliqueCore) -> float:
        return 500 * core.size

    def words(self, *shape: int) -> np.ndarray:
        return self.core.random.host_words(*shape).numpy()

    def outcome(
        self, cliques: np.ndarray, goal: Goal, work: float, distance: int | None = None
    ) -> Outcome:
        """`cliques` is bool [population, vertices], and may be empty if a `distance` is given.

        Without one, it is how many more vertices like its own the heaviest would need.
        """
        weights = self.core.weigh(cliques)
        weight, heaviest = weights.max(), np.flatnonzero(cliques[weights.argmax()])
        if distance is None:
            distance = max(math.floor((goal.value - weight) / (weight / len(heaviest))) + 1, 0)
        solution = heaviest if len(heaviest) else None
        return Outcome(work=work, solution=solution, fitness=weights, distance=distance)


class TableSearch(CliqueSearch):
    """Every slice starts from the proposal of a Q-bit individual."""

    SAVED = ("qbits",)
    # The work of a step: a fixed part, and a part for each vertex.
    STEP_WORK: ClassVar[tuple[float, float]]

    def __init__(self, core: CliqueCore) -> None:
        super().__init__(core)
        self.qbits = CliqueQBits(self.population, core.size)

    @abstractmethod
    def improve(self, cliques: np.ndarray, steps: int, seeds: np.ndarray) -> None:
        """Improves `cliques`, bool [population, vertices], in place."""

    def advance(self, goal: Goal, work: float) -> Outcome:
        core = self.core
        orders = self.qbits.observe(core.random.host_words(self.population, core.size))
        cliques = fit_in_order(core.table[0], orders)
        self.improve(cliques, int(work / self.step_work()) + 1, self.words(self.population))
        outcome = self.outcome(cliques, goal, work + 100 * core.size)
        if core.parameters.qbits:
            self.qbits.learn(cliques, outcome.fitness)
        return outcome

    def step_work(self) -> float:
        return self.STEP_WORK[0] + self.STEP_WORK[1] * self.core.size
