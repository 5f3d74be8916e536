"""The form of `hybrid_gcp` for a graph that is given as groups, where no portfolio is wanted."""

from collections.abc import Iterable

import numpy as np
import torch
from torch import Tensor

from qtorch.graphs import Adjacency
from qtorch.graphs.groups import Groups
from qtorch.kernels.coloring.groups.eviction import evict
from qtorch.problems import Bound, Coloring
from qtorch.problems.balance import balanced
from qtorch.problems.group_index import GroupIndex
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.coloring import group_starts
from qtorch.solvers.hybrid.coloring.core import MOST_DENSE_VERTICES

# With more edges, the portfolio would spend its first seconds on copies of the graph.
MOST_PORTFOLIO_EDGES = 2_000_000
# Of one generation: visits to a member of a group or to a color.
VISITS = 10_000_000


def suits_portfolio(graph: Adjacency) -> bool:
    return graph.num_vertices <= MOST_DENSE_VERTICES or graph.num_edges <= MOST_PORTFOLIO_EDGES


class GroupColoring(Solver):
    """The largest group is the bound. After the first colorings comes vertex weighting.

    `colors` is a partial coloring with one color fewer than `best`, which leaves `faults` out.
    """

    SAVED = (*Solver.SAVED, "best", "colors", "weights", "faults")
    problem: Coloring
    runs_ahead, island_period = False, 50

    def __init__(self, name: str, parameters: object, task: Task, searches: Iterable[str]) -> None:
        """It goes by the hybrid's `name`, and has a figure for each of its `searches`."""
        vars(self)["name"], self._searches = name, searches
        assert task.graph.adjacency.groups is not None
        self._index = index = GroupIndex(task.graph.adjacency.groups)
        super().__init__(parameters, task)
        # With too low a `k` there is nothing to seek, and any coloring will do.
        enough = index.size if task.k and task.k < index.bound else task.k or 0
        self.weights = group_starts.first_weights(index)
        self._go_on_from(group_starts.first_coloring(index, self.random, enough))
        # A warm start has no say in this, as a resumed run must take the same form without it.
        self.is_settled = self.finished() or enough == index.size
        if (start := self.problem.constraints.start) is not None:
            self._go_on_from(min(group_starts.mended(index, start), self.best, key=np.max))

    @staticmethod
    def bytes_needed(groups: Groups) -> int:
        return 5 * len(groups.members) + 64 * len(groups.sizes) + 500 * groups.num_vertices

    def _first_bound(self) -> Bound:
        clique = self._index.groups.largest() if self._index.bound else np.zeros(1, np.int64)
        return Bound(len(clique), clique)

    def _go_on_from(self, best: np.ndarray) -> None:
        self.best = best
        self.colors = group_starts.without_a_color(self._index, best, int(best.max()))
        self.faults = int((self.colors < 0).sum())

    def step(self) -> None:
        if self.finished():
            return
        index, k = self._index, self.best_value() - 1
        moves = VISITS // (index.visits // index.size + k) + 1
        seed = group_starts.seed_from(self.random)
        self.faults = evict(index.incidence, self.colors, self.weights, k, moves, seed)
        self.evaluations += 1
        if not self.faults:
            self._go_on_from(group_starts.without_gaps(self.colors))

    def welcome(self, solutions: Tensor) -> None:
        if (best := min(solutions.cpu().numpy(), key=np.max)).max() < self.best.max():
            self._go_on_from(best)

    def best_value(self) -> int:
        return int(self.best.max()) + 1

    def best_solution(self) -> Tensor:
        return torch.from_numpy(balanced(self.graph.adjacency, self.best, self.problem.constraints))

    def fitness(self) -> Tensor:
        return torch.tensor([0 if self.finished() else self.faults])

    def finished(self) -> bool:
        return self.best_value() <= self.bound.value

    def statistics(self) -> dict[str, float | None]:
        work = {f"work_{name}": 0.0 for name in self._searches}
        work["work_vertex_weighting"] = float(VISITS * self.evaluations)
        core = 0 if self.finished() else self._index.size
        return {**super().statistics(), "core_vertices": core, **work}
