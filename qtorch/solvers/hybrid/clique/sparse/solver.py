"""Reductions, then annealing on what they leave. See docs/independent_sets.md."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import torch
from torch import Tensor

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.sparse.layout import Layout, lay_out
from qtorch.member import LONGEST_SLICE, SHORTEST_SLICE
from qtorch.problems import Bound, Clique
from qtorch.problems.evidence import evidence
from qtorch.problems.problem import MOST_LISTED_VERTICES
from qtorch.proofs.branch_and_bound import MOST_COMPLEMENT_VERTICES
from qtorch.proofs.whole_weights import WholeWeights
from qtorch.qbits import mean_entropy
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.clique.core import MOST_TABLE_VERTICES, SearchParameters
from qtorch.solvers.hybrid.clique.sparse.annealing import Annealing
from qtorch.solvers.hybrid.clique.sparse.estimates import cover_bound, greedy_set, total
from qtorch.solvers.hybrid.clique.sparse.evolution import Evolution
from qtorch.solvers.hybrid.clique.sparse.reducer import Reducer
from qtorch.solvers.hybrid.clique.sparse.relaxation import matching_evidence
from qtorch.state import Saved

# A smaller graph is soon settled by branch and bound alone.
FEWEST_VERTICES = 65
# A graph is sparse up to this mean degree, or this density.
MOST_DEGREE, MOST_DENSITY = 12, 0.01
# The heaviest whole weight. The first leaves room to add up a small component.
MOST_COUNT, MOST_COUNT_IF_BIPARTITE = 2**57, 2**61
# The reductions of a large graph take long. Once they have had this much work for each vertex and
# arc, they wait for one annealing of as much, so that a short run has a good set too.
PREVIEW_LENGTH, PREVIEW_VERTICES = 30, 200_000


def is_sparse(graph: Adjacency) -> bool:
    size = graph.num_vertices
    most_degree = max(MOST_DEGREE, MOST_DENSITY * size)
    return size >= FEWEST_VERTICES and 2 * graph.num_edges <= most_degree * size


class SparseSets(Solver):
    """What stands in for `hybrid_mcp` when it seeks an independent set of a sparse graph.

    A generation is a slice of `reducer`, and later one of `evolution` on the kernel. Beside that,
    `portfolio` is the usual hybrid, on the kernel if that is small, or else with `is_on_whole`.
    """

    SAVED = (
        *Solver.SAVED,
        *("best", "value", "found", "work", "reducer", "preview"),
        *("evolution", "portfolio", "is_on_whole"),
    )
    runs_ahead, island_period = False, 50
    problem: Clique
    parameters: SearchParameters

    def __init__(
        self,
        name: str,
        parameters: SearchParameters,
        task: Task,
        searches: Iterable[str],
        hybrid: Callable[[Task], Solver],
    ) -> None:
        """It goes by the `hybrid`'s `name`, and has a figure for each of its `searches`."""
        vars(self)["name"], self._searches, self._hybrid, self._task = name, searches, hybrid, task
        assert isinstance(task.problem, Clique)
        graph, given = task.graph.adjacency, task.problem.weights
        self._weights = np.ones(graph.num_vertices) if given is None else given
        self._whole = WholeWeights(self._weights, MOST_COUNT)
        super().__init__(parameters, task)
        self.best = greedy_set(graph.offsets, graph.neighbors, self._whole.counts)
        self.value = self.problem.weigh(np.flatnonzero(self.best))
        self.found = np.array([self.value], dtype=float)
        self.work = {"reductions": 0.0, "annealing": 0.0}
        self.reducer: Reducer | None = None
        self.preview: Annealing | None = None
        self.evolution: Evolution | None = None
        self.portfolio: Solver | None = None
        self.is_on_whole = False

    def _first_bound(self) -> Bound:
        graph = self.graph.adjacency
        if graph.num_vertices <= MOST_LISTED_VERTICES:
            return super()._first_bound()
        most = cover_bound(graph.offsets, graph.neighbors, self._whole.counts)
        return Bound(self._rounded(most), evidence=evidence("reductions", left=graph.num_vertices))

    @cached_property
    def _laid_out(self) -> tuple[Layout, np.ndarray]:
        graph = self.graph.adjacency
        everything = np.ones(graph.num_vertices, dtype=bool)
        layout, order = lay_out(graph.offsets[:-1], graph.offsets[1:], graph.neighbors, everything)
        if layout.is_bipartite.all():
            self._whole = WholeWeights(self._weights, MOST_COUNT_IF_BIPARTITE)
        return layout, order

    def step(self) -> None:
        if self.finished():
            return
        if self.reducer is None:
            layout, order = self._laid_out
            self.reducer = Reducer(layout, self._whole.counts, order)
        elif not self.reducer.is_done():
            if self.preview is not None or self._start_preview():
                self._anneal_whole()
            else:
                self._reduce(self.reducer)
        else:
            if self.evolution is not None:
                self._evolve(self.evolution, self.reducer)
            if self.portfolio is not None and not self.finished():
                self._take_turn(self.portfolio, self.reducer)

    def _start_preview(self) -> bool:
        layout, order = self._laid_out
        length = PREVIEW_LENGTH * (layout.size + len(layout.neighbors))
        is_due = self.work["reductions"] >= length and not self.work["annealing"]
        if is_due and layout.size >= PREVIEW_VERTICES:
            self.preview = Annealing(layout, self._whole.counts[order], 1)
            self.preview.start(self.best[order], length, self.random)
        return self.preview is not None

    def _anneal_whole(self) -> None:
        assert self.preview is not None
        self.work["annealing"] += self.preview.advance(LONGEST_SLICE / 2, self.random)
        if self.preview.is_done():
            members = np.empty_like(self.best)
            members[self._laid_out[1]], self.preview = self.preview.sets()[0], None
            self._offer(members)

    def _reduce(self, reducer: Reducer) -> None:
        size = len(reducer.weights)
        self.work["reductions"] += reducer.advance(LONGEST_SLICE / 2)
        if len(reducer.weights) == size and not reducer.is_done():
            return
        kernel, weights = reducer.layout, reducer.weights
        members = greedy_set(kernel.offsets, kernel.neighbors, weights)
        self._offer(reducer.lift(members))
        if not reducer.is_done():
            return
        self._bound_kernel(reducer, reducer.ceiling())
        if not kernel.size:
            self._leave_kernel()
        elif self.value < self.bound.value:
            self.evolution = Evolution(kernel, weights, self.parameters, members)
            if kernel.size <= MOST_TABLE_VERTICES:
                self.portfolio = self._hybrid(self._kernel_task(kernel, weights))

    def _evolve(self, evolution: Evolution, reducer: Reducer) -> None:
        work = min(max(self.work["annealing"] / 8, SHORTEST_SLICE), LONGEST_SLICE / 4)
        spent, has_news = evolution.advance(work, self.random)
        self.work["annealing"] += spent
        if has_news:
            self._offer(reducer.lift(evolution.best))
            behind = (evolution.first.sets() * 1.0 - evolution.best) * reducer.weights
            self.found = self.value + behind.sum(axis=1) * float(self._whole.unit)
            self.evaluations += len(self.found)
            if self.portfolio is not None:
                self.portfolio.welcome(torch.from_numpy(evolution.best[None]))

    def _take_turn(self, portfolio: Solver, reducer: Reducer) -> None:
        before = portfolio.best_value(), portfolio.bound.value
        portfolio.advance()
        is_stale = before == (portfolio.best_value(), portfolio.bound.value)
        if is_stale and portfolio.generation > 1 and not portfolio.finished():
            return
        members, most = portfolio.best_solution().numpy(), portfolio.bound.value
        if self.is_on_whole:
            self._offer(members)
            self.bound = min(self.bound, portfolio.bound, key=lambda bound: bound.value)
            return
        self._offer(reducer.lift(members))
        if self.evolution is not None:
            self.evolution.keep_gains(members)
        # From there on, its bound is a sum that was rounded to the nearest.
        self._bound_kernel(reducer, int(most if most < 2**53 else math.nextafter(most, math.inf)))
        if portfolio.finished():
            self._leave_kernel()

    def _leave_kernel(self) -> None:
        """It is solved. Only exact fractions can close a gap that the rounded weights leave."""
        self.evolution = self.portfolio = None
        if self.value < self.bound.value and self.graph.num_vertices <= MOST_COMPLEMENT_VERTICES:
            self.portfolio, self.is_on_whole = self._hybrid(self._task), True
            self.portfolio.welcome(self.best_solution()[None])

    def _kernel_task(self, kernel: Layout, weights: np.ndarray) -> Task:
        tails = np.repeat(np.arange(kernel.size), np.diff(kernel.offsets))
        graph = Adjacency.from_pairs(kernel.size, np.stack([tails, kernel.neighbors], axis=1))
        floats = weights.astype(float)
        floats = np.where(floats.astype(np.int64) < weights, np.nextafter(floats, np.inf), floats)
        return self._task.on(graph, problem=Clique(None if weights.max() == 1 else floats, True))

    def _bound_kernel(self, reducer: Reducer, most: int) -> None:
        """No set of the kernel has more than `most` whole weight."""
        left = len(reducer.weights)
        settled = total(self._whole.counts[reducer.lift(np.zeros(left, dtype=bool))])
        bound = Bound(self._rounded(settled + most), evidence=evidence("reductions", left=left))
        if bound.value < self.bound.value:
            proof = None if left else matching_evidence(*self._laid_out, self._whole)
            self.bound = replace(bound, evidence=proof or bound.evidence)

    def _rounded(self, count: int) -> float:
        """As a set's weight is rounded, which keeps their order."""
        weight = float(Fraction(count) * self._whole.unit)
        return int(weight) if weight.is_integer() and weight < 2**53 else weight

    def _offer(self, members: np.ndarray) -> None:
        if (value := self.problem.weigh(np.flatnonzero(members))) > self.value:
            self.best, self.value = members.copy(), value

    def make_room(self, saved: Saved) -> None:
        self.reducer = self.preview = self.evolution = self.portfolio = None
        if saved["reducer"] is None:
            return
        layout, order = self._laid_out
        self.reducer = Reducer(layout, self._whole.counts, order)
        if saved["preview"] is not None:
            self.preview = Annealing(layout, self._whole.counts[order], 1)
        kernel, weights = Layout(**saved["reducer"]["arrays"]), saved["reducer"]["weights"]
        if saved["evolution"] is not None:
            self.evolution = Evolution(kernel, weights, self.parameters, saved["evolution"]["best"])
        if saved["portfolio"] is not None:
            is_whole = saved["is_on_whole"]
            task = self._task if is_whole else self._kernel_task(kernel, weights)
            self.portfolio = self._hybrid(task)

    def welcome(self, solutions: Tensor) -> None:
        for members in solutions.cpu().numpy():
            self._offer(members.astype(bool))

    def best_value(self) -> float:
        return self.value

    def best_solution(self) -> Tensor:
        return torch.from_numpy(self.best)

    def fitness(self) -> Tensor:
        return torch.from_numpy(self.found)

    def finished(self) -> bool:
        is_reduced = self.reducer is not None and self.reducer.is_done()
        is_idle = self.evolution is None and self.portfolio is None
        return self.value >= self.bound.value or (is_reduced and is_idle)

    def chances(self) -> Tensor | None:
        if self.evolution is None:
            return None
        return torch.from_numpy(self.evolution.angles[None]).sin().square()

    def diagnostics(self) -> dict[str, float]:
        if self.evolution is None:
            return {}
        return {"qbits/entropy": float(mean_entropy(torch.from_numpy(self.evolution.angles)))}

    def statistics(self) -> dict[str, float | None]:
        work = dict.fromkeys(self._searches, 0.0) | self.work
        return {
            **{f"work_{name}": spent for name, spent in work.items()},
            **(self.portfolio.statistics() if self.portfolio else {}),
            **super().statistics(),
            "core_vertices": len(self.reducer.weights) if self.reducer else None,
        }
