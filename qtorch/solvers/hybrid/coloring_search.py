"""What `hybrid_gcp` asks of each of its searches."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from qtorch.kernels.coloring.recombine import color_the_rest
from qtorch.solvers.base import Task

UNCOLORED = -1


class ColoringSearch(ABC):
    """A population that seeks a proper coloring of one connected graph with `k` colors.

    `colors` is integer [population, vertices]. `faults`, int64 [population], counts each
    individual's conflicting edges or uncolored vertices, at its best in the last turn.
    """

    SAVED: ClassVar[tuple[str, ...]] = ("k", "colors", "faults")
    colors: np.ndarray
    faults: np.ndarray

    def __init__(self, task: Task, population: int) -> None:
        self.graph, self.kernels, self.random = task.graph, task.kernels, task.random
        self.lists = task.graph.adjacency.offsets, task.graph.adjacency.neighbors
        self.population = population
        self.k = 0

    @abstractmethod
    def aim(self, k: int, start: np.ndarray) -> None:
        """Sets a lower `k`. `start`, integer [vertices], is a proper coloring with more colors."""

    @abstractmethod
    def advance(self, work: float) -> float:
        """Takes a turn of about `work` for each individual, and returns the work done for each."""

    def seeds(self) -> np.ndarray:
        return self.random.host_words(self.population).numpy()

    def completed(self, partial: np.ndarray) -> np.ndarray:
        """Colors the UNCOLORED of `partial`, int64 [population, vertices], with few conflicts."""
        color_the_rest(*self.lists, partial, self.k, self.seeds())
        return partial


def largest_classes(colors: np.ndarray, k: int) -> np.ndarray:
    """int64 [vertices]: the `k` largest classes of a coloring as 0 to k - 1; the rest UNCOLORED."""
    by_size = np.argsort(-np.bincount(colors), kind="stable")
    names = np.full(len(by_size), UNCOLORED)
    names[by_size[:k]] = np.arange(min(k, len(by_size)))
    return names[colors]


def tabu_iteration_work(vertices: int, k: int, active: int) -> float:
    """The work of one iteration on a move table with that many `active` vertices."""
    return 120 + vertices / 10 + 1.5 * k + 5 * active * -(-k // 64)


def tabu_setup_work(vertices: int, k: int) -> float:
    return vertices * (vertices / 20 + k + 64)
