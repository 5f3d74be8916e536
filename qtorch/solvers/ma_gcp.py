"""H. A. R. Chowdhury, T. Farhat and M. H. A. Khan, "Memetic Algorithm to Solve Graph Coloring
Problem", IJCTE 5(6), 2013. docs/ma_gcp.md lists the choices made where the paper is silent.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number, check_optional_integer
from qtorch.graphs import Adjacency
from qtorch.kernels.random_stream import happens, numbers_below
from qtorch.problems import COLORING
from qtorch.problems.coloring import ColoringCost, class_sizes
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.published import PaperParameters
from qtorch.solvers.selection import VACANT, Champion, Populations


@dataclass(frozen=True, kw_only=True)
class MaGcpParameters(PaperParameters):
    STEPS_OFF: ClassVar[Mapping[str, object]] = {
        "populations": 1,
        "restart": None,
        "tie_break": False,
    }
    PUBLISHED_CHOICES: ClassVar[Mapping[str, object]] = {"population": 1000}

    runs: int = 1
    population: int = 200
    populations: int = 16
    crossover_probability: float = 0.7
    sparse_improvement_probability: float = 0.1
    dense_improvement_probability: float = 0.25
    dense_edges_per_vertex: float = 10.0
    restart: int | None = 3000
    tie_break: bool = True

    def __post_init__(self) -> None:
        check_integer("solver.runs", self.runs, 1)
        check_integer("solver.population", self.population, 2)
        check_integer("solver.populations", self.populations, 1)
        for event in ("crossover", "sparse_improvement", "dense_improvement"):
            check_number(f"solver.{event}_probability", getattr(self, f"{event}_probability"), 0, 1)
        check_number("solver.dense_edges_per_vertex", self.dense_edges_per_vertex, 0)
        check_optional_integer("solver.restart", self.restart, 2)
        check_flag("solver.tie_break", self.tie_break)
        super().__post_init__()

    @property
    def all_populations(self) -> int:
        return self.runs * self.populations


class MaGcp(Solver):
    """Memetic algorithm for coloring, on binary matrices (Chowdhury, Farhat and Khan).

    A valid chromosome has one 1 in each vertex's column, and is stored as the row of that 1. Each
    of the independent populations makes two offspring in a generation. A run is the best of
    `populations` neighboring ones.
    """

    name = "ma_gcp"
    problem = COLORING
    Parameters = MaGcpParameters
    parameters: MaGcpParameters
    batch_parameters = ("runs", "populations", "population")
    SAVED = (
        *Solver.SAVED,
        *("members", "hashes", "champion", "cost_at_restart_check", "offspring_cost"),
    )

    def __init__(self, parameters: MaGcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        graph = task.graph.adjacency
        self.palette = graph.max_degree + 1
        self.coloring_cost = ColoringCost(graph.num_vertices, parameters.tie_break, self.device)
        self.improvement_probability = (
            parameters.sparse_improvement_probability
            if graph.num_edges < parameters.dense_edges_per_vertex * graph.num_vertices
            else parameters.dense_improvement_probability
        )
        # The keys are small enough for a float64 to hold any weighted sum of rows exactly.
        largest_key = 2**53 // (self.palette * graph.num_vertices)
        self.hash_keys = (self.random.words(graph.num_vertices) % largest_key).double()
        self.members, self.hashes = self._initialize()
        self.champion = Champion(self.members.genes, self.members.cost.flatten(), parameters.runs)
        # Of a step's first four words: a parent, another parent, the coin's place, and a cut.
        ranges = [parameters.population, parameters.population - 1, 1, self.palette - 1]
        self._ranges = torch.tensor(ranges, device=self.device)[:, None]
        # The first offspring of all populations come before the second ones.
        rows = torch.arange(2 * parameters.all_populations, device=self.device)
        self._offspring_of_run = rows.view(2, parameters.runs, -1).transpose(0, 1).flatten(1)
        self.cost_at_restart_check = torch.full_like(self.members.cost[:, 0], VACANT)
        self.offspring_cost = self.members.cost[:, 0]

    @classmethod
    def memory_needed(cls, parameters: MaGcpParameters, graph: Adjacency) -> int:
        per_member = 40 * graph.num_vertices + 24 * graph.max_degree + 2 * parameters.population
        return parameters.all_populations * parameters.population * per_member

    @classmethod
    def batch_size(cls, parameters: MaGcpParameters) -> int:
        return 2 * parameters.all_populations

    def step(self) -> None:
        if self.is_due(self.parameters.restart):
            self._restart_idle_populations()
        else:
            self._breed()

    def _breed(self) -> None:
        parameters, members = self.parameters, self.members
        words = self.random.words(8, parameters.all_populations)
        drawn = numbers_below(words[:4], self._ranges)
        first, second, _, cuts = drawn
        second.add_(second >= first)
        parents = members.take(drawn[:2])

        crosses = happens(words[2], parameters.crossover_probability)
        cuts.add_(1).mul_(crosses)
        improves = happens(words[4:6], self.improvement_probability)
        bred = self.kernels.breed(self.graph, parents, self.palette, cuts, improves, words[6:8])
        offspring, sizes = (each.flatten(0, 1) for each in bred)
        cost, hashes = self._evaluate(offspring, sizes)
        self.offspring_cost = cost
        self.champion.challenge(offspring, cost, self._offspring_of_run)
        for child in zip(offspring.chunk(2), cost.chunk(2), hashes.chunk(2), strict=True):
            self._replace_worst(*child)

    def _initialize(self) -> tuple[Populations, Tensor]:
        shape = self.parameters.all_populations, self.parameters.population
        count = shape[0] * shape[1]
        rows = numbers_below(self.random.words(count, self.graph.num_vertices), self.palette)
        rows = self.kernels.resolve_conflicts(
            self.graph, rows, self.palette, self.random.words(count)
        )
        evaluated = self._evaluate(rows, class_sizes(rows, self.palette))
        cost, hashes = (each.view(shape) for each in evaluated)
        # A tiny graph may have too few colorings to draw again, so a duplicate counts as vacant.
        duplicate = (hashes[:, :, None] == hashes[:, None]).tril(-1).any(dim=2)
        return Populations(rows.int(), cost.masked_fill(duplicate, VACANT)), hashes

    def _evaluate(self, rows: Tensor, sizes: Tensor) -> tuple[Tensor, Tensor]:
        """The cost of each chromosome, and a hash that tells duplicates."""
        self.evaluations += len(rows)
        return self.coloring_cost(sizes), rows.double() @ self.hash_keys

    def _replace_worst(self, child: Tensor, cost: Tensor, child_hash: Tensor) -> None:
        worst_cost, worst = self.members.cost.max(dim=1)
        enters = (self.hashes != child_hash[:, None]).all(dim=1).logical_and_(cost < worst_cost)
        self.members.put(worst, enters, child, cost)
        kept_hash = self.hashes.gather(1, worst[:, None])
        self.hashes.scatter_(
            1, worst[:, None], child_hash[:, None].where(enters[:, None], kept_hash)
        )

    def welcome(self, solutions: Tensor) -> None:
        """The best migrant is an offspring of the first population; the others stay apart."""
        cost, hashes = self._evaluate(solutions, class_sizes(solutions.long(), self.palette))
        self.champion.challenge(solutions, cost)
        best = cost.argmin().expand(self.parameters.populations)
        offered = cost[best]
        offered[1:] = VACANT
        self._replace_worst(solutions[best], offered, hashes[best])

    def _restart_idle_populations(self) -> None:
        """Not in the paper: a population no better than at the last check starts anew."""
        lowest = self.members.cost.amin(dim=1)
        idle = lowest >= self.cost_at_restart_check
        fresh, hashes = self._initialize()
        self.members.renew(idle, fresh)
        self.hashes = torch.where(idle[:, None], hashes, self.hashes)
        self.cost_at_restart_check = lowest.masked_fill(idle, VACANT)

    def best_value(self) -> int:
        return self.coloring_cost.colors(int(self.champion.cost.min()))

    def best_solution(self) -> Tensor:
        return self.champion.best()

    def run_values(self) -> Tensor | None:
        return self.coloring_cost.colors(self.champion.cost) if self.parameters.runs > 1 else None

    def run_solutions(self) -> Tensor:
        return self.champion.solution

    def fitness(self) -> Tensor:
        cost = self.members.cost
        return self.coloring_cost.colors(cost[cost != VACANT])

    def curves(self) -> dict[str, float]:
        offspring = self.coloring_cost.colors(self.offspring_cost).double().mean()
        return super().curves() | {"fitness/offspring": float(offspring)}
