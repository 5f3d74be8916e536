"""The searches of `hybrid_gcp` whose individuals each walk on their own. They run on the CPU."""

import numpy as np

from qtorch.kernels.coloring.edge_weighting import weigh_edges
from qtorch.kernels.coloring.partial_coloring import partial_search
from qtorch.kernels.coloring.vertex_weighting import weigh_vertices
from qtorch.kernels.toolkit.arcs import twin_arcs
from qtorch.solvers.base import Task
from qtorch.solvers.hybrid.coloring_search import (
    ColoringSearch,
    largest_classes,
    tabu_iteration_work,
    tabu_setup_work,
)


class _Walkers(ColoringSearch):
    def __init__(self, task: Task, population: int) -> None:
        super().__init__(task, population)
        self.faults = np.zeros(population, dtype=np.int64)

    def aim(self, k: int, start: np.ndarray) -> None:
        self.k = k
        self.colors = np.tile(largest_classes(start, k).astype(np.int32), (self.population, 1))


class VertexWeighting(_Walkers):
    """The weights outlast a change of `k`: the hard vertices stay the same."""

    SAVED = (*ColoringSearch.SAVED, "weights")
    WORK_PER_VISIT = 1.6

    def __init__(self, task: Task, population: int) -> None:
        super().__init__(task, population)
        self.weights = np.ones((population, self.graph.num_vertices), dtype=np.int32)

    def advance(self, work: float) -> float:
        visits = int(work / self.WORK_PER_VISIT)
        state = self.colors, self.weights
        weigh_vertices(*self.lists, *state, self.k, visits, self.seeds(), self.faults)
        return work + 3 * self.graph.num_vertices


class EdgeWeighting(_Walkers):
    SAVED = (*ColoringSearch.SAVED, "weights")
    WORK_PER_VISIT = 3.5

    def __init__(self, task: Task, population: int) -> None:
        super().__init__(task, population)
        self.twins = twin_arcs(*self.lists)
        self.weights = np.ones((population, len(self.twins)), dtype=np.int32)

    def aim(self, k: int, start: np.ndarray) -> None:
        super().aim(k, start)
        self.colors = self.completed(self.colors.astype(np.int64)).astype(np.int32)

    def advance(self, work: float) -> float:
        visits = int(work / self.WORK_PER_VISIT)
        state = self.twins, self.colors, self.weights
        weigh_edges(*self.lists, *state, self.k, visits, self.seeds(), self.faults)
        return work + 3 * len(self.twins) + self.graph.num_vertices * self.k


class PartialColoring(_Walkers):
    SAVED = (*ColoringSearch.SAVED, "extra_tenure")

    def aim(self, k: int, start: np.ndarray) -> None:
        super().aim(k, start)
        self.extra_tenure = np.zeros(self.population, dtype=np.int64)

    def advance(self, work: float) -> float:
        uncolored = int((self.colors < 0).sum()) // self.population
        iterations = int(work / tabu_iteration_work(self.graph.num_vertices, self.k, uncolored)) + 1
        state = self.colors, self.extra_tenure
        self.faults = partial_search(self.graph.bitsets, *state, self.k, iterations, self.seeds())
        return work + tabu_setup_work(self.graph.num_vertices, self.k)
