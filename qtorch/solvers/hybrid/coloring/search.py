"""What the searches of `hybrid_gcp` have in common."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from qtorch.kernels.coloring.recombine import color_the_rest
from qtorch.member import Goal, Member, Outcome
from qtorch.solvers.hybrid.coloring.core import ColoringCore

UNCOLORED = -1


class ColoringSearch(Member[ColoringCore]):
    """A population that seeks a proper coloring of one connected graph with `k` colors.

    `colors` is integer [population, vertices]. `faults`, int64 [population], counts each
    individual's conflicting edges or uncolored vertices, at its best in the last slice.
    """

    SAVED: ClassVar[tuple[str, ...]] = ("k", "colors", "faults")
    colors: np.ndarray
    faults: np.ndarray

    def __init__(self, core: ColoringCore) -> None:
        task = core.task
        self.graph, self.kernels, self.random = task.graph, task.kernels, task.random
        self.lists = task.graph.adjacency.offsets, task.graph.adjacency.neighbors
        self.population, self.k = core.parameters.population, 0

    @classmethod
    def overhead(cls, core: ColoringCore) -> float:
        return 8 * core.task.graph.adjacency.num_edges

    @abstractmethod
    def aim(self, k: int, start: np.ndarray) -> None:
        """Sets a lower `k`. `start`, integer [vertices], is a proper coloring with more colors."""

    def follow(self, goal: Goal) -> None:
        if self.k != goal.value:
            self.aim(int(goal.value), goal.best)

    def outcome(self, work: float) -> Outcome:
        nearest = int(self.faults.argmin())
        distance = int(self.faults[nearest])
        solution = None if distance else self.solution_of(nearest)
        return Outcome(work=work, solution=solution, fitness=self.faults.copy(), distance=distance)

    def solution_of(self, individual: int) -> np.ndarray:
        """The coloring of one that has no faults."""
        return self.colors[individual]

    def seeds(self) -> np.ndarray:
        return self.random.host_words(self.population).numpy()

    def completed(self, partial: np.ndarray) -> np.ndarray:
        """Colors the UNCOLORED of `partial`, int64 [population, vertices], with few conflicts."""
        color_the_rest(*self.lists, partial, self.k, self.seeds())
        return partial


class Walkers(ColoringSearch):
    """Individuals that each walk on their own from the best coloring's largest classes."""

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        self.faults = np.zeros(self.population, dtype=np.int64)

    @abstractmethod
    def walk(self, work: float) -> float:
        """Moves `colors`, int32, and sets `faults`. Returns the work done for each individual."""

    def aim(self, k: int, start: np.ndarray) -> None:
        self.k = k
        self.colors = np.tile(largest_classes(start, k).astype(np.int32), (self.population, 1))

    def advance(self, goal: Goal, work: float) -> Outcome:
        self.follow(goal)
        return self.outcome(self.walk(work))


def largest_classes(colors: np.ndarray, k: int) -> np.ndarray:
    """int64 [vertices]: the `k` largest classes of a coloring as 0 to k - 1; the rest UNCOLORED."""
    by_size = np.argsort(-np.bincount(colors), kind="stable")
    names = np.full(len(by_size), UNCOLORED)
    names[by_size[:k]] = np.arange(min(k, len(by_size)))
    return names[colors]


def tabu_setup_work(vertices: int, k: int) -> float:
    return vertices * (vertices / 20 + k + 64)
