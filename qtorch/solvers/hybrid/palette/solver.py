"""`hybrid_gcp` with a cost or a capacity. See docs/palette_search.md."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import torch
from torch import Tensor

from qtorch.errors import InputError
from qtorch.member import Goal, Outcome
from qtorch.problems import Bound
from qtorch.problems.allocation import Allocation
from qtorch.problems.cost_model import CostModel
from qtorch.proofs.palette import PROOFS
from qtorch.solvers.base import AnyParameters, Solver, Task
from qtorch.solvers.hybrid.effort import UNTRIED
from qtorch.solvers.hybrid.palette.annealing import Annealing
from qtorch.solvers.hybrid.palette.core import PaletteCore, PaletteSearch
from qtorch.solvers.hybrid.palette.leveling import Leveling
from qtorch.solvers.hybrid.palette.matching import matched
from qtorch.solvers.hybrid.palette.mending import Mending
from qtorch.solvers.hybrid.palette.packing import Packing
from qtorch.solvers.hybrid.palette.plain import Plain
from qtorch.solvers.hybrid.portfolio import Portfolio, Roster
from qtorch.state import Saved

SEARCHES: Roster[PaletteCore] = {
    "mending": Mending,
    "annealing": Annealing,
    "packing": Packing,
    "leveling": Leveling,
}
# The name under which the plain hybrid's work is counted.
PLAIN = "coloring"
# That work, as a share of the searches': while fewer colors are hard to find even without the
# capacities, while it may raise the bound, and while it may find a coloring without conflicts.
LEADING_SHARE, BOUND_SHARE, FLAWLESS_SHARE = 3, 0.05, 0.25
# Where it is not needed for a start, it waits until the searches have had this much.
PLAIN_DELAY = 5e7


class PaletteSolver(Solver):
    """`best` is the best valid coloring, and no `total` is below `least`.

    The searches set out from `origin`, which may be overloaded. `plain` exists only while it is
    of use.
    """

    problem: Allocation
    runs_ahead, island_period = False, 50
    SAVED = (
        *Solver.SAVED,
        *("best", "total", "least", "origin", "faults"),
        *("plain", "is_plain_over", "portfolio"),
    )

    def __init__(
        self, parameters: AnyParameters, task: Task, create_plain: Callable[[Task], Solver]
    ) -> None:
        assert isinstance(task.problem, Allocation)
        _check_memory(task, len(task.problem.palette), parameters.population)
        self.model = model = CostModel.of(task.graph.adjacency, task.problem)
        super().__init__(parameters, task)
        self._task, self._create_plain = task, create_plain
        self._counts_colors = model.load_term == "used"
        self._most_colors = self.problem.most_colors(task.k)
        self.best: np.ndarray | None = None
        self.origin: np.ndarray | None = None
        self.plain: Plain | None = None
        self.total, self.least = math.inf, model.least_total
        self.faults, self.is_plain_over = np.empty(0, dtype=np.int64), False
        self.portfolio = Portfolio(SEARCHES, PROOFS, model, parameters, adaptive=False)
        if model.start is not None and model.start.min() >= 0 and model.is_valid(model.start):
            self._take(model.start.copy())
        elif not model.is_proper:
            self._take(_scattered(model))
        self._prove()
        if self._is_searching() and self._plain_share() == math.inf:
            self._advance_plain()

    def _first_bound(self) -> Bound:
        return self.model.first_bound()

    def step(self) -> None:
        if self.is_explaining():
            self._advance_plain()
            return
        if self._is_searching():
            work = self.portfolio.effort.work
            searched = sum(work[name] for name in SEARCHES) - PLAIN_DELAY
            share = self._plain_share()
            if share == math.inf or work.get(PLAIN, 0) < share * searched:
                self._advance_plain()
            else:
                self._search()
        self._prove()

    def _is_searching(self) -> bool:
        return not self.finished() and not self.portfolio.awaits_proofs()

    def _goal(self) -> Goal:
        value = self.total - 1
        if self._counts_colors and self.best is not None:
            value = min(value, self._most_colors)
        best = np.empty(0, dtype=np.int64) if self.best is None else self.best
        return Goal(value, best, self.least)

    # The searches and the proofs.

    def _search(self) -> None:
        if self.portfolio.core is None:
            self.portfolio.search_on(self._core(self.origin, self.best))
        outcome = self.portfolio.search(self._goal())
        self.evaluations += len(outcome.fitness)
        self.faults = outcome.fitness
        if outcome.solution is not None:
            self._take(outcome.solution)

    def _core(self, origin: np.ndarray | None, best: np.ndarray | None) -> PaletteCore:
        population = self.parameters.population
        return PaletteCore(self.model, self.random, population, origin, best is not None)

    def _take(self, colors: np.ndarray) -> None:
        """`colors` keeps to all but perhaps the capacities."""
        model = self.model
        if self.origin is None:
            self._set_origin(colors)
        if (total := model.total(colors)) < self.total and model.is_valid(colors):
            if self.best is None:
                self.portfolio.dismiss_searches()
            self.best, self.total = colors, total
            self.portfolio.effort.new_goal()

    def _set_origin(self, colors: np.ndarray) -> None:
        self.origin = colors
        self.portfolio.dismiss_searches()

    def _prove(self) -> None:
        for name in self.portfolio.due_proofs():
            if not self.finished():
                goal = self._goal()._replace(value=self.total - 1)
                self._take_proof(self.portfolio.prove(name, goal))

    def _take_proof(self, outcome: Outcome) -> None:
        if outcome.solution is not None:
            self._take(outcome.solution.astype(np.int64))
        if outcome.bound is not None and outcome.bound.value > self.least:
            self.least = outcome.bound.value
            self.bound = replace(self.model.bound_of(outcome.bound), clique=self.bound.clique)

    # The plain hybrid.

    def _plain_share(self) -> float:
        if self.is_plain_over:
            return 0
        if self.origin is None:
            return 1 if self.model.minimize == "changes" else math.inf
        if self._counts_colors:
            if self.plain is None:
                return math.inf
            return LEADING_SHARE if self.plain.colors_needed >= self.total else BOUND_SHARE
        return 0 if self.model.is_proper else FLAWLESS_SHARE

    def _advance_plain(self) -> None:
        if self.plain is None:
            self.plain = self._make_plain()
        else:
            self.portfolio.effort.record(PLAIN, self.plain.advance(), UNTRIED)
        plain, model = self.plain, self.model
        if self._counts_colors:
            self._take_bound_on_colors(plain)
        elif plain.is_impossible and model.is_proper:
            proof = plain.solver.bound.proof()
            self.least = math.inf
            self.bound = replace(plain.solver.bound, value=math.inf, evidence=proof)
        if plain.colors_needed <= model.size:
            self._take_plain_coloring(plain)
        if self._counts_colors:
            self.is_plain_over = plain.solver.finished() or plain.colors_needed <= self.least
        else:
            self.is_plain_over = plain.colors_needed <= model.size or plain.is_impossible
        if self.is_plain_over and not self.is_explaining():
            self.plain = None

    def _make_plain(self) -> Plain:
        return Plain(self._create_plain, self._task, self.model.size, self._most_colors)

    def _take_bound_on_colors(self, plain: Plain) -> None:
        found = plain.solver.bound
        # The evidence that there is no coloring shrinks, while its value stays.
        self.bound = found if plain.is_impossible else self.bound.raised_to(found)
        self.least = max(self.least, found.value)

    def _take_plain_coloring(self, plain: Plain) -> None:
        model, origin = self.model, self.origin
        known = math.inf if origin is None else len(np.unique(origin))
        if self._counts_colors and plain.colors_needed >= known:
            return
        colors = plain.coloring()
        if model.has_capacities or model.minimize == "changes":
            colors = matched(model, colors)
        if self._counts_colors:
            self._set_origin(colors)
        self._take(colors)

    def is_explaining(self) -> bool:
        plain = self.plain
        return plain is not None and self.model.is_proper and plain.solver.is_explaining()

    # What the engine asks.

    def make_room(self, saved: Saved) -> None:
        self.plain = None if saved["plain"] is None else self._make_plain()
        self.portfolio.dismiss_searches()
        if saved["portfolio"]["searches"] is not None:
            self.portfolio.search_on(self._core(saved["origin"], saved["best"]))

    def finished(self) -> bool:
        most = min(self._most_colors, self.graph.num_vertices) if self._counts_colors else math.inf
        return self.total <= self.least or self.least > most

    def welcome(self, solutions: Tensor) -> None:
        self._take(min(solutions.cpu().numpy().astype(np.int64), key=self.model.total))

    def best_value(self) -> float | None:
        return None if self.best is None else self.model.cost_of(int(self.total))

    def best_solution(self) -> Tensor:
        assert self.best is not None
        return torch.from_numpy(self.best)

    def fitness(self) -> Tensor:
        """Each walker's present total, or its uncolored vertices while it packs."""
        if self.origin is None and self.plain is not None:
            return self.plain.solver.fitness()
        return torch.from_numpy(self.faults)

    def closest(self) -> dict[str, int]:
        if self.origin is None and self.plain is not None:
            return self.plain.solver.closest()
        misses = {} if self.best is None else {"colors": int(self.total)}
        for search in self.portfolio.made_searches():
            assert isinstance(search, PaletteSearch)
            misses |= search.misses()
        if "overload" in misses:
            units = self.model.loads.sum() / self.problem.measures.loads.sum()
            misses["overload"] = math.ceil(round(misses["overload"] / units, 6))
        return misses

    def diagnostics(self) -> dict[str, float]:
        return self.portfolio.effort.curves()

    def statistics(self) -> dict[str, float | None]:
        return super().statistics() | {f"work_{PLAIN}": 0.0} | self.portfolio.effort.statistics()


def _scattered(model: CostModel) -> np.ndarray:
    """The warm start where that is permitted, and elsewhere the colors in turn."""
    vertices = np.arange(model.graph.num_vertices)
    colors = vertices % model.size
    if model.start is not None:
        colors = np.where(model.start >= 0, model.start, colors)
    return np.where(model.permitted[vertices, colors], colors, model.permitted.argmax(axis=1))


def _check_memory(task: Task, size: int, population: int) -> None:
    """The model's tables and the walkers' have a cell for each vertex or color, and each color."""
    vertices = task.graph.num_vertices
    needed = (size + 16) * (vertices * (18 + 8 * population) + 48 * size)
    if needed > 2 * task.spare_memory:  # which is half of what is free
        raise InputError(
            f"the tables of costs for {vertices:,} vertices and {size:,} colors need "
            f"{needed / 2**30:,.1f} GiB of memory, and {task.spare_memory / 2**29:,.1f} GiB are "
            "free; use fewer colors" + (" or solver.population=2" if population > 2 else "")
        )
