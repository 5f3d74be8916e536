"""Bounds and reductions, then several searches that share the effort. See docs/hybrid_gcp.md."""

from dataclasses import dataclass, replace

import numpy as np
import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number
from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.kernels import DeviceGraph
from qtorch.problems import COLORING, Bound
from qtorch.problems.bounds import dsatur_coloring
from qtorch.problems.exact_clique import ExactCliqueSearch
from qtorch.problems.reduction import Reduction
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.coloring_search import LONGEST_TURN, ColoringSearch
from qtorch.solvers.hybrid.effort import Effort
from qtorch.solvers.hybrid.local_searches import EdgeWeighting, PartialColoring, VertexWeighting
from qtorch.solvers.hybrid.memetic import Memetic

SEARCHES = ("vertex_weighting", "memetic", "edge_weighting", "partial_coloring")
# These two keep a bit matrix, and a move costs them time in proportion to the vertices.
DENSE_SEARCHES, MOST_DENSE_VERTICES = ("memetic", "partial_coloring"), 8192
SHORTEST_TURN = 5e5
CLIQUE_SHARE = 0.03


@dataclass(frozen=True, kw_only=True)
class HybridGcpParameters:
    population: int = 2
    memetic: float = 1.0
    vertex_weighting: float = 1.0
    edge_weighting: float = 1.0
    partial_coloring: float = 0.02
    qbit_share: float = 0.1
    elites: bool = True
    reductions: bool = True
    adaptive: bool = True

    def __post_init__(self) -> None:
        check_integer("solver.population", self.population, 2)
        if self.population % 2:
            raise InputError(
                f"solver.population must be even, to form pairs, not {self.population}"
            )
        for name in SEARCHES:
            check_number(f"solver.{name}", getattr(self, name), 0, 1000)
        if not self.priors:
            raise InputError(f"every search is off; set one of {', '.join(SEARCHES)} above 0")
        check_number("solver.qbit_share", self.qbit_share, 0, 1)
        for name in ("elites", "reductions", "adaptive"):
            check_flag(f"solver.{name}", getattr(self, name))

    @property
    def priors(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in SEARCHES if getattr(self, name)}


class HybridGcp(Solver):
    """The default for coloring: reductions, tabu search, Q-bits and weighting in one.

    `colors` is always proper on the core. The searches work on one of its components, `part`, until
    that needs no more than `goal` colors. A generation is one turn of one search.
    """

    name = "hybrid_gcp"
    problem = COLORING
    Parameters = HybridGcpParameters
    parameters: HybridGcpParameters

    def __init__(self, parameters: HybridGcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        graph, self.task = task.graph.adjacency, task
        self.best = dsatur_coloring(graph)
        self.value, self.colors = int(self.best.max()) + 1, self.best.copy()
        self.effort, self.clique_work = Effort(parameters.priors, parameters.adaptive), 0.0
        self.cliques: ExactCliqueSearch | None = None
        self.searches: dict[str, ColoringSearch] = {}
        self.part, self.goal = np.empty(0, dtype=np.int64), 0
        self.faults = np.zeros(1, dtype=np.int64)
        self.reduction = Reduction(graph, max(self.bound.value, task.k or 0), parameters.reductions)
        self._set_goal()

    @classmethod
    def memory_needed(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        size, colors = graph.num_vertices, graph.h_index + 64
        dense = min(size, MOST_DENSE_VERTICES)
        per_individual = 24 * graph.num_edges + (4 * size + 32 * dense) * colors
        return (
            72 * graph.num_edges
            + 160 * size
            + 2 * dense**2
            + parameters.population * per_individual
        )

    @classmethod
    def useful_threads(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        return parameters.population

    def step(self) -> None:
        if self.finished():
            return
        name = self.effort.choose(self._available())
        search = self._search(name)
        work = min(max(self.effort.spent(name) / 4, self._shortest_turn()), LONGEST_TURN / 4)
        self.effort.record(name, search.advance(work), int(search.faults.min()))
        self.evaluations += search.population
        self.faults = search.faults.copy()
        if not self.faults.all():
            solution = search.colors[self.faults.argmin()]
            self.colors[self.part] = np.unique(solution, return_inverse=True)[1]
            self._set_goal()
        self._raise_bound()

    def _set_goal(self) -> None:
        """Takes stock of `colors`, and finds the next component that has too many."""
        extended = self.reduction.extend(self.colors)
        if (value := int(extended.max()) + 1) < self.value:
            self.best, self.value = extended, value
        k = self.task.k
        self.goal = k if k is not None and self.value > k else self.value - 1
        part = self.reduction.component_over(self.goal, self.colors)
        if part is None and self.goal >= self.bound.value:
            # A run that goes on below `k` needs a core that was peeled for fewer colors.
            self.reduction = Reduction(
                self.graph.adjacency, self.bound.value, self.parameters.reductions
            )
            self.colors = self.best.copy()
            self._set_goal()
        elif part is not None:
            self.effort.new_goal()
            if not np.array_equal(part, self.part):
                self.part, self.searches = part, {}
                graph = DeviceGraph(self.graph.adjacency.induced(part), self.device)
                self.task = replace(self.task, graph=graph)

    def _available(self) -> list[str]:
        names = list(self.parameters.priors)
        if len(self.part) <= MOST_DENSE_VERTICES:
            return names
        if sparse := [name for name in names if name not in DENSE_SEARCHES]:
            return sparse
        raise InputError(
            f"{len(self.part):,} vertices are too many for {' and '.join(names)}; "
            "set solver.vertex_weighting above 0"
        )

    def _shortest_turn(self) -> float:
        return SHORTEST_TURN + 8 * self.task.graph.adjacency.num_edges

    def _search(self, name: str) -> ColoringSearch:
        """Searches are made, and told of a new goal, only when their turn comes."""
        parameters = self.parameters
        if name == "memetic" and name not in self.searches:
            options = parameters.qbit_share, parameters.elites
            self.searches[name] = Memetic(self.task, parameters.population, *options)
        elif name not in self.searches:
            self.searches[name] = _WALKERS[name](self.task, parameters.population)
        if self.searches[name].k != self.goal:
            self.searches[name].aim(self.goal, self.colors[self.part])
        return self.searches[name]

    def _raise_bound(self) -> None:
        """Spends a small share on the exact search for a larger clique, until that is complete."""
        owed = CLIQUE_SHARE * sum(self.effort.work.values()) - self.clique_work
        if owed < SHORTEST_TURN:
            return
        self.cliques = self.cliques or ExactCliqueSearch(self.graph.adjacency)
        self.clique_work += owed
        if not self.cliques.complete and len(
            clique := self.cliques.advance(self.bound.value, int(owed))
        ):
            self.bound = Bound(len(clique), clique)

    def best_value(self) -> int:
        return self.value

    def best_solution(self) -> Tensor:
        return torch.from_numpy(self.best)

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.faults)

    def closest(self) -> dict[str, int]:
        nearest = self.effort.nearest()
        return super().closest() | ({} if nearest is None else {"faults": nearest})

    def finished(self) -> bool:
        return self.goal < self.bound.value

    def diagnostics(self) -> dict[str, float]:
        total = sum(self.effort.work.values())
        shares = {
            f"effort/{name}": work / total for name, work in self.effort.work.items() if total
        }
        memetic = self.searches.get("memetic")
        if isinstance(memetic, Memetic) and memetic.qbits is not None:
            shares["qbits/entropy"] = memetic.qbits.entropy()
        return shares

    def statistics(self) -> dict[str, float | None]:
        work = {f"work_{name}": work for name, work in self.effort.work.items()}
        return {**super().statistics(), "core_vertices": self.reduction.core_size, **work}


_WALKERS: dict[str, type[ColoringSearch]] = {
    "vertex_weighting": VertexWeighting,
    "edge_weighting": EdgeWeighting,
    "partial_coloring": PartialColoring,
}
