"""Bounds and reductions, then several searches that share the effort. See docs/hybrid_gcp.md."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number
from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.problems import COLORING, Bound, Coloring
from qtorch.problems.balance import balanced
from qtorch.problems.bounds import dsatur_coloring, mended_coloring
from qtorch.problems.exact_clique import ExactCliqueSearch
from qtorch.problems.reduction import Reduction
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.effort import SHORTEST_TURN, Effort, priors_of
from qtorch.solvers.hybrid.list_coloring import ListColoring
from qtorch.solvers.hybrid.team import MOST_DENSE_VERTICES, SEARCHES, Team

CLIQUE_SHARE = 0.03
# Some ten to twenty seconds of work on one goal.
PATIENCE = 1e10


@dataclass(frozen=True, kw_only=True)
class HybridGcpParameters:
    population: int = 2
    gpu_population: int = 256
    memetic: float = 1.0
    vertex_weighting: float = 1.0
    edge_weighting: float = 0.02
    partial_coloring: float = 0.02
    qbit_share: float = 0.1
    elites: bool = True
    reductions: bool = True
    adaptive: bool = True

    def __post_init__(self) -> None:
        for name in ("population", "gpu_population"):
            check_integer(f"solver.{name}", size := getattr(self, name), 2)
            if size % 2:
                raise InputError(f"solver.{name} must be even, to form pairs, not {size}")
        priors_of(self, SEARCHES)
        check_number("solver.qbit_share", self.qbit_share, 0, 1)
        for name in ("elites", "reductions", "adaptive"):
            check_flag(f"solver.{name}", getattr(self, name))


class HybridGcp(Solver):
    """The default for coloring: reductions, tabu search, Q-bits and weighting in one.

    `colors` is always proper on the core. The `team` works on one of its components, `part`, until
    that needs no more than `goal` colors. A generation is one turn of the team.
    """

    name = "hybrid_gcp"
    problem: Coloring = COLORING
    Parameters = HybridGcpParameters
    parameters: HybridGcpParameters
    variants = ("precolored", "allowed", "warm_start", "balance")
    batch_parameters = ("population", "gpu_population")
    runs_ahead, island_period = False, 50
    SAVED = (
        *Solver.SAVED,
        *("best", "value", "colors", "goal", "part", "peeled_for", "faults"),
        *("effort", "team", "cliques", "clique_work"),
    )

    def __init__(self, parameters: HybridGcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        graph, self.task = task.graph.adjacency, task
        self.best = dsatur_coloring(graph)
        if (start := self.problem.constraints.start) is not None:
            self.best = min(mended_coloring(graph, start), self.best, key=_count_colors)
        self.value, self.colors = _count_colors(self.best), self.best.copy()
        self.effort = Effort(priors_of(parameters, SEARCHES), parameters.adaptive, PATIENCE)
        self.cliques: ExactCliqueSearch | None = None
        self.team: Team | None = None
        self.part, self.goal, self.clique_work = np.empty(0, dtype=np.int64), 0, 0.0
        self.faults = np.zeros(1, dtype=np.int64)
        self._peel_for(max(int(self.bound.value), task.k or 0, 1))
        self._set_goal()

    @classmethod
    def create(cls, parameters: HybridGcpParameters, task: Task) -> Solver:
        if isinstance(task.problem, Coloring) and task.problem.constraints.choices:
            return ListColoring(parameters, task, cls)
        return cls(parameters, task)

    @classmethod
    def memory_needed(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        size, dense = graph.num_vertices, min(graph.num_vertices, MOST_DENSE_VERTICES)
        # Only vertices with about as many neighbors as there are colors stay in the core.
        table = min(size * (graph.h_index + 16), 2 * graph.num_edges + 16 * size)
        per_individual = 24 * graph.num_edges + 4 * table + 32 * dense * (graph.h_index + 64)
        shared = 72 * graph.num_edges + 160 * size + 2 * dense**2
        return shared + parameters.population * per_individual

    @classmethod
    def gpu_memory_needed(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        size = min(graph.num_vertices, MOST_DENSE_VERTICES)
        return 5 * size**2 + 32 * parameters.gpu_population * size * (graph.h_index + 1)

    @classmethod
    def useful_threads(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        return parameters.population

    def step(self) -> None:
        if self.finished():
            return
        search = self._team().take_turn(self.effort, self.goal, self.colors[self.part])
        self.evaluations += search.population
        self.faults = search.faults.copy()
        if not self.faults.all():
            solution = search.colors[self.faults.argmin()]
            self.colors[self.part] = _without_gaps(solution)
            self._set_goal()
        self._raise_bound()

    def _team(self) -> Team:
        if self.team is None:
            self.team = Team(self.task.on(self.graph.adjacency.induced(self.part)), self.parameters)
        return self.team

    def _peel_for(self, k: int) -> None:
        self.peeled_for = k
        self.reduction = Reduction(self.graph.adjacency, k, self.parameters.reductions)

    def _set_goal(self) -> None:
        """Takes stock of `colors`, and finds the next component that has too many."""
        extended = _without_gaps(self.reduction.extend(self.colors))
        if (value := _count_colors(extended)) < self.value:
            self.best, self.value = extended, value
        k = self.task.k
        self.goal = k if k is not None and self.value > k else self.value - 1
        part = self.reduction.component_over(self.goal, self.colors)
        if part is None and not self.finished():
            # A run that goes on below `k` needs a core that was peeled for fewer colors.
            self._peel_for(int(self.bound.value))
            self.colors = self.best.copy()
            self._set_goal()
        elif part is not None:
            self.effort.new_goal()
            if not np.array_equal(part, self.part):
                self.part, self.team = part, None

    def _raise_bound(self) -> None:
        """Spends a small share on the exact search for a larger clique, until that is complete."""
        owed = CLIQUE_SHARE * self.effort.total - self.clique_work
        if owed < SHORTEST_TURN + self.graph.adjacency.num_edges:
            return
        self.cliques = self.cliques or ExactCliqueSearch(self.graph.adjacency)
        self.clique_work += owed
        if len(clique := self.cliques.advance(self.bound.value, int(owed))):
            self.bound = Bound(len(clique), clique)

    def make_room(self, saved: dict[str, Any]) -> None:
        self._peel_for(saved["peeled_for"])
        self.part, self.team = saved["part"], None
        if saved["team"] is not None:
            self._team()
        if saved["cliques"] is not None:
            self.cliques = ExactCliqueSearch(self.graph.adjacency)

    def welcome(self, solutions: Tensor) -> None:
        colors = min(solutions.cpu().numpy(), key=_count_colors)
        if _count_colors(colors) < self.value:
            self.best, self.value, self.colors = colors, _count_colors(colors), colors.copy()
            self._set_goal()

    def best_value(self) -> int:
        return self.value

    def best_solution(self) -> Tensor:
        constraints = self.problem.constraints
        return torch.from_numpy(balanced(self.graph.adjacency, self.best, constraints))

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.faults)

    def closest(self) -> dict[str, int]:
        nearest = self.effort.nearest()
        return super().closest() | ({} if nearest is None else {"faults": nearest})

    def finished(self) -> bool:
        return self.goal < self.bound.value

    def chances(self) -> Tensor | None:
        qbits = self.team.qbits() if self.team else None
        return None if qbits is None else qbits.angles[0].T.sin().square()

    def diagnostics(self) -> dict[str, float]:
        qbits = self.team.qbits() if self.team else None
        return self.effort.curves() | ({"qbits/entropy": qbits.entropy()} if qbits else {})

    def statistics(self) -> dict[str, float | None]:
        core = {"core_vertices": self.reduction.core_size}
        return super().statistics() | core | self.effort.statistics()


def _without_gaps(colors: np.ndarray) -> np.ndarray:
    return (np.cumsum(np.bincount(colors) > 0) - 1)[colors]


def _count_colors(colors: np.ndarray) -> int:
    """Of a coloring that skips no color."""
    return int(colors.max(initial=-1)) + 1
