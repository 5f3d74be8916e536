"""P. P. Das and M. H. A. Khan, "Quantum-Inspired Evolutionary Algorithm to Solve Graph Coloring
Problem", IJCSIA 4(4), 2014. docs/qea_gcp.md lists the choices made where the paper is silent.
"""

from dataclasses import dataclass
from typing import ClassVar

import torch
from torch import Tensor

from qtorch.checks import check_flag
from qtorch.graphs import Adjacency
from qtorch.problems import COLORING
from qtorch.problems.coloring import ColoringCost, Cost, class_sizes, count_row_conflicts
from qtorch.qbits import Comparison, OneHotComparison
from qtorch.solvers.base import Task
from qtorch.solvers.qea import Qea, QeaParameters


@dataclass(frozen=True, kw_only=True)
class QeaGcpParameters(QeaParameters):
    STEPS_OFF: ClassVar = {
        "restart": None,
        "prefer_novel": False,
        "keep_equals": False,
        "tie_break": False,
        "retire_colors": False,
    }
    PUBLISHED_CHOICES: ClassVar = {
        "population": 5,
        "group_size": 2,
        "local_migration": 500,
        "global_migration": 5000,
    }

    population: int = 12
    rotation_probability: float = 0.7
    group_size: int = 4
    local_migration: int | None = 50
    global_migration: int | None = None
    restart: int | None = 3000
    tie_break: bool = True
    retire_colors: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        check_flag("solver.tie_break", self.tie_break)
        check_flag("solver.retire_colors", self.retire_colors)


class QeaGcp(Qea):
    """Quantum-inspired evolutionary algorithm for coloring (Das and Khan).

    An individual is a matrix of Q-bits with a row for each of max degree + 1 colors. A repaired
    matrix has one 1 in each column, and is stored as the row of that 1.
    """

    name = "qea_gcp"
    problem = COLORING
    Parameters = QeaGcpParameters
    parameters: QeaGcpParameters

    def __init__(self, parameters: QeaGcpParameters, task: Task) -> None:
        self.palette = task.graph.adjacency.max_degree + 1
        size = task.graph.num_vertices
        self.coloring_cost = ColoringCost(size, parameters.tie_break, task.graph.device)
        # torch scatters a tensor three times as fast as a number.
        one = torch.ones(1, dtype=torch.uint8, device=task.graph.device)
        self._ones = one.expand(self.batch_size(parameters), size)
        super().__init__(parameters, task, (self.palette, size))

    @classmethod
    def memory_needed(cls, parameters: QeaGcpParameters, graph: Adjacency) -> int:
        columns = cls.batch_size(parameters) * graph.num_vertices
        return columns * (14 * (graph.max_degree + 1) + 96) + 2 * graph.num_vertices**2

    def repair(self, observed: Tensor, seeds: Tensor) -> Tensor:
        if self.parameters.retire_colors and self.generation:
            # Otherwise the gate's floor keeps offering each vertex the many colors out of use.
            in_use = self._ones.new_zeros(observed.shape[:2]).scatter_(1, self.kept, self._ones)
            observed.view(torch.uint8).bitwise_and_(in_use[:, :, None])
        return self.kernels.repair_coloring(self.graph, observed, seeds)

    def cost(self, solutions: Tensor) -> Tensor:
        return self.coloring_cost(class_sizes(solutions, self.palette))

    def value_of(self, cost: Cost) -> Cost:
        return self.coloring_cost.colors(cost)

    def compare(self, solutions: Tensor) -> Comparison:
        return OneHotComparison(self.qbits, self.table, solutions, self.kept)

    def chances(self) -> Tensor:
        """The first individual: a row for each color."""
        return self.qbits.angles[0].sin().square()

    def conflicts(self, observed: Tensor) -> Tensor:
        return count_row_conflicts(observed, self.graph.edges)
