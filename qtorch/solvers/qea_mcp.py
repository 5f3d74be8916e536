"""P. P. Das and M. H. A. Khan, "Solving Maximum Clique Problem using a Novel Quantum-inspired
Evolutionary Algorithm". docs/qea_mcp.md lists the choices made where the paper is silent.
"""

from dataclasses import dataclass

from torch import Tensor

from qtorch.graphs import Adjacency
from qtorch.problems import CLIQUE
from qtorch.problems.clique import count_members, count_missing_edges
from qtorch.problems.coloring import Cost
from qtorch.qbits import BitComparison, Comparison
from qtorch.solvers.base import Task
from qtorch.solvers.qea import Qea, QeaParameters


@dataclass(frozen=True, kw_only=True)
class QeaMcpParameters(QeaParameters):
    population: int = 128
    rotation_probability: float = 0.65
    group_size: int = 2
    local_migration: int | None = 100
    global_migration: int | None = None
    restart: int | None = 300


class QeaMcp(Qea):
    """Quantum-inspired evolutionary algorithm for maximum clique (Das and Khan).

    An individual has one Q-bit for each vertex. The cost of a clique is minus its size.
    """

    name = "qea_mcp"
    problem = CLIQUE
    Parameters = QeaMcpParameters

    def __init__(self, parameters: QeaMcpParameters, task: Task) -> None:
        super().__init__(parameters, task, (task.graph.num_vertices,))

    @classmethod
    def memory_needed(cls, parameters: QeaMcpParameters, graph: Adjacency) -> int:
        return 40 * parameters.population * graph.num_vertices + 3 * graph.num_vertices**2

    def repair(self, observed: Tensor, seeds: Tensor) -> Tensor:
        return self.kernels.repair_clique(self.graph, observed, seeds)

    def cost(self, solutions: Tensor) -> Tensor:
        return -count_members(solutions)

    def value_of(self, cost: Cost) -> Cost:
        return -cost

    def compare(self, solutions: Tensor) -> Comparison:
        return BitComparison(self.qbits, self.table, solutions, self.kept)

    def start_anew(self, individuals: Tensor) -> None:
        # From the even superposition, most of a run would go into learning that cliques are small.
        self.qbits.forget_ones(individuals)

    def conflicts(self, observed: Tensor) -> Tensor:
        return count_missing_edges(observed, self.graph.matrix)
