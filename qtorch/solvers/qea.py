"""The loop that both quantum-inspired algorithms share (Das and Khan, after Han and Kim)."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number, check_optional_integer
from qtorch.kernels.random_stream import happens
from qtorch.problems.coloring import Cost
from qtorch.qbits import Comparison, QBits, RotationTable
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.groups import Groups
from qtorch.solvers.published import PaperParameters
from qtorch.solvers.selection import VACANT, Champion, choose_rows


@dataclass(frozen=True, kw_only=True)
class QeaParameters(PaperParameters):
    population: int
    runs: int = 1
    # Table 1 of both papers, in units of pi.
    theta1: float = 0.0
    theta2: float = 0.0
    theta3: float = 0.01
    theta4: float = 0.0
    theta5: float = -0.01
    theta6: float = 0.0
    theta7: float = 0.0
    theta8: float = 0.0
    epsilon: float = 0.01
    rotation_probability: float
    group_size: int
    local_migration: int | None
    global_migration: int | None
    restart: int | None
    prefer_novel: bool = True
    keep_equals: bool = True

    def __post_init__(self) -> None:
        check_integer("solver.population", self.population, 1)
        check_integer("solver.runs", self.runs, 1)
        for entry, angle in enumerate(self.thetas, 1):
            check_number(f"solver.theta{entry}", angle, -0.5, 0.5)
        check_number("solver.epsilon", self.epsilon, 0, 0.5)
        check_number("solver.rotation_probability", self.rotation_probability, 0, 1)
        check_integer("solver.group_size", self.group_size, 1)
        for period in ("local_migration", "global_migration", "restart"):
            check_optional_integer(f"solver.{period}", getattr(self, period), 1)
        check_flag("solver.prefer_novel", self.prefer_novel)
        check_flag("solver.keep_equals", self.keep_equals)
        super().__post_init__()

    @property
    def thetas(self) -> list[float]:
        return [getattr(self, f"theta{entry}") for entry in range(1, 9)]


class Qea(Solver):
    """State: Q(t) in `qbits`, B(t) in `kept`, and b in `champion`. Lower costs are better.

    A tensor's [population] holds the individuals of all runs, run after run.
    """

    parameters: QeaParameters
    batch_parameters = ("runs", "population")
    SAVED = (
        *Solver.SAVED,
        *("qbits", "kept", "kept_cost", "offspring_cost", "cost_at_restart_check", "champion"),
    )

    def __init__(self, parameters: QeaParameters, task: Task, shape: tuple[int, ...]) -> None:
        super().__init__(parameters, task)
        population, runs, device = self.batch_size(parameters), parameters.runs, self.device
        self.island_period = parameters.global_migration or self.island_period
        self.table = RotationTable(parameters.thetas, device)
        self.groups = Groups(parameters.population, parameters.group_size, device, runs)
        self.everyone = Groups(parameters.population, parameters.population, device, runs)
        self.qbits = QBits((population, *shape), parameters.epsilon, device)
        count = population * math.prod(shape)
        self._words = torch.empty(-(-count // 4), dtype=torch.int64, device=device)
        self._noise = self._words.view(torch.int16)[:count].view(population, *shape)
        self.observed = torch.empty_like(self._noise, dtype=torch.bool)

        self.kept, self.kept_cost = self._make(self.random.words(population))
        self.offspring_cost = self.kept_cost
        self.cost_at_restart_check = torch.full_like(self.kept_cost, VACANT)
        self.champion = Champion(self.kept, self.kept_cost, runs)

    @classmethod
    def batch_size(cls, parameters: QeaParameters) -> int:
        return parameters.runs * parameters.population

    @abstractmethod
    def repair(self, observed: Tensor, seeds: Tensor) -> Tensor:
        """Valid solutions, [population, vertices], from observed bits."""

    @abstractmethod
    def cost(self, solutions: Tensor) -> Tensor:
        """int64 [population]."""

    @abstractmethod
    def value_of(self, cost: Cost) -> Cost:
        """The paper's fitness behind each cost."""

    @abstractmethod
    def compare(self, solutions: Tensor) -> Comparison:
        """`solutions` beside `kept`."""

    @abstractmethod
    def conflicts(self, observed: Tensor) -> Tensor:
        """int64 [population]: the pairs of observed ones that cannot both stay."""

    def start_anew(self, individuals: Tensor) -> None:
        """What a restart does to the Q-bits of `individuals`, a bool [population] mask."""
        self.qbits.reset(individuals)

    def step(self) -> None:
        parameters = self.parameters
        seeds, coins = self.random.words(2, self.batch_size(parameters))
        solutions, cost = self._make(seeds)
        comparison = self.compare(solutions)
        # A likelier x counts as worse on a tie, so the search moves on along a plateau.
        handicap = comparison.x_is_likelier() if parameters.prefer_novel else 0
        as_good = cost + handicap <= self.kept_cost
        rotates = happens(coins, parameters.rotation_probability)
        comparison.rotate(self.table.rows(as_good, rotates))

        self.kept = choose_rows(as_good, solutions, self.kept)
        self.kept_cost, self.offspring_cost = torch.minimum(cost, self.kept_cost), cost
        self.champion.challenge(solutions, cost)

        if self.is_due(parameters.global_migration):
            self._migrate(self.everyone)
        elif self.is_due(parameters.local_migration):
            self._migrate(self.groups)
        if self.is_due(parameters.restart):
            self._restart_idle_groups()

    def _make(self, seeds: Tensor) -> tuple[Tensor, Tensor]:
        """Observes, repairs and evaluates P(t)."""
        self.random.fill(self._words)
        solutions = self.repair(self.qbits.observe(self._noise, self.observed), seeds)
        self.evaluations += len(solutions)
        return solutions, self.cost(solutions)

    def _migrate(self, groups: Groups) -> None:
        source = groups.sources(self.kept_cost, self.parameters.keep_equals)
        self.kept = self.kept.index_select(0, source)
        self.kept_cost = self.kept_cost.index_select(0, source)

    def welcome(self, solutions: Tensor) -> None:
        """The papers' global migration, with the best of all islands as b."""
        self.champion.challenge(solutions, self.cost(solutions))
        worse = self.kept_cost > self.champion.cost
        self.kept = choose_rows(worse, self.champion.solution.expand_as(self.kept), self.kept)
        self.kept_cost = torch.minimum(self.kept_cost, self.champion.cost)

    def _restart_idle_groups(self) -> None:
        """Not in the papers: a group with no better solution than at the last check starts anew."""
        lowest = self.groups.lowest(self.kept_cost)
        idle = lowest >= self.cost_at_restart_check
        self.start_anew(idle)
        self.kept_cost = self.kept_cost.masked_fill(idle, VACANT)
        self.cost_at_restart_check = lowest.masked_fill(idle, VACANT)

    def best_value(self) -> int:
        return self.value_of(int(self.champion.cost.min()))

    def best_solution(self) -> Tensor:
        return self.champion.best()

    def run_values(self) -> Tensor | None:
        return self.value_of(self.champion.cost) if self.parameters.runs > 1 else None

    def run_solutions(self) -> Tensor:
        return self.champion.solution

    def fitness(self) -> Tensor:
        vacant = self.kept_cost == VACANT
        return self.value_of(torch.where(vacant, self.offspring_cost, self.kept_cost))

    def curves(self) -> dict[str, float]:
        offspring = self.value_of(self.offspring_cost).double().mean()
        return super().curves() | {"fitness/offspring": float(offspring)}

    def diagnostics(self) -> dict[str, float]:
        return {
            "qbits/entropy": float(self.qbits.entropy()),
            "conflicts/before_repair": float(self.conflicts(self.observed[:1])),
        }
