"""A graph without edges needs no search, which spares every solver its empty tensors."""

import torch
from torch import Tensor

from qtorch.graphs import Adjacency
from qtorch.solvers.base import Solver, Task


class Edgeless(Solver):
    """One color for all vertices, or any one vertex as the clique."""

    def __init__(self, task: Task) -> None:
        super().__init__(None, task)

    @classmethod
    def memory_needed(cls, parameters: None, graph: Adjacency) -> int:
        return 8 * graph.num_vertices

    def step(self) -> None:
        """Generation 0 is optimal."""

    def welcome(self, solutions: Tensor) -> None:
        """No island has a better one."""

    def best_value(self) -> int:
        return min(1, self.graph.num_vertices)

    def best_solution(self) -> Tensor:
        vertices = torch.arange(self.graph.num_vertices)
        return torch.zeros_like(vertices) if self.problem.name == "coloring" else vertices == 0

    def fitness(self) -> Tensor:
        return torch.tensor([self.best_value()])
