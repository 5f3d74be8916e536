"""Shrinks an independent set problem without losing its optimum, a slice of work at a time."""

import numpy as np

from qtorch.kernels.clique.sparse import components, shrinking
from qtorch.kernels.clique.sparse.layout import Layout, lay_out
from qtorch.kernels.clique.sparse.rules import ALL_RULES, apply_rules
from qtorch.kernels.clique.sparse.shrinking import Shrinking
from qtorch.kernels.clique.sparse.struction import scratch
from qtorch.kernels.clique.sparse.trail import records_of_taken, unwind
from qtorch.solvers.hybrid.clique.sparse.estimates import cover_bound, total
from qtorch.solvers.hybrid.clique.sparse.relaxation import Relaxation
from qtorch.state import Saved

WORK_PER_VISIT, WORK_PER_NODE, WORK_PER_COMPONENT, LAYOUT_WORK_PER_ARC = 5, 400, 15_000, 20
# The edges that a struction may add for each vertex that it saves. Each round of the rules allows
# FASTER times as many, if the last left less than WORTH_MORE of the vertices, or only a FEW.
FIRST_GROWTH, FASTER, MOST_GROWTH, MOST_GROWTH_OF_FEW = 4, 4, 64, 256
WORTH_MORE, FEW = 0.93, 1000
# That round looks at the deferred structions only, unless the last left less than this share.
WORTH_ALL = 0.6
# Unless the linear program is sure to settle most vertices, it is given up after this many passes,
# or when so small a share of the weight is unsent that it would settle hardly any.
MOST_PASSES, LEAST_UNSENT = 40, 0.01
OPEN, TAKEN, DROPPED = range(3)


class Reducer:
    """What is left, the kernel, is `layout` with `weights`, int64 [vertices].

    At any time `lift` turns a set of the kernel into one of the first graph. That adds the same
    weight to every set, and a heaviest one stays a heaviest one. `todo` lists the stages to come,
    and `rules`, `flow` or `fates` is the state of the one under way.
    """

    SAVED = (
        *("arrays", "weights", "names", "named", "trail", "surplus"),
        *("todo", "growth", "rules", "flow", "fates", "cursor"),
    )

    def __init__(self, layout: Layout, weights: np.ndarray, names: np.ndarray) -> None:
        """The first graph has `weights`. `layout` is that of its vertices `names`."""
        self.arrays, self.weights, self.names = layout._asdict(), weights[names], names
        self.named = self._size = len(weights)
        self.trail = np.empty(0, dtype=np.int32)
        # No set of the kernel outweighs the other vertices by more than this, if it is known.
        self.surplus: int | None = None
        # The rules could give a bipartite graph an odd cycle, so there they wait.
        self.todo = ["flow"] * self._is_mostly_bipartite() + ["rules", "flow", "components"]
        self.growth, self.cursor = FIRST_GROWTH, 0
        self.rules: dict[str, np.ndarray] | None = None
        self.flow: Relaxation | None = None
        self.fates: np.ndarray | None = None

    @property
    def layout(self) -> Layout:
        return Layout(**self.arrays)

    def is_done(self) -> bool:
        return not (self.todo and len(self.weights))

    def advance(self, work: float) -> float:
        """Returns the work that it took, which a pass over the edges may push beyond `work`."""
        stages = {"rules": self._apply_rules, "flow": self._relax, "components": self._solve_small}
        spent = 0.0
        while spent < work and not self.is_done():
            spent += stages[self.todo[0]](work - spent)
        return spent

    def lift(self, members: np.ndarray) -> np.ndarray:
        """bool [vertices of the first graph], from bool [vertices of the kernel]."""
        named = np.zeros(self.named, dtype=bool)
        named[self.names] = members
        unwind(self.trail, named)
        return named[: self._size]

    def ceiling(self) -> int:
        """No set of the kernel weighs more."""
        most = cover_bound(self.layout.offsets, self.layout.neighbors, self.weights)
        if self.surplus is None:
            return most
        return min(most, (total(self.weights) + self.surplus) // 2)

    def _is_mostly_bipartite(self) -> bool:
        layout = self.layout
        return bool(2 * np.diff(layout.firsts)[layout.is_bipartite].sum() > layout.size)

    def _apply_rules(self, work: float) -> float:
        size = len(self.weights)
        graph = Shrinking(**self.rules) if self.rules else self._queue(np.ones(size, dtype=bool))
        counters = graph.counters
        if counters[shrinking.WAITING] and not counters[shrinking.IS_FULL]:
            apply_rules(graph, ALL_RULES, self.growth, int(work / WORK_PER_VISIT) + 1, scratch())
            return WORK_PER_VISIT * float(counters[shrinking.VISITS])
        deferred, left = self._take_over(graph), len(self.weights)
        most = MOST_GROWTH_OF_FEW if left <= FEW else MOST_GROWTH * (left < WORTH_MORE * size)
        if counters[shrinking.IS_FULL] and left < size:
            pass  # the same round again, with new room
        elif self.growth < most:
            self.growth *= FASTER
            self._queue(deferred | (left <= max(FEW, WORTH_ALL * size)))
        else:
            del self.todo[0]
        return LAYOUT_WORK_PER_ARC * (size + len(self.layout.neighbors))

    def _queue(self, vertices: np.ndarray) -> Shrinking:
        graph = shrinking.shrinking(self.layout, self.weights, self.names, self.named, vertices)
        self.rules = graph._asdict()
        return graph

    def _take_over(self, graph: Shrinking) -> np.ndarray:
        """Makes it the kernel. Returns bool [vertices]: those with a deferred struction."""
        self.rules, counters = None, graph.counters
        table = graph.table[: counters[shrinking.VERTICES]]
        kept = table[:, shrinking.DEGREE] != shrinking.GONE
        if kept.all():  # every rule removes a vertex
            return table[:, shrinking.DEFERRED] > 0
        starts = table[:, shrinking.START].astype(np.int64)
        layout, order = lay_out(starts, starts + table[:, shrinking.LENGTH], graph.pool, kept)
        self.arrays, self.weights = layout._asdict(), graph.weights[order]
        self.names, self.named = table[order, shrinking.NAME], int(counters[shrinking.NAMES])
        self.trail = np.append(self.trail, graph.trail[: counters[shrinking.TRAIL_END]])
        return table[order, shrinking.DEFERRED] > 0

    def _relax(self, work: float) -> float:
        flow = self.flow = self.flow or Relaxation(self.layout, self.weights)
        is_solved, size, unsent = flow.advance(), len(self.weights), total(flow.unsent)
        is_futile = flow.passes >= MOST_PASSES or unsent < LEAST_UNSENT * total(self.weights)
        if is_solved or (is_futile and size > FEW and not self._is_mostly_bipartite()):
            if is_solved:
                self._settle(*flow.settled())
            del self.todo[0]
            if len(self.weights) < WORTH_MORE * size and "rules" not in self.todo:
                self.todo[:0], self.growth = ["rules", "flow"], FIRST_GROWTH
            self.flow = None
            self.surplus = None if "rules" in self.todo else 0 if is_solved else unsent
        return flow.work_of_a_pass

    def _solve_small(self, work: float) -> float:
        layout, spent = self.layout, 0.0
        fates = self.fates = np.zeros(layout.size, np.int8) if self.fates is None else self.fates
        space = np.zeros((components.ROWS, components.MOST_VERTICES + 1), dtype=np.int64)
        small = np.flatnonzero(np.diff(layout.firsts) <= components.MOST_VERTICES)
        while self.cursor < len(small):
            if spent >= work:
                return spent
            first, end = layout.firsts[small[self.cursor] :][:2].tolist()
            weights, mask, nodes = self.weights[first:end], 0, 0
            if sum(weights.tolist()) < 2**63:
                mask, nodes = components.solve_small(*layout[:2], weights, first, space)
            if mask:
                fates[first:end] = np.where(mask >> np.arange(end - first) & 1, TAKEN, DROPPED)
            self.cursor, spent = self.cursor + 1, spent + WORK_PER_COMPONENT + WORK_PER_NODE * nodes
        self._settle(fates == TAKEN, fates == OPEN)
        self.fates = None
        del self.todo[0]
        return spent

    def _settle(self, taken: np.ndarray, kept: np.ndarray) -> None:
        if not kept.all():
            self.trail = np.append(self.trail, records_of_taken(self.names[taken]))
            layout, order = self.layout.part(kept)
            self.arrays = layout._asdict()
            self.weights, self.names = self.weights[order], self.names[order]

    @classmethod
    def of_nothing(cls, weights: np.ndarray) -> "Reducer":
        """It has no vertices, and can take the saved state of any with these `weights`."""
        nothing, no_lists = np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int32)
        layout, names = lay_out(nothing, nothing, no_lists, nothing > 0)
        return cls(layout, weights, names)

    def make_room(self, saved: Saved) -> None:
        self.rules = None if saved["rules"] is None else {}
        self.flow = saved["flow"] and Relaxation(Layout(**saved["arrays"]), saved["weights"])
