"""`hybrid_gcp` with precolored vertices and lists of allowed colors.

Coloring from a given palette is a plain coloring problem: add a clique with a vertex for each color
of the palette, and join each restricted vertex to those of the colors that it may not take. This
solver chooses palettes, one color smaller each time, and gives each to the plain solver. Beside
that, a SAT solver works on the lists themselves, and so on all palettes of a size at once.
"""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor

from qtorch.graphs import Adjacency
from qtorch.graphs.limits import check_size
from qtorch.member import SHORTEST_SLICE, Goal, Outcome
from qtorch.problems import Bound, Coloring
from qtorch.problems.balance import balanced
from qtorch.problems.bounds import mended_coloring
from qtorch.problems.constraints import Constraints
from qtorch.proofs.coloring.list_sat import ListSat
from qtorch.proofs.coloring.shrinking import shrinking_by_sat
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid.coloring.core import SearchParameters
from qtorch.solvers.hybrid.coloring.palette_evidence import against_any_coloring, against_palette
from qtorch.solvers.hybrid.portfolio import Portfolio, Roster
from qtorch.solvers.hybrid.portfolio_solver import PortfolioSolver
from qtorch.state import Saved

PROOFS: Roster[ColoringInstance] = {"sat": ListSat}
# Generations on one of several possible palettes, before another is tried for longer.
PATIENCE = 20


class ListColoring(Solver):
    """`named` are the colors that some list has. `permitted` is bool [restricted, named].

    Until there is a first solution, only the restricted vertices are searched, with all the named
    colors: the others can always take new ones.
    """

    problem: Coloring
    runs_ahead, island_period = False, 50
    SAVED = (*Solver.SAVED, "best", "palette", "whole", "failures", "attempt", "portfolio")

    def __init__(
        self, parameters: SearchParameters, task: Task, plain: Callable[[Task], PortfolioSolver]
    ) -> None:
        super().__init__(parameters, task)
        self._task, self._plain = task, plain
        choices, start = self.problem.constraints.choices, self.problem.constraints.start
        self.restricted = np.array(list(choices))
        self.named = np.array(sorted(set().union(*choices.values())))
        check_size("the allowed colors", 0, (len(choices) + len(self.named)) * len(self.named))
        self.permitted = np.zeros((len(choices), len(self.named)), dtype=bool)
        for row, colors in zip(self.permitted, choices.values(), strict=True):
            row[np.searchsorted(self.named, list(colors))] = True
        self._start = np.full(self.graph.num_vertices, -1) if start is None else start
        self.best: np.ndarray | None = None
        self.failures = 0
        given = self.problem.constraints.as_given
        whole = ColoringInstance(
            self.graph.adjacency, self.random, task.spare_memory, choices=given
        )
        # It has no searches of its own, and is told of those of each attempt.
        self.portfolio: Portfolio[None, ColoringInstance] = Portfolio(
            {}, PROOFS, whole, parameters, adaptive=False
        )
        self._shrinking = shrinking_by_sat(whole, task.k)
        self._try(self.named, whole=False)
        self._review()

    @classmethod
    def memory_needed(cls, parameters: SearchParameters, graph: Adjacency) -> int:
        return graph.num_vertices  # beside the plain solver's

    def step(self) -> None:
        if self.is_explaining():
            self.bound = self._shrinking.advance(self.bound)
            return
        if not self.finished() and not self.portfolio.awaits_proofs():
            self._search()
        for name in self.portfolio.due_proofs():
            if not self.finished():
                best = np.empty(0) if self.best is None else self.best
                goal = Goal(len(self.palette), best, self.bound.value)
                self._take_proof(self.portfolio.prove(name, goal))

    def is_explaining(self) -> bool:
        return self._shrinking.is_due(self.bound)

    def _search(self) -> None:
        attempt, effort = self.attempt, self.attempt.portfolio.effort
        evaluations, work = attempt.evaluations, effort.total
        attempt.advance()
        self.evaluations += attempt.evaluations - evaluations
        # Attempts that a clique ends at once take their time too.
        self.portfolio.effort.record("attempts", max(effort.total - work, SHORTEST_SLICE), 1)
        self._review()

    def _take_proof(self, outcome: Outcome) -> None:
        if outcome.bound is not None:
            self.bound = self.bound.raised_to(outcome.bound)
        if (colors := outcome.solution) is not None:
            self._keep(self._completed(colors) if self.best is None else colors)

    def _review(self) -> None:
        attempt, size = self.attempt, len(self.palette)
        is_decisive = size >= len(self.named) or size == len(self.problem.constraints.forced_colors)
        if (attempt.best_value() or 0) <= size:
            self._keep(self._translated(attempt.best_solution().numpy()))
        elif attempt.bound.value > size and is_decisive:
            self._give_up()
        elif not is_decisive and (
            attempt.bound.value > size or attempt.generation > PATIENCE * (self.failures + 1)
        ):
            self.failures += 1
            self._try(self._choose_palette(size))

    def _keep(self, colors: np.ndarray) -> None:
        self.best, self.failures = colors, 0
        self.portfolio.effort.new_goal()
        value, k = len(np.unique(colors)), self._task.k
        if (goal := k if k is not None and value > k else value - 1) >= self.bound.value:
            self._try(self._choose_palette(goal))

    def _give_up(self) -> None:
        """The palette was the best of its size. With no solution at all, the bound says so."""
        graph, constraints, size = self.graph.adjacency, self.problem.constraints, len(self.palette)
        searched = np.arange(graph.num_vertices) if self.whole else self.restricted
        joined = self.attempt.bound.proof()
        vertices = np.array(joined["vertices"], dtype=np.int64)
        own = searched[vertices[vertices < len(searched)]]
        clique = own if joined["method"] == "clique" else None
        if not self.whole:
            proof = against_any_coloring(graph, constraints, clique)
            self.bound = Bound(
                graph.num_vertices + 1, self.bound.clique if clique is None else clique, proof
            )
            return
        if len(own) < len(vertices) or not len(own):  # the palette has a part in it
            joined = against_palette(graph, constraints, clique, size, len(self.named))
        self.bound = self.bound.raised_to(Bound(size + 1, clique, joined))

    def _choose_palette(self, size: int) -> np.ndarray:
        """Named colors serve every vertex that a new one would. If some must go, the lists vote."""
        if size >= len(self.named):
            unnamed = np.setdiff1d(np.arange(size), self.named)
            return np.concatenate([self.named, unnamed[: size - len(self.named)]])
        noise = (self.random.host_words(len(self.named)).numpy() & 0xFFFF) / 0xFFFF
        liking = 1 + np.isin(self.named, self._earlier()) + self.failures * noise
        shares = self.permitted / self.permitted.sum(axis=1, keepdims=True)
        chosen = (shares == 1).any(axis=0)
        while chosen.sum() < size:
            unserved = ~self.permitted[:, chosen].any(axis=1)
            votes = shares[unserved if unserved.any() else slice(None)].sum(axis=0) * liking
            chosen[np.where(chosen, -1, votes).argmax()] = True
        return self.named[chosen]

    def _earlier(self) -> np.ndarray:
        return self._start if self.best is None else self.best

    def _try(self, palette: np.ndarray, whole: bool = True) -> None:
        graph, self.palette, self.whole = self.graph.adjacency, palette, whole
        searched = np.arange(graph.num_vertices) if whole else self.restricted
        size, place = len(searched), {color: at for at, color in enumerate(palette.tolist())}
        barred = np.ones((len(self.restricted), len(palette)), dtype=bool)
        barred[:, np.isin(palette, self.named)] = ~self.permitted[:, np.isin(self.named, palette)]
        rows, columns = barred.nonzero()
        own = graph.induced(searched).edges
        vertices = np.searchsorted(searched, self.restricted)
        # A vertex with one color left bars it to its neighbors too, which sharpens the bound.
        settled = np.full(size, -1)
        settled[vertices] = np.where((~barred).sum(axis=1) == 1, size + barred.argmin(axis=1), -1)
        passed_on = np.stack([own.ravel(), settled[own[:, ::-1].ravel()]], axis=1)
        bans = np.stack([vertices[rows], size + columns], axis=1)
        bans = np.concatenate([bans, passed_on[passed_on[:, 1] >= 0]])
        edges = [own, bans, np.stack(np.triu_indices(len(palette), 1), axis=1) + size]
        joined = Adjacency.from_pairs(size + len(palette), np.concatenate(edges))
        earlier = [place.get(color, -1) for color in self._earlier()[searched].tolist()]
        start = np.array([*earlier, *range(len(palette))])
        # An earlier color that is not allowed gives way, and not the palette's vertex.
        start[bans[start[bans[:, 0]] == bans[:, 1] - size, 0]] = -1
        task = self._task.on(joined, k=len(palette), problem=Coloring(Constraints(start=start)))
        self.attempt = self._plain(task)

    def _translated(self, colors: np.ndarray) -> np.ndarray:
        """The attempt's solution under the palette's names, with every vertex colored."""
        colors, of_palette = np.split(colors, [-len(self.palette)])
        named = self.palette[np.argsort(of_palette)][colors]
        if self.whole:
            return named
        partial = self._start.copy()
        partial[self.restricted] = named
        return self._completed(partial)

    def _completed(self, partial: np.ndarray) -> np.ndarray:
        """Colors the unrestricted vertices, with the colors in use as far as those go."""
        graph, is_free = self.graph.adjacency, np.ones(len(partial), dtype=bool)
        is_free[self.restricted] = False
        clashing = graph.edges[partial[graph.edges[:, 0]] == partial[graph.edges[:, 1]]].ravel()
        partial[clashing[is_free[clashing]]] = -1
        used = np.unique(partial[partial >= 0])
        unused = np.setdiff1d(np.arange(graph.max_degree + 1), used)
        return np.concatenate([used, unused])[mended_coloring(graph, partial)]

    def make_room(self, saved: Saved) -> None:
        self._try(saved["palette"], saved["whole"])

    def welcome(self, solutions: Tensor) -> None:
        colors = min(solutions.cpu().numpy(), key=lambda each: len(np.unique(each)))
        if self.problem.beats(len(np.unique(colors)), self.best_value()):
            self._keep(colors)

    def best_value(self) -> int | None:
        return None if self.best is None else len(np.unique(self.best))

    def best_solution(self) -> Tensor:
        assert self.best is not None
        return torch.from_numpy(balanced(self.graph.adjacency, self.best, self.problem.constraints))

    def fitness(self) -> Tensor:
        return self.attempt.fitness()

    def closest(self) -> dict[str, int]:
        nearest = {name: n for name, n in self.attempt.closest().items() if name == "faults"}
        return nearest if (value := self.best_value()) is None else {"colors": value} | nearest

    def finished(self) -> bool:
        return (self.best_value() or self.graph.num_vertices + 1) <= self.bound.value

    def diagnostics(self) -> dict[str, float]:
        return self.attempt.diagnostics()

    def chances(self) -> Tensor | None:
        return self.attempt.chances()
