"""Reductions, then a portfolio of searches and proofs. See docs/hybrid_mcp.md."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import torch
from torch import Tensor

from qtorch.checks import check_flag, check_number
from qtorch.graphs import Adjacency
from qtorch.kernels.clique.exact_search import MOST_BYTES, MOST_LANES
from qtorch.member import Goal, Outcome
from qtorch.problems import CLIQUE, Bound, Clique
from qtorch.proofs.branch_and_bound import BranchAndBound
from qtorch.proofs.clique_instance import CliqueInstance
from qtorch.proofs.coloring_bound import ColoringBound, DoubleColoringBound
from qtorch.proofs.small_graphs import settle_clique
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.clique.clash_annealing import ClashAnnealing
from qtorch.solvers.hybrid.clique.clash_weighting import ClashWeighting
from qtorch.solvers.hybrid.clique.core import (
    MOST_BUILT_CLASHES,
    MOST_TABLE_VERTICES,
    CliqueCore,
    SearchParameters,
)
from qtorch.solvers.hybrid.clique.kicks import Kicks
from qtorch.solvers.hybrid.clique.penalties import Penalties
from qtorch.solvers.hybrid.clique.reduction import CliqueReduction
from qtorch.solvers.hybrid.clique.search import TableSearch
from qtorch.solvers.hybrid.clique.sparse.solver import SparseSets, is_sparse
from qtorch.solvers.hybrid.clique.spectral import Spectral
from qtorch.solvers.hybrid.clique.swaps import Swaps
from qtorch.solvers.hybrid.portfolio import Portfolio, Roster, check_some_are_on, claims_of
from qtorch.solvers.hybrid.portfolio_solver import PortfolioSolver
from qtorch.solvers.hybrid.settled import Settled
from qtorch.state import Saved

SEARCHES: Roster[CliqueCore] = {
    "swaps": Swaps,
    "kicks": Kicks,
    "edge_weighting": ClashWeighting,
    "penalties": Penalties,
    "spectral": Spectral,
    "cooling": ClashAnnealing,
}
PROOFS: Roster[CliqueInstance] = {
    "coloring": ColoringBound,
    "double_coloring": DoubleColoringBound,
    "exact": BranchAndBound,
}
# These never run out of things to try, so one of them must be on.
LOCAL_SEARCHES = {name: kind for name, kind in SEARCHES.items() if kind is not Spectral}


@dataclass(frozen=True, kw_only=True)
class HybridMcpParameters(SearchParameters):
    swaps: float = 1.0
    kicks: float = 1.0
    edge_weighting: float = 1.0
    penalties: float = 0.2
    spectral: float = 1.0
    exact_share: float = 0.15
    backtracking: bool = True
    adaptive: bool = True
    coloring_share: float = 0.1
    double_coloring_share: float = 0.02
    sparse: bool = True
    cooling: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_some_are_on(self, LOCAL_SEARCHES)
        check_number("solver.spectral", self.spectral, 0, 1000)
        claims_of(self, PROOFS, "_share")  # checks them
        check_flag("solver.backtracking", self.backtracking)
        check_flag("solver.adaptive", self.adaptive)
        check_flag("solver.sparse", self.sparse)


class HybridMcp(PortfolioSolver[CliqueCore, CliqueInstance]):
    """The default for cliques and independent sets: Q-bits, local search, spectra and proofs.

    `best` lists the vertices of the best solution. The proofs work on all that the reductions
    leave, and the searches on those vertices of it that could beat `core_floor`.
    """

    name = "hybrid_mcp"
    problem: Clique = CLIQUE
    Parameters = HybridMcpParameters
    parameters: HybridMcpParameters
    variants = ("complement", "weighted")
    SAVED = (*PortfolioSolver.SAVED, "best", "value", "found", "core_floor")

    def __init__(self, parameters: HybridMcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        self.reduction = reduction = CliqueReduction(task.graph.adjacency, self.problem)
        self.portfolio = Portfolio(
            SEARCHES, PROOFS, reduction.rest, parameters, parameters.adaptive
        )
        self.core_floor: float | None = None
        self.best, self.value = reduction.taken, reduction.taken_weight
        self._offer(reduction.first_solution())
        self.found = np.array([self.value], dtype=float)
        if self.problem.complement:
            self._tighten(reduction.ceiling())

    @classmethod
    def create(cls, parameters: HybridMcpParameters, task: Task) -> Solver:
        graph, problem = task.graph.adjacency, task.problem
        assert isinstance(problem, Clique)
        if cls is not HybridMcp:  # a subclass wants its turn
            return cls(parameters, task)
        searches = claims_of(parameters, SEARCHES)
        if parameters.backtracking and (settled := settle_clique(graph, problem)):
            return Settled(cls.name, parameters, task, searches, settled)
        if parameters.sparse and problem.complement and is_sparse(graph):
            return SparseSets(cls.name, parameters, task, searches, partial(cls, parameters))
        return cls(parameters, task)

    @classmethod
    def memory_needed(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        size, dense = graph.num_vertices, min(graph.num_vertices, MOST_TABLE_VERTICES)
        clashes = max(graph.num_edges, min(dense**2 // 2, MOST_BUILT_CLASHES))
        per_individual = 16 * clashes + 32 * size + 64 * dense
        shared = 80 * clashes + 160 * size + 3 * dense**2
        lanes = min(MOST_LANES * (4 * size + graph.num_edges), MOST_BYTES)
        return shared + lanes + parameters.population * per_individual

    @classmethod
    def gpu_memory_needed(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        return 0

    @classmethod
    def population_for(cls, threads: int) -> int:
        return threads

    @classmethod
    def useful_threads(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        return max(parameters.population, MOST_LANES if parameters.exact_share else 1)

    @classmethod
    def batch_size(cls, parameters: HybridMcpParameters) -> int:
        return 0  # its searches run on the CPU

    def make_core(self) -> CliqueCore:
        if self.core_floor is None:
            self.core_floor = self._floor()
        vertices = self.reduction.worth_searching(self.core_floor)
        return CliqueCore(
            self.graph.adjacency, vertices, self.problem, self.random, self.parameters
        )

    def search_goal(self, core: CliqueCore) -> Goal:
        return self._goal_on(core.vertices)

    def take_search(self, core: CliqueCore, outcome: Outcome) -> None:
        if outcome.solution is not None:
            self.found = outcome.fitness + (self.value - self._floor())
            self._offer(core.vertices[outcome.solution])

    def proof_goal(self) -> Goal:
        return self._goal_on(self.reduction.open)

    def take_proof(self, outcome: Outcome) -> None:
        if outcome.solution is not None:
            self._offer(self.reduction.open[outcome.solution])
        if outcome.bound is not None:
            self._tighten(self.reduction.lifted(outcome.bound))
        if outcome.is_exhaustive:
            self._tighten(Bound(self.value, evidence=outcome.evidence))

    def _tighten(self, bound: Bound) -> None:
        if bound.value < self.bound.value:
            self.bound = bound if bound.value >= self.value else Bound(self.value)

    def _goal_on(self, vertices: np.ndarray) -> Goal:
        bound = self.bound.value - self.reduction.taken_weight
        return Goal(self._floor(), self._members()[vertices], bound)

    def _members(self) -> np.ndarray:
        members = np.zeros(self.graph.num_vertices, dtype=bool)
        members[self.best] = True
        return members

    def _floor(self) -> float:
        """What a solution on the open vertices must outweigh."""
        return self.reduction.floor(self.value)

    def _offer(self, vertices: np.ndarray) -> None:
        """`vertices` are a solution on the open vertices."""
        self._keep_if_better(np.concatenate([self.reduction.taken, vertices]))

    def _keep_if_better(self, solution: np.ndarray) -> None:
        if (value := self.problem.weigh(solution)) > self.value:
            self.best, self.value = solution, value
            self.portfolio.effort.new_goal()

    def make_room(self, saved: Saved) -> None:
        self.core_floor = saved["core_floor"]
        super().make_room(saved)

    def welcome(self, solutions: Tensor) -> None:
        for members in solutions.cpu().numpy():
            self._keep_if_better(np.flatnonzero(members))

    def best_value(self) -> float:
        return self.value

    def best_solution(self) -> Tensor:
        return torch.from_numpy(self._members())

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.found)

    def finished(self) -> bool:
        return self.value >= self.bound.value

    def angles(self) -> Tensor | None:
        tables = [each for each in self.portfolio.made_searches() if isinstance(each, TableSearch)]
        return torch.cat([each.qbits.angles for each in tables]) if tables else None

    def chances(self) -> Tensor | None:
        return None if (angles := self.angles()) is None else angles.sin().square()

    def statistics(self) -> dict[str, float | None]:
        core, effort = self.portfolio.core, self.portfolio.effort
        size = None if core is None else core.size
        return {**super().statistics(), "core_vertices": size, **effort.statistics()}
