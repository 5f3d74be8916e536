"""Reductions and proofs, beside searches that share the effort. See docs/hybrid_mcp.md."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number
from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.problems import CLIQUE, Bound, Clique
from qtorch.problems.exact_clique import ExactCliqueSearch
from qtorch.qbits import mean_entropy
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid import clique_searches, spectral
from qtorch.solvers.hybrid.clique_core import MOST_BUILT_CLASHES, MOST_TABLE_VERTICES, CliqueCore
from qtorch.solvers.hybrid.clique_frame import CliqueFrame
from qtorch.solvers.hybrid.clique_searches import CliqueSearch, TableSearch
from qtorch.solvers.hybrid.effort import LONGEST_TURN, SHORTEST_TURN, Effort, priors_of

LOCAL_SEARCHES: dict[str, type[CliqueSearch]] = {
    "swaps": clique_searches.Swaps,
    "kicks": clique_searches.Kicks,
    "edge_weighting": clique_searches.EdgeWeighting,
    "penalties": clique_searches.Penalties,
}
SEARCHES = LOCAL_SEARCHES | {"spectral": spectral.Spectral}
# Branch and bound settles a sparse graph in a few passes over its edges, so it goes first there.
SPARSE_DENSITY, HEAD_START_PER_EDGE = 0.05, 500


@dataclass(frozen=True, kw_only=True)
class HybridMcpParameters:
    population: int = 2
    swaps: float = 1.0
    kicks: float = 1.0
    edge_weighting: float = 1.0
    penalties: float = 0.2
    spectral: float = 1.0
    exact_share: float = 0.15
    qbits: bool = True
    adaptive: bool = True

    def __post_init__(self) -> None:
        check_integer("solver.population", self.population, 1)
        priors_of(self, list(LOCAL_SEARCHES))
        check_number("solver.spectral", self.spectral, 0, 1000)
        check_number("solver.exact_share", self.exact_share, 0, 1000)
        check_flag("solver.qbits", self.qbits)
        check_flag("solver.adaptive", self.adaptive)


class HybridMcp(Solver):
    """The default for cliques and independent sets: Q-bits, local search, spectra and proofs.

    `best` lists the vertices of the best solution. A generation is one turn of one search, followed
    by whatever branch and bound is owed.
    """

    name = "hybrid_mcp"
    problem: Clique = CLIQUE
    Parameters = HybridMcpParameters
    parameters: HybridMcpParameters
    variants = ("complement", "weighted")
    runs_ahead, island_period = False, 50
    SAVED = (
        *Solver.SAVED,
        *("best", "value", "found", "effort", "exact", "exact_work", "core_floor", "searches"),
    )

    def __init__(self, parameters: HybridMcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        self.frame = CliqueFrame(task.graph.adjacency, self.problem)
        self.exact = self.frame.exact if parameters.exact_share else None
        self.priors = priors_of(parameters, list(SEARCHES))
        self.effort, graph = Effort(self.priors, parameters.adaptive), self.frame.graph
        is_sparse = 2 * graph.num_edges < SPARSE_DENSITY * graph.num_vertices**2
        leads = is_sparse and not self.problem.complement
        self.exact_work = -SHORTEST_TURN - leads * HEAD_START_PER_EDGE * graph.num_edges
        self.core: CliqueCore | None = None
        self.core_floor: float | None = None
        self.searches: dict[str, CliqueSearch] = {}
        self.best, self.value = self.frame.taken, self.problem.weigh(self.frame.taken)
        self._offer(self.frame.first_solution())
        self.found = np.array([self.value], dtype=float)
        if self.problem.complement:
            self.bound = Bound(min(self.bound.value, self.problem.weigh(self.frame.ceiling())))

    @classmethod
    def memory_needed(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        size, dense = graph.num_vertices, min(graph.num_vertices, MOST_TABLE_VERTICES)
        clashes = max(graph.num_edges, min(dense**2 // 2, MOST_BUILT_CLASHES))
        per_individual = 16 * clashes + 32 * size + 64 * dense
        return 80 * clashes + 160 * size + 3 * dense**2 + parameters.population * per_individual

    @classmethod
    def gpu_memory_needed(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        return 0

    @classmethod
    def useful_threads(cls, parameters: HybridMcpParameters, graph: Adjacency) -> int:
        return parameters.population

    @classmethod
    def batch_size(cls, parameters: HybridMcpParameters) -> int:
        return 0  # its searches run on the CPU

    def step(self) -> None:
        if self.finished():
            return
        if self.exact is None or (self.exact_work >= 0 and self._owed_to_exact() < LONGEST_TURN):
            self._take_turn()
        if self.exact is not None and not self.finished():
            self._branch_and_bound(self.exact)

    def _take_turn(self) -> None:
        core = self._core()
        name = self.effort.choose(self._available(core))
        search, start = self._search(name), np.zeros(self.graph.num_vertices, dtype=bool)
        start[self.best] = True
        work = self.effort.turn(name, setup=500 * core.size)
        self.effort.record(name, *search.advance(work, start[core.vertices], self._floor()))
        weights = core.weigh(search.cliques)
        self.evaluations += len(weights)
        if weights.any():
            self.found = weights + (self.value - self._floor())
            self._offer(core.vertices[search.cliques[weights.argmax()]])

    def _owed_to_exact(self) -> float:
        return self.parameters.exact_share * self.effort.total - self.exact_work

    def _branch_and_bound(self, exact: ExactCliqueSearch) -> None:
        """`exact_work` is negative until the head start is used up."""
        work = min(self._owed_to_exact(), LONGEST_TURN)
        if work >= SHORTEST_TURN or self.exact_work < 0:
            self.exact_work += work
            self._offer(self.frame.open[exact.advance(self._floor(), int(work))])
            if exact.complete:
                self.bound = Bound(self.value)

    def _floor(self) -> float:
        """What a solution on the open vertices must outweigh."""
        return float(self.value - self.problem.weigh(self.frame.taken))

    def _offer(self, vertices: np.ndarray) -> None:
        """`vertices` are a solution on the open vertices."""
        self._keep_if_better(np.concatenate([self.frame.taken, vertices]))

    def _keep_if_better(self, solution: np.ndarray) -> None:
        if (value := self.problem.weigh(solution)) > self.value:
            self.best, self.value = solution, value
            self.effort.new_goal()

    def _core(self) -> CliqueCore:
        if self.core is None:
            if self.core_floor is None:
                self.core_floor = self._floor()
            vertices, problem = self.frame.worth_searching(self.core_floor), self.problem
            self.core = CliqueCore(
                self.graph.adjacency, vertices, problem.weights, problem.complement
            )
        return self.core

    def _available(self, core: CliqueCore) -> list[str]:
        """A costly setup waits until the other searches have had a good part of that work."""
        total, tried = self.effort.total, self.searches.get("spectral")
        fits = dict.fromkeys(self.priors, core.fits_table) | {
            "edge_weighting": core.fits_lists,
            "spectral": 1 < core.size <= spectral.MOST_VERTICES
            and not (isinstance(tried, spectral.Spectral) and not len(tried.untried)),
        }
        setup = {
            "edge_weighting": 30.0 * core.clash_degrees.sum(),
            "spectral": spectral.decomposition_work(core.size) / 2,
        }
        fitting = [name for name in self.priors if fits[name]]
        if not fitting:
            raise InputError("this graph is too large for the searches that are on; turn on others")
        return [name for name in fitting if setup.get(name, 0) <= total] or fitting

    def _search(self, name: str) -> CliqueSearch:
        if name not in self.searches:
            options = self.parameters.population, self.parameters.qbits
            self.searches[name] = SEARCHES[name](self._core(), self.random, *options)
        return self.searches[name]

    def make_room(self, saved: dict[str, Any]) -> None:
        self.core_floor = saved["core_floor"]
        for name in saved["searches"]:
            self._search(name)

    def welcome(self, solutions: Tensor) -> None:
        for members in solutions.cpu().numpy():
            self._keep_if_better(np.flatnonzero(members))

    def best_value(self) -> float:
        return self.value

    def best_solution(self) -> Tensor:
        members = torch.zeros(self.graph.num_vertices, dtype=torch.bool)
        members[torch.from_numpy(self.best)] = True
        return members

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.found)

    def finished(self) -> bool:
        return self.value >= self.bound.value

    def _angles(self) -> Tensor | None:
        tables = [each for each in self.searches.values() if isinstance(each, TableSearch)]
        return torch.cat([each.qbits.angles for each in tables]) if tables else None

    def chances(self) -> Tensor | None:
        return None if (angles := self._angles()) is None else angles.sin().square()

    def diagnostics(self) -> dict[str, float]:
        angles = self._angles()
        entropy = {} if angles is None else {"qbits/entropy": float(mean_entropy(angles))}
        return self.effort.curves() | entropy

    def statistics(self) -> dict[str, float | None]:
        size = None if self.core is None else self.core.size
        return {**super().statistics(), "core_vertices": size, **self.effort.statistics()}
