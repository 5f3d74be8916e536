"""R. Marappan and G. Sethumadhavan, "A New Genetic Algorithm for Graph Coloring".
docs/ga_gcp.md lists the choices made where the paper is silent.
"""

import itertools
import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import torch
from torch import Tensor

from qtorch.checks import check_choice, check_flag, check_integer, check_number
from qtorch.graphs import Adjacency
from qtorch.kernels.random_stream import numbers_below, threshold
from qtorch.problems import COLORING
from qtorch.problems.coloring import count_colors, count_conflicts
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.published import PaperParameters
from qtorch.solvers.selection import VACANT, Champion, Populations

# Table II's categories: how the crossover probability relates to the mutation probability.
GRIDS = {"lower": operator.lt, "higher": operator.gt, "equal": operator.eq}
# Random sequences of this many bits do not repeat. Shorter ones get this many more draws.
UNREPEATED_BITS, REDRAWS = 64, 16


@dataclass(frozen=True, kw_only=True)
class GaGcpParameters(PaperParameters):
    STEPS_OFF: ClassVar[Mapping[str, object]] = {"distinct": True}
    PUBLISHED_CHOICES: ClassVar[Mapping[str, object]] = {"replace": "parents"}

    population: int = 5
    runs: int = 1000
    crossover_probability: float = 0.7
    mutation_probability: float = 0.7
    grid: str | None = None
    replace: str = "worst"
    distinct: bool = False

    def __post_init__(self) -> None:
        check_integer("solver.population", self.population, 2)
        check_integer("solver.runs", self.runs, 1)
        check_number("solver.crossover_probability", self.crossover_probability, 0, 1)
        check_number("solver.mutation_probability", self.mutation_probability, 0, 1)
        if self.grid is not None:
            check_choice("solver.grid", self.grid, list(GRIDS))
        check_choice("solver.replace", self.replace, ("worst", "parents"))
        check_flag("solver.distinct", self.distinct)
        super().__post_init__()

    def probabilities(self) -> list[tuple[float, float]]:
        """The pairs of crossover and mutation probability that the runs take in turn."""
        if self.grid is None:
            return [(self.crossover_probability, self.mutation_probability)]
        tenths = itertools.product(range(1, 10), repeat=2)
        return [(one / 10, other / 10) for one, other in tenths if GRIDS[self.grid](one, other)]


class GaGcp(Solver):
    """Genetic algorithm for coloring, with conflict-gene operators (Marappan and Sethumadhavan).

    Genes are colors below `k`, and the cost is the number of conflicting edges. The independent
    runs are a batch dimension.
    """

    name = "ga_gcp"
    problem = COLORING
    Parameters = GaGcpParameters
    parameters: GaGcpParameters
    batch_parameters = ("runs", "population")
    SAVED = (*Solver.SAVED, "k", "members", "offspring_conflicts", "champion", "effort")

    def __init__(self, parameters: GaGcpParameters, task: Task) -> None:
        super().__init__(parameters, task)
        runs = parameters.runs
        self.runs_to_its_end = task.k is not None
        k = min(task.k or task.graph.adjacency.max_degree + 1, 2**31 - 1)
        self.k = torch.tensor([k], device=self.device)
        pairs = torch.tensor([list(map(threshold, pair)) for pair in parameters.probabilities()])
        self.thresholds = pairs[torch.arange(runs) % len(pairs)].T.contiguous().to(self.device)

        genes = self._first_genes(k)
        conflicts = self._evaluate(genes)
        self.members = Populations(genes, conflicts.view(runs, -1))
        self.offspring_conflicts = self.members.cost[:, :2].T.clone()
        self.champion = Champion(genes[:1], torch.full_like(self.k, VACANT))
        # For each run: the generations, crossovers and mutations until its success.
        self.effort = torch.zeros((3, runs), dtype=torch.int64, device=self.device)
        self._note_success(genes, conflicts)
        self._run_colors = torch.zeros_like(self.effort[0])

    @classmethod
    def memory_needed(cls, parameters: GaGcpParameters, graph: Adjacency) -> int:
        genes = parameters.runs * parameters.population * graph.num_vertices
        return 24 * genes + 16 * graph.num_edges

    @classmethod
    def gpu_memory_needed(cls, parameters: GaGcpParameters, graph: Adjacency) -> int:
        edge_ends = parameters.runs * parameters.population * graph.num_edges
        return cls.memory_needed(parameters, graph) + 10 * edge_ends

    @classmethod
    def batch_size(cls, parameters: GaGcpParameters) -> int:
        return 2 * parameters.runs

    def step(self) -> None:
        members, runs = self.members, self.parameters.runs
        fewest, best = members.cost.min(dim=1, keepdim=True)
        second = members.cost.scatter(1, best, VACANT + 1).min(dim=1).indices
        searching, parents = fewest[:, 0] > 0, torch.stack([best[:, 0], second])
        applies = (self.random.words(2, runs) < self.thresholds).logical_and_(searching)
        offspring, changes = self.kernels.shift_conflicts(
            self.graph, members.take(parents).flatten(0, 1), self.k, applies.repeat(1, 2)
        )
        self.effort[0].add_(searching)
        self.effort[1:].add_(changes.view(2, 2, runs).sum(dim=1))
        conflicts = self._evaluate(offspring)
        self.offspring_conflicts = conflicts.view(2, runs)

        # Step H lets the first offspring in on a tie, but not the second.
        children = zip(offspring.chunk(2), self.offspring_conflicts, parents, strict=True)
        for (child, cost, parent), beats in zip(children, (torch.le, torch.lt), strict=True):
            if self.parameters.replace == "parents":
                place, enters = parent, searching
            else:
                worst_cost, place = members.cost.max(dim=1)
                enters = beats(cost, worst_cost)
            if self.parameters.distinct:
                enters = members.lacks(child).logical_and_(enters)
            members.put(place, enters, child, cost)
        self._note_success(offspring, conflicts)

    def _first_genes(self, k: int) -> Tensor:
        """A tiny graph may have too few sequences for all to be distinct."""
        shape = self.parameters.runs, self.parameters.population, self.graph.num_vertices
        genes = numbers_below(self.random.words(*shape), k)
        if self.parameters.distinct and 0 < shape[2] * math.log2(k) < UNREPEATED_BITS:
            digits = k ** torch.arange(shape[2], device=self.device)
            for _ in range(REDRAWS):
                numbers, order = (genes * digits).sum(dim=2).sort(dim=1, stable=True)
                repeats = torch.zeros_like(order, dtype=torch.bool)
                repeats.scatter_(1, order[:, 1:], numbers.diff(dim=1) == 0)
                fresh = numbers_below(self.random.words(*shape), k)
                genes = torch.where(repeats[:, :, None], fresh, genes)
        return genes.flatten(0, 1).to(torch.uint8 if k <= 255 else torch.int32)

    def _evaluate(self, genes: Tensor) -> Tensor:
        self.evaluations += len(genes)
        return count_conflicts(genes, self.graph.edges)

    def _note_success(self, genes: Tensor, conflicts: Tensor) -> None:
        fewest, leader = conflicts.min(dim=0, keepdim=True)
        candidate = genes.index_select(0, leader)
        succeeded = fewest == 0
        self.champion.challenge(candidate, count_colors(candidate).masked_fill_(fewest > 0, VACANT))
        if not self.runs_to_its_end:
            # The kernel wraps genes around the lower k, so the conflicts on record are void.
            self.k = torch.minimum(self.k, self.champion.cost - 1)
            self.members.cost.masked_fill_(succeeded, VACANT)

    def welcome(self, solutions: Tensor) -> None:
        """The runs stay independent, but none seeks a number of colors that an island has."""
        for genes in solutions.split(1):
            if int(count_colors(genes)) < int(self.champion.cost):
                self._note_success(genes, torch.zeros_like(self.k))

    def best_value(self) -> int | None:
        return None if (colors := int(self.champion.cost)) == VACANT else colors

    def best_solution(self) -> Tensor:
        return self.champion.solution[0]

    def run_values(self) -> Tensor | None:
        """Without `k` the runs share the number of colors that they seek, and count as one."""
        if not self.runs_to_its_end or self.parameters.runs == 1:
            return None
        succeeded = self.members.cost.amin(dim=1) == 0
        if not torch.equal(succeeded, self._run_colors > 0):  # counting colors is costly
            new = succeeded.logical_and_(self._run_colors == 0).nonzero()[:, 0]
            self._run_colors[new] = self._colors_of_members(new).amin(dim=1)
        return self._run_colors

    def run_solutions(self) -> Tensor:
        runs = torch.arange(self.parameters.runs, device=self.device)
        return self.members.take(self._colors_of_members(runs).argmin(dim=1))

    def _colors_of_members(self, runs: Tensor) -> Tensor:
        """int64 [runs, population], and VACANT for a member with conflicts."""
        genes = self.members.genes.unflatten(0, self.members.cost.shape)[runs]
        colors = count_colors(genes.flatten(0, 1)).view(genes.shape[:2])
        return colors.masked_fill_(self.members.cost[runs] > 0, VACANT)

    def fitness(self) -> Tensor:
        cost = self.members.cost
        return torch.where(cost == VACANT, self.offspring_conflicts[0, :, None], cost)

    def finished(self) -> bool:
        return self.runs_to_its_end and not self.members.cost.min(dim=1).values.any()

    def curves(self) -> dict[str, float]:
        curves = {"fitness/offspring": float(self.offspring_conflicts.double().mean())}
        if self.runs_to_its_end:
            curves["runs/success_rate"] = float((self.members.cost == 0).any(dim=1).double().mean())
        return super().curves() | curves

    def statistics(self) -> dict[str, float | None]:
        """With `k`, the columns of the paper's tables. Means are over the runs that succeeded."""
        if not self.runs_to_its_end:
            return super().statistics()
        fewest, leaders = self.members.cost.min(dim=1)
        succeeded = fewest == 0
        solutions = self.members.take(leaders)[succeeded]
        means = self.effort[:, succeeded].double().mean(dim=1).tolist()
        names = ("mean_generations", "mean_crossovers", "mean_mutations")
        return {
            **super().statistics(),
            "success_rate": len(solutions) / self.parameters.runs,
            **{
                name: mean if len(solutions) else None
                for name, mean in zip(names, means, strict=True)
            },
            "distinct_solutions": len(solutions.unique(dim=0)) if len(solutions) else 0,
        }
