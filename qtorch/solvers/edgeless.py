"""A graph without edges needs no search, which spares every solver its empty tensors."""

import torch
from torch import Tensor

from qtorch.solvers.base import Solver, Task


class Edgeless(Solver):
    """One color for all vertices, or any one vertex as the clique."""

    SAVED = Solver.SAVED

    def __init__(self, task: Task) -> None:
        super().__init__(None, task)

    def step(self) -> None:
        """Generation 0 is optimal."""

    def best_solution(self) -> Tensor:
        vertices = torch.arange(self.graph.num_vertices)
        return torch.zeros_like(vertices) if self.problem.name == "coloring" else vertices == 0
