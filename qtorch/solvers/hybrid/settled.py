"""What stands in for a hybrid when backtracking has settled a small graph."""

from collections.abc import Iterable

import torch
from torch import Tensor

from qtorch.problems import Bound, Coloring
from qtorch.problems.balance import balanced
from qtorch.proofs.coloring.backtracking import backtrack
from qtorch.proofs.coloring.shrinking import Shrinking
from qtorch.proofs.small_graphs import Settlement
from qtorch.solvers.base import Solver, Task


class Settled(Solver):
    """Generation 0 is optimal, or shows that `k` is impossible. It needs no compiled kernel."""

    SAVED = Solver.SAVED
    runs_ahead = False

    def __init__(
        self,
        name: str,
        parameters: object,
        task: Task,
        searches: Iterable[str],
        settlement: Settlement,
    ) -> None:
        """It goes by the hybrid's `name`, and has a figure for each of its `searches`."""
        vars(self)["name"], self._searches = name, searches
        self._best, self.bound = settlement
        super().__init__(parameters, task)
        self._shrinking = Shrinking(task.graph.adjacency, task.k, {}, backtrack, "backtracking")

    def _first_bound(self) -> Bound:
        return self.bound

    def step(self) -> None:
        if self.is_explaining():
            self.bound = self._shrinking.advance(self.bound)

    def is_explaining(self) -> bool:
        return isinstance(self.problem, Coloring) and self._shrinking.is_due(self.bound)

    def best_value(self) -> int:
        return int(self._best.max() + 1 if isinstance(self.problem, Coloring) else self._best.sum())

    def best_solution(self) -> Tensor:
        if not isinstance(self.problem, Coloring):
            return torch.from_numpy(self._best)
        return torch.from_numpy(
            balanced(self.graph.adjacency, self._best, self.problem.constraints)
        )

    def statistics(self) -> dict[str, float | None]:
        no_work = {f"work_{name}": 0.0 for name in self._searches}
        return {**super().statistics(), "core_vertices": 0, **no_work}
