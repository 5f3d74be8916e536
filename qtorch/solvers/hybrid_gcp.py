"""Reductions, then a portfolio of searches and proofs. See docs/hybrid_gcp.md."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import torch
from torch import Tensor

from qtorch.checks import check_flag
from qtorch.graphs import Adjacency
from qtorch.graphs.adjacency import ImplicitAdjacency
from qtorch.member import Goal, Outcome
from qtorch.problems import COLORING, Bound, Coloring
from qtorch.problems.allocation import Allocation
from qtorch.problems.balance import balanced
from qtorch.problems.bounds import dsatur_coloring, mended_coloring
from qtorch.problems.reduction import Reduction
from qtorch.proofs.clique_bound import CliqueBound
from qtorch.proofs.coloring.ascent import Backtracking, Sat
from qtorch.proofs.coloring.covering.member import Covering
from qtorch.proofs.coloring.mycielski import Mycielski
from qtorch.proofs.coloring.shrinking import shrinking_by_sat
from qtorch.proofs.coloring.structure import Structure
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.small_graphs import settle_coloring
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.coloring.annealing import Annealing, QuantumAnnealing
from qtorch.solvers.hybrid.coloring.color_qbits import ColorQBits
from qtorch.solvers.hybrid.coloring.core import MOST_DENSE_VERTICES, ColoringCore, SearchParameters
from qtorch.solvers.hybrid.coloring.edge_weighting import EdgeWeighting
from qtorch.solvers.hybrid.coloring.group_coloring import GroupColoring, suits_portfolio
from qtorch.solvers.hybrid.coloring.group_starts import without_gaps
from qtorch.solvers.hybrid.coloring.list_coloring import ListColoring
from qtorch.solvers.hybrid.coloring.memetic import Memetic
from qtorch.solvers.hybrid.coloring.partial_coloring import PartialColoring
from qtorch.solvers.hybrid.coloring.set_cover import SetCover
from qtorch.solvers.hybrid.coloring.vertex_weighting import VertexWeighting
from qtorch.solvers.hybrid.palette.solver import PaletteSolver
from qtorch.solvers.hybrid.portfolio import Portfolio, Roster, check_some_are_on, claims_of
from qtorch.solvers.hybrid.portfolio_solver import PortfolioSolver
from qtorch.solvers.hybrid.settled import Settled
from qtorch.state import Saved

SEARCHES: Roster[ColoringCore] = {
    "vertex_weighting": VertexWeighting,
    "memetic": Memetic,
    "edge_weighting": EdgeWeighting,
    "partial_coloring": PartialColoring,
    "set_cover": SetCover,
    "annealing": Annealing,
    "quantum_annealing": QuantumAnnealing,
}
# These never give a graph up, so one of them must be on.
LOCAL_SEARCHES = {name: kind for name, kind in SEARCHES.items() if kind is not SetCover}
PROOFS: Roster[ColoringInstance] = {
    "structure": Structure,
    "backtracking": Backtracking,
    "clique": CliqueBound,
    "sat": Sat,
    "mycielski": Mycielski,
    "covering": Covering,
}
# Some five seconds of work on one goal.
PATIENCE = 4e9


@dataclass(frozen=True, kw_only=True)
class HybridGcpParameters(SearchParameters):
    memetic: float = 1.0
    vertex_weighting: float = 1.0
    edge_weighting: float = 0.02
    partial_coloring: float = 0.02
    set_cover: float = 10.0
    annealing: float = 0.02
    quantum_annealing: float = 0.02
    structure_share: float = Structure.CLAIM
    backtracking_share: float = Backtracking.CLAIM
    sat_share: float = Sat.CLAIM
    mycielski_share: float = Mycielski.CLAIM
    covering_share: float = Covering.CLAIM
    reductions: bool = True
    adaptive: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_some_are_on(self, LOCAL_SEARCHES)
        claims_of(self, SEARCHES)  # checks them
        claims_of(self, PROOFS, "_share")
        for name in ("reductions", "adaptive"):
            check_flag(f"solver.{name}", getattr(self, name))


class HybridGcp(PortfolioSolver[ColoringCore, ColoringInstance]):
    """The default for coloring: reductions, tabu search, Q-bits and weighting in one.

    `colors` is always proper on the core. The searches work on one of its components, `part`, until
    that needs no more than `goal` colors. The proofs work on the whole graph.
    """

    name = "hybrid_gcp"
    problem: Coloring = COLORING
    Parameters = HybridGcpParameters
    parameters: HybridGcpParameters
    variants = (
        *("precolored", "allowed", "warm_start", "balance"),
        *("minimize", "palette", "capacity", "edge_weights", "loads"),
    )
    batch_parameters = ("population", "gpu_population")
    SAVED = (
        *PortfolioSolver.SAVED,
        *("best", "value", "colors", "goal", "part", "peeled_for", "faults"),
    )

    def __init__(self, parameters: HybridGcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        graph, self.task = task.graph.adjacency, task
        self.best = dsatur_coloring(graph)
        if (start := self.problem.constraints.start) is not None:
            self.best = min(mended_coloring(graph, start), self.best, key=_count_colors)
        self.value, self.colors = _count_colors(self.best), self.best.copy()
        self.whole = whole = ColoringInstance(
            graph, self.random, task.spare_memory, self.problem.ends
        )
        self._peel_for(max(int(self.bound.value), task.k or 0, 1))
        self._shrinking = shrinking_by_sat(whole, task.k)
        self.portfolio = Portfolio(
            SEARCHES, PROOFS, whole, parameters, parameters.adaptive, PATIENCE
        )
        self.part, self.goal = np.empty(0, dtype=np.int64), 0
        self.faults = np.zeros(1, dtype=np.int64)
        self._set_goal()

    @classmethod
    def create(cls, parameters: HybridGcpParameters, task: Task) -> Solver:
        graph, problem = task.graph.adjacency, task.problem
        assert isinstance(problem, Coloring)
        if isinstance(problem, Allocation) and problem.needs_costs:
            return PaletteSolver(parameters, task, partial(cls.create, parameters))
        if problem.constraints.choices:
            return ListColoring(parameters, task, partial(cls, replace(parameters, sat_share=0)))
        may_settle = parameters.backtracking_share and cls is HybridGcp  # a subclass wants its turn
        if may_settle and (settled := settle_coloring(graph, problem, task.k)):
            return Settled(cls.name, parameters, task, claims_of(parameters, SEARCHES), settled)
        if graph.groups is None or cls is not HybridGcp:
            return cls(parameters, task)
        first = GroupColoring(cls.name, parameters, task, claims_of(parameters, SEARCHES))
        if first.is_settled or not suits_portfolio(graph):
            return first
        solver = cls(parameters, task)
        solver._keep_if_better(first.best)
        return solver

    @classmethod
    def memory_needed(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        if isinstance(graph, ImplicitAdjacency) and not suits_portfolio(graph):
            return GroupColoring.bytes_needed(graph.groups)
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
    def population_for(cls, threads: int) -> int:
        return 2 * max(threads // 2, 1)  # whole pairs

    @classmethod
    def useful_threads(cls, parameters: HybridGcpParameters, graph: Adjacency) -> int:
        return parameters.population

    def step(self) -> None:
        if self.is_explaining():
            self.bound = self._shrinking.advance(self.bound)
        else:
            super().step()

    def is_explaining(self) -> bool:
        return self._shrinking.is_due(self.bound)

    def make_core(self) -> ColoringCore:
        return ColoringCore(self.task.on(self.graph.adjacency.induced(self.part)), self.parameters)

    def search_goal(self, core: ColoringCore) -> Goal:
        return Goal(self.goal, self.colors[self.part], bound=1)

    def take_search(self, core: ColoringCore, outcome: Outcome) -> None:
        self.faults = outcome.fitness
        if outcome.solution is not None:
            self.colors[self.part] = without_gaps(outcome.solution)
            self._set_goal()

    def proof_goal(self) -> Goal:
        return Goal(self.goal, self.best, self.bound.value, self.bound.clique)

    def take_proof(self, outcome: Outcome) -> None:
        if outcome.bound is not None:
            self.bound = self.bound.raised_to(outcome.bound)
        found = None if outcome.solution is None else without_gaps(outcome.solution)
        if outcome.is_exhaustive:
            fewest = self.goal + 1 if found is None else _count_colors(found)
            self.bound = self.bound.raised_to(Bound(fewest, evidence=outcome.evidence))
        if found is not None:
            self._keep_if_better(found)

    def _keep_if_better(self, colors: np.ndarray) -> None:
        if _count_colors(colors) < self.value:
            self.best, self.value, self.colors = colors, _count_colors(colors), colors.copy()
            self._set_goal()

    def _peel_for(self, k: int) -> None:
        self.peeled_for = k
        is_on = self.parameters.reductions
        self.reduction = self.whole.reduced(k) if is_on else Reduction(self.whole.graph, k, False)

    def _set_goal(self) -> None:
        """Takes stock of `colors`, and finds the next component that has too many."""
        extended = without_gaps(self.reduction.extend(self.colors))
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
            self.portfolio.effort.new_goal()
            if not np.array_equal(part, self.part):
                self.part = part
                self.portfolio.dismiss_searches()

    def make_room(self, saved: Saved) -> None:
        self._peel_for(saved["peeled_for"])
        self.part = saved["part"]
        super().make_room(saved)

    def welcome(self, solutions: Tensor) -> None:
        self._keep_if_better(min(solutions.cpu().numpy(), key=_count_colors))

    def best_value(self) -> int:
        return self.value

    def best_solution(self) -> Tensor:
        constraints = self.problem.constraints
        return torch.from_numpy(balanced(self.graph.adjacency, self.best, constraints))

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.faults)

    def closest(self) -> dict[str, int]:
        nearest = self.portfolio.effort.nearest()
        return super().closest() | ({} if nearest is None else {"faults": nearest})

    def finished(self) -> bool:
        return self.goal < self.bound.value

    def _qbits(self) -> ColorQBits | None:
        searches = self.portfolio.made_searches()
        return next((each.qbits for each in searches if isinstance(each, Memetic)), None)

    def angles(self) -> Tensor | None:
        return None if (qbits := self._qbits()) is None else qbits.angles

    def chances(self) -> Tensor | None:
        return None if (qbits := self._qbits()) is None else qbits.chances()

    def statistics(self) -> dict[str, float | None]:
        core = {"core_vertices": self.reduction.core_size}
        return super().statistics() | core | self.portfolio.effort.statistics()


def _count_colors(colors: np.ndarray) -> int:
    """Of a coloring that skips no color."""
    return int(colors.max(initial=-1)) + 1
