"""P. P. Das and M. H. A. Khan, "Solving Maximum Clique Problem using a Novel Quantum-inspired
Evolutionary Algorithm". docs/qea_mcp.md lists the choices made where the paper is silent.
"""

from dataclasses import dataclass
from typing import ClassVar

import torch
from torch import Tensor

from qtorch.checks import check_flag, check_optional_integer
from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.problems import CLIQUE, Clique
from qtorch.problems.clique import count_members, count_missing_edges
from qtorch.problems.coloring import Cost
from qtorch.qbits import BitComparison, Comparison
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.edgeless import Edgeless
from qtorch.solvers.qea import Qea, QeaParameters

# This solver builds the complement, which takes about 30 bytes for each pair of vertices.
MOST_COMPLEMENT_VERTICES = 5000


@dataclass(frozen=True, kw_only=True)
class QeaMcpParameters(QeaParameters):
    STEPS_OFF: ClassVar = {
        "restart": None,
        "prefer_novel": False,
        "keep_equals": False,
        "settle": None,
        "losers_leave": False,
    }
    PUBLISHED_CHOICES: ClassVar = {"population": 30, "global_migration": 10000}

    population: int = 64
    rotation_probability: float = 0.65
    group_size: int = 2
    local_migration: int | None = 100
    global_migration: int | None = None
    restart: int | None = 300
    settle: int | None = 10
    losers_leave: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_optional_integer("solver.settle", self.settle, 1)
        check_flag("solver.losers_leave", self.losers_leave)


class QeaMcp(Qea):
    """Quantum-inspired evolutionary algorithm for maximum clique (Das and Khan).

    An individual has one Q-bit for each vertex. The cost of a clique is minus its size.
    """

    name = "qea_mcp"
    problem = CLIQUE
    Parameters = QeaMcpParameters
    parameters: QeaMcpParameters
    variants = ("complement",)

    def __init__(self, parameters: QeaMcpParameters, task: Task) -> None:
        duels_on = torch.tensor(not parameters.losers_leave, device=task.graph.device)
        self._duels_on = duels_on.repeat(self.batch_size(parameters))
        super().__init__(parameters, task, (task.graph.num_vertices,))

    @classmethod
    def create(cls, parameters: QeaMcpParameters, task: Task) -> Solver:
        if isinstance(task.problem, Clique) and task.problem.complement:
            if task.graph.num_vertices > MOST_COMPLEMENT_VERTICES:
                raise InputError(
                    f"{cls.name} takes complement=true up to {MOST_COMPLEMENT_VERTICES:,} "
                    "vertices; use solver=hybrid_mcp, which needs no dense complement"
                )
            task = task.on(task.graph.adjacency.complement(), problem=CLIQUE)
        return cls(parameters, task) if task.graph.adjacency.num_edges else Edgeless(task)

    @classmethod
    def memory_needed(cls, parameters: QeaMcpParameters, graph: Adjacency) -> int:
        return 40 * cls.batch_size(parameters) * graph.num_vertices + 3 * graph.num_vertices**2

    def step(self) -> None:
        super().step()
        if self.is_due(self.parameters.settle) and not self.is_due(self.parameters.restart):
            # Not in the paper, whose Q-bits take some 70 generations to follow a new best.
            self.qbits.settle_on(self.kept)

    def repair(self, observed: Tensor, seeds: Tensor) -> Tensor:
        return self.kernels.repair_clique(self.graph, observed, seeds, self._duels_on)

    def cost(self, solutions: Tensor) -> Tensor:
        return -count_members(solutions)

    def value_of(self, cost: Cost) -> Cost:
        return -cost

    def compare(self, solutions: Tensor) -> Comparison:
        return BitComparison(self.qbits, self.table, solutions, self.kept)

    def start_anew(self, individuals: Tensor) -> None:
        # From the even superposition, most of a run would go into learning that cliques are small.
        self.qbits.forget_ones(individuals)

    def chances(self) -> Tensor:
        """A row for each individual."""
        return self.qbits.angles.sin().square()

    def conflicts(self, observed: Tensor) -> Tensor:
        return count_missing_edges(observed, self.graph.matrix)
