"""The searches that `hybrid_gcp` sets to work on one connected graph, and whose turn it is."""

from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.solvers.base import Task
from qtorch.solvers.hybrid.color_qbits import ColorQBits
from qtorch.solvers.hybrid.coloring_search import ColoringSearch
from qtorch.solvers.hybrid.effort import Effort
from qtorch.solvers.hybrid.local_searches import EdgeWeighting, PartialColoring, VertexWeighting
from qtorch.solvers.hybrid.memetic import Memetic

SEARCHES = ("vertex_weighting", "memetic", "edge_weighting", "partial_coloring")
# These two keep a bit matrix, and a move costs them time in proportion to the vertices.
DENSE_SEARCHES, MOST_DENSE_VERTICES = ("memetic", "partial_coloring"), 8192
# An estimate of how much longer a GPU takes over one individual's turn than a core does.
GPU_SLOWNESS = 4
_WALKERS: dict[str, type[ColoringSearch]] = {
    "vertex_weighting": VertexWeighting,
    "edge_weighting": EdgeWeighting,
    "partial_coloring": PartialColoring,
}


class Team:
    """Searches are made, and told of a new goal, only when their turn comes."""

    SAVED = ("searches",)

    def __init__(self, task: Task, parameters: Any) -> None:
        self.searches: dict[str, ColoringSearch] = {}
        self._task, self._parameters = task, parameters
        self._names = names = [name for name in SEARCHES if getattr(parameters, name)]
        if task.graph.num_vertices > MOST_DENSE_VERTICES:
            self._names = [name for name in names if name not in DENSE_SEARCHES]
        if not self._names:
            raise InputError(
                f"{task.graph.num_vertices:,} vertices are too many for {' and '.join(names)}; "
                "set solver.vertex_weighting above 0"
            )
        self._has_gpu = task.graph.device.type != "cpu" or task.kernels.NAME == "triton"

    def take_turn(self, effort: Effort, k: int, start: np.ndarray) -> ColoringSearch:
        """Returns the search that came nearest. `start` is a proper coloring with more colors."""
        if self._has_gpu and "memetic" in self._names and len(self._names) > 1:
            return self._overlap(effort, k, start)
        return self._advance(effort, effort.choose(self._names), k, start)

    def _advance(self, effort: Effort, name: str, k: int, start: np.ndarray) -> ColoringSearch:
        search = self._aimed(name, k, start)
        work = search.advance(self._turn(effort, name))
        effort.record(name, work, int(search.faults.min()))
        return search

    def _overlap(self, effort: Effort, k: int, start: np.ndarray) -> ColoringSearch:
        """The other searches keep the cores busy while the GPU runs the memetic one."""
        memetic = self._aimed("memetic", k, start)
        assert isinstance(memetic, Memetic)
        finish = memetic.launch(self._turn(effort, "memetic"))
        others, until = [name for name in self._names if name != "memetic"], effort.total
        until += GPU_SLOWNESS * memetic.planned_work
        while True:
            other = self._advance(effort, effort.choose(others), k, start)
            if effort.total >= until or not other.faults.all():
                break
        effort.record("memetic", finish(), int(memetic.faults.min()))
        return min(other, memetic, key=lambda search: search.faults.min())

    def _turn(self, effort: Effort, name: str) -> float:
        return effort.turn(name, setup=8 * self._task.graph.adjacency.num_edges)

    def _aimed(self, name: str, k: int, start: np.ndarray) -> ColoringSearch:
        if name not in self.searches:
            on_gpu, sizes = self._has_gpu and name == "memetic", self._parameters
            size = sizes.gpu_population if on_gpu else sizes.population
            self.searches[name] = self._make(name, size)
        if self.searches[name].k != k:
            self.searches[name].aim(k, start)
        return self.searches[name]

    def _make(self, name: str, population: int) -> ColoringSearch:
        parameters = self._parameters
        if name == "memetic":
            return Memetic(self._task, population, parameters.qbit_share, parameters.elites)
        return _WALKERS[name](self._task, population)

    def make_room(self, saved: dict[str, Any]) -> None:
        """A population keeps its size, even if the device is another."""
        position = self._task.random.position
        for name, search in saved["searches"].items():
            self.searches[name] = self._make(name, len(search["colors"]))
            self.searches[name].aim(search["k"], np.zeros_like(search["colors"][0]))
        self._task.random.position = position  # aiming has drawn from it

    def qbits(self) -> ColorQBits | None:
        memetic = self.searches.get("memetic")
        return memetic.qbits if isinstance(memetic, Memetic) else None
