"""The least total of a small problem, or that it has no valid coloring, by branch and bound."""

import math

import numpy as np

from qtorch.kernels.palette import enumeration as search
from qtorch.member import Goal, Member, Outcome
from qtorch.problems import Bound
from qtorch.problems.cost_model import CostModel
from qtorch.problems.evidence import evidence

# Beyond so many pairs of a vertex and a color, it would never end.
MOST_CHOICES = 20_000
_LOAD_TERMS = {"none": search.NO_TERM, "squares": search.SQUARES, "used": search.USED}


class Enumeration(Member[CostModel]):
    """It has ruled out all totals below `ceiling` in the part of the tree that it has seen."""

    SAVED = ("tree", "depth", "ceiling", "is_over")
    CLAIM = 0.5

    def __init__(self, model: CostModel) -> None:
        self.model, self._terms = model, _terms(model)
        vertices, size = model.graph.num_vertices, model.size
        self.tree = {
            "costs": np.array(model.vertex_costs),
            "bans": (~model.permitted).astype(np.int32),
            "colors": np.full(vertices, -1),
            "filled": np.zeros(size, dtype=np.int64),
            "members": np.zeros(size, dtype=np.int64),
            "frames": np.zeros((vertices + 1, 4), dtype=np.int64),
            "branches": np.zeros((vertices + 1, size), dtype=np.int64),
        }
        self.tree["frames"][0, search.NEXT] = -1
        self.depth, self.ceiling, self.is_over = 0, search.ENDLESS, False

    @classmethod
    def fits(cls, model: CostModel) -> bool:
        return model.is_complete and model.graph.num_vertices * model.size <= MOST_CHOICES

    @classmethod
    def head_start(cls, model: CostModel) -> float:
        return 2e7 if model.graph.num_vertices <= 32 and model.minimize != "changes" else 0

    def eagerness(self, stalled: float) -> float:
        """Next to none once it is plain that the tree has no end."""
        return 1 if self._share_seen() > 1e-4 else 0.01

    def _share_seen(self) -> float:
        seen, part = 0.0, 1.0
        for frame in self.tree["frames"][: self.depth].tolist():
            part /= frame[search.COUNT]
            seen += part * (frame[search.NEXT] - 1)
        return seen

    def is_done(self) -> bool:
        return self.is_over

    def advance(self, goal: Goal, work: float) -> Outcome:
        if goal.value < self.ceiling:
            self.ceiling = int(goal.value) + 1
        tree, left, found = search.Tree(**self.tree), int(work), None
        while True:
            state, self.depth, left = search.enumerate_slice(
                self._terms, tree, self.depth, self.ceiling, left
            )
            if state != search.FOUND:
                break
            found, self.ceiling = tree.colors.copy(), int(tree.frames[-1, search.TOTAL])
        self.is_over = state == search.EXHAUSTED
        bound = self._bound() if self.is_over else None
        return Outcome(work=max(work - left, 1), solution=found, bound=bound)

    def _bound(self) -> Bound:
        if self.ceiling == search.ENDLESS:
            colors = self.model.too_many - 1
            return Bound(math.inf, evidence=evidence("packing", colors=colors))
        if self.model.load_term == "used":
            return Bound(self.ceiling, evidence=evidence("packing", colors=self.ceiling - 1))
        return Bound(self.ceiling, evidence=evidence("least_cost"))


def _terms(model: CostModel) -> search.Terms:
    graph = model.graph
    pull = np.bincount(graph.edges.T.ravel(), np.tile(model.edge_weights, 2), graph.num_vertices)
    matters = model.has_capacities or model.load_term == "squares"
    return search.Terms(
        offsets=graph.offsets,
        neighbors=graph.neighbors,
        arc_weights=model.arc_weights(),
        pair_costs=np.ascontiguousarray(model.pair_costs, dtype=np.int64),
        loads=np.array(model.loads),
        capacities=np.array(model.capacities),
        twins=_twins(model),
        order=np.lexsort((-graph.degrees, -model.loads * matters, -pull)),
        is_proper=model.is_proper,
        load_term=_LOAD_TERMS[model.load_term],
    )


def _twins(model: CostModel) -> np.ndarray:
    """For each color, the last one before it that differs in nothing."""
    twins, last = np.full(model.size, -1), dict[object, int]()
    for color in range(model.size * (model.minimize != "proximity")):
        columns = (table[:, color].tobytes() for table in (model.permitted, model.vertex_costs))
        kind = (int(model.capacities[color]), *columns)
        twins[color], last[kind] = last.get(kind, -1), color
    return twins
