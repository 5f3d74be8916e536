"""That the vertices do not fit into the capacities, by a SAT solver that learns of them as it goes.

Two vertices that are too heavy for any one color count as neighbors. The formula grows outward from
a clique. Whenever a model overloads a color, clauses forbid that set of vertices, and its like.
"""

import math

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.member import Goal, Outcome
from qtorch.problems import Bound
from qtorch.problems.bounds import QUICK_BUDGET, large_clique
from qtorch.problems.cost_model import CostModel
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.order import most_joined_first
from qtorch.proofs.coloring.sat_solver import ADDING, SatSolver
from qtorch.proofs.stepwise import IDLE, Steps, Stepwise

MOST_VERTICES, MOST_CLAUSES = 3000, 1_000_000
# The formula starts with this many vertices beside the clique, and grows by this factor.
FIRST_VERTICES, GROWTH = 10, 1.15
LONGEST_CALL = 3e7
# Its eagerness once it could only show that the best coloring has the fewest colors.
LATE_EAGERNESS = 0.1


class Covers(Stepwise[CostModel]):
    """It asks whether any coloring is valid, or one with a color less than the best."""

    goal = Goal(math.inf, np.empty(0), 0)

    @classmethod
    def fits(cls, model: CostModel) -> bool:
        is_small = model.graph.num_vertices <= MOST_VERTICES
        return is_small and model.has_capacities and model.is_complete and model.is_proper

    @classmethod
    def overhead(cls, model: CostModel) -> float:
        return 2e7 + 10 * model.graph.num_vertices**2

    def eagerness(self, stalled: float) -> float:
        return LATE_EAGERNESS if len(self.goal.best) else 1

    def steps(self) -> Steps[None]:
        model = self.instance
        while (count := self._wanted()) is not None:
            columns = np.sort(np.argsort(-model.capacities, kind="stable")[:count])
            attempt = self._decide(columns)
            while self._wanted() == count:
                yield next(attempt, IDLE)

    def _wanted(self) -> int | None:
        """Without lists, the largest colors are as good as any others."""
        model = self.instance
        if not len(self.goal.best):
            return model.size
        return int(self.goal.value) if model.load_term == "used" and model.permitted.all() else None

    def _decide(self, columns: np.ndarray) -> Steps[None]:
        size = self.instance.graph.num_vertices
        formula = _Formula(self.instance, columns)
        yield QUICK_BUDGET + 20 * size**2
        wanted, spent = len(formula.clique) + FIRST_VERTICES, 0.0
        while formula.solver.clauses < MOST_CLAUSES:
            if len(formula.vertices) < min(wanted, size):
                yield formula.add_vertex()
                continue
            verdict, work = formula.solver.solve(min(1e6 + spent / 4, LONGEST_CALL))
            spent += work
            if verdict is False:
                self.found = Outcome(work=0, bound=self._bound(len(columns)))
            elif verdict:
                before, colors = formula.solver.clauses, formula.colors()
                formula.forbid_overloads(colors)
                work += 1e6 + ADDING * (formula.solver.clauses - before)
                if formula.solver.clauses == before and wanted >= size:
                    self.found = Outcome(work=0, solution=columns[colors])
                elif formula.solver.clauses == before:
                    wanted = math.ceil(GROWTH * wanted)
            is_over = self.found is not None
            yield work
            if is_over:
                return

    def _bound(self, count: int) -> Bound:
        if count < self.instance.size:
            return Bound(count + 1, evidence=evidence("packing", colors=count))
        return Bound(math.inf, evidence=evidence("packing", colors=self.instance.too_many - 1))


class _Formula:
    """For the palette's `columns`. `_variables` is int64 [vertices, columns], or 0 while out."""

    def __init__(self, model: CostModel, columns: np.ndarray) -> None:
        self._loads, self._capacities = model.loads, model.capacities[columns]
        self._permitted = model.permitted[:, columns] & (model.loads[:, None] <= self._capacities)
        self._apart = model.graph.matrix() | (
            model.loads[:, None] > self._capacities.max() - model.loads
        )
        graph = Adjacency.from_matrix(self._apart)
        self.clique = large_clique(graph).tolist()
        if self._permitted.all() and not np.ptp(self._capacities):  # then the colors are alike
            for color, vertex in enumerate(self.clique):
                self._permitted[vertex] = np.arange(len(columns)) == color
        self._order = most_joined_first(graph, self.clique, {})
        self._variables = np.zeros(self._permitted.shape, dtype=np.int64)
        self.solver, self.vertices = SatSolver(), list[int]()

    def add_vertex(self) -> float:
        """Returns the work."""
        vertex, before = next(self._order), self.solver.clauses
        theirs = self._variables[self._apart[vertex]]
        is_taken = ((theirs > 0) & (np.count_nonzero(theirs, axis=1) == 1)[:, None]).any(axis=0)
        colors = np.flatnonzero(self._permitted[vertex] & ~is_taken)
        own = self._variables[vertex, colors] = self.solver.new_variables(len(colors))
        self.solver.add([own.tolist()])
        rows, places = theirs[:, colors].nonzero()
        self.solver.add((-np.stack([theirs[rows, colors[places]], own[places]], axis=1)).tolist())
        self.vertices.append(vertex)
        return 1e5 + 5 * theirs.size + ADDING * (self.solver.clauses - before)

    def colors(self) -> np.ndarray:
        """int64 [vertices], by the solver's model; -1 for a vertex that is out."""
        is_true = self.solver.model()[self._variables]
        return np.where(is_true.any(axis=1), is_true.argmax(axis=1), -1)

    def forbid_overloads(self, colors: np.ndarray) -> None:
        """Of an overloaded class, the heaviest that fit bar all that are too heavy to join them."""
        loads = self._loads
        for color, capacity in enumerate(self._capacities.tolist()):
            members = np.flatnonzero(colors == color)
            if loads[members].sum() <= capacity:
                continue
            members = members[np.argsort(-loads[members], kind="stable")]
            members = members[: np.searchsorted(np.cumsum(loads[members]), capacity, "right")]
            is_other = ~self._apart[members].any(axis=0)
            is_other[members] = False
            for column in np.flatnonzero(self._variables[members].all(axis=0)).tolist():
                room, variables = (
                    self._capacities[column] - loads[members].sum(),
                    self._variables[:, column],
                )
                together = (-variables[members]).tolist()
                barred = variables[is_other & (loads > room) & (variables > 0)].tolist()
                self.solver.add([*together, -each] for each in barred)
