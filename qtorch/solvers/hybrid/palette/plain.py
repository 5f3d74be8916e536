"""The plain hybrid at work for a solver with costs: on proper colorings, and bounds on colors."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qtorch.member import SHORTEST_SLICE
from qtorch.problems import Coloring
from qtorch.solvers.base import Solver, Task


class Plain:
    """It knows the lists, but no cost or capacity. It needs no more than `most` colors."""

    SAVED = ("solver",)

    def __init__(self, create: Callable[[Task], Solver], task: Task, size: int, most: int) -> None:
        problem = task.problem
        assert isinstance(problem, Coloring)
        self._size, self._most = size, min(most, task.graph.num_vertices)
        plain = Coloring(replace(problem.constraints, balance=False), problem.ends)
        self.solver = create(replace(task, k=most, problem=plain))

    def advance(self) -> float:
        """Returns the work that it took."""
        before = self._work()
        self.solver.advance()
        return max(self._work() - before, SHORTEST_SLICE)

    def _work(self) -> float:
        if (portfolio := getattr(self.solver, "portfolio", None)) is None:
            return 0
        return portfolio.effort.total + sum(portfolio.proof_work.values())

    @property
    def colors_needed(self) -> float:
        """So far."""
        return self.solver.best_value() or np.inf

    @property
    def is_impossible(self) -> bool:
        return self.solver.bound.value > self._most

    def coloring(self) -> np.ndarray:
        """int64 [vertices], in places of the palette, once it needs no more than there are."""
        colors = self.solver.best_solution().numpy().astype(np.int64)
        is_beyond = colors >= self._size  # no list names those, so any unused place will do
        _, ranks = np.unique(colors[is_beyond], return_inverse=True)
        colors[is_beyond] = np.setdiff1d(np.arange(self._size), colors)[ranks]
        return colors
