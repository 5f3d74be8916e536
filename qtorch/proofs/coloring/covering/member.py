"""The stages of the covering proof, from the cheapest on, and how much work each deserves."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.covering.orbits import symmetric_partition
from qtorch.proofs.coloring.covering.search import branch_and_bound, partition
from qtorch.proofs.coloring.covering.sets import IndependentSets
from qtorch.proofs.coloring.covering.symmetry import automorphisms, small_groups
from qtorch.proofs.coloring.covering.weighting import Scale, weigh_generated, weigh_listed
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import IDLE, Result, Steps, Stepwise, within

# Of the whole graph, and of one component of its core.
MOST_VERTICES, MOST_EDGES, MOST_IN_PART = 20_000, 750_000, 1200
BYTES = 2**28
# With an independent set beyond this size, there are too many to search.
MOST_MEMBERS = 32
# The most sets that it lists, and the most that it searches for a cover.
MOST_LISTED, MOST_SEARCHED = 2**17, 2**15
# What a stage gets unless it would end the run. Its share is this much larger if it would.
PATIENCE, EAGERNESS = 2e9, 8
# The work to find a graph's automorphisms, and the most elements of a group that is tried.
SYMMETRY_WORK, MOST_ELEMENTS = 1e8, 16


class Covering(Stepwise[ColoringInstance]):
    """Works on one component of the core after another, for as long as it can raise the bound."""

    CLAIM = 0.02

    def __init__(self, instance: ColoringInstance) -> None:
        super().__init__(instance)
        self._is_eager = False

    @classmethod
    def fits(cls, instance: ColoringInstance) -> bool:
        graph = instance.graph
        is_small = graph.num_vertices <= MOST_VERTICES and graph.num_edges <= MOST_EDGES
        return is_small and instance.memory >= BYTES

    @classmethod
    def overhead(cls, instance: ColoringInstance) -> float:
        return 2e6 + 20 * instance.graph.num_edges

    @classmethod
    def growth(cls, instance: ColoringInstance) -> float:
        return 4.5

    def eagerness(self, stalled: float) -> float:
        return EAGERNESS if self._is_eager else 1

    def steps(self) -> Steps[None]:
        reduction = self.instance.reduced(int(self.goal.bound))
        yield 100 * self.instance.graph.num_edges
        colors = np.full(self.instance.graph.num_vertices, -1)
        for self._part in reduction.components():
            if len(self._part) <= MOST_IN_PART and self._classes().max() >= self.goal.bound:
                cover = yield from self._settle()
                for color, members in enumerate([] if cover is None else cover):
                    colors[self._part[members[members < len(self._part)]]] = color
            yield 20_000
        if colors.max() >= 0:
            for self._part in reduction.components():
                if colors[self._part[0]] < 0:
                    colors[self._part] = self._classes()
            if len(np.unique(colors := reduction.extend(colors))) <= self.goal.value:
                self.found = Outcome(work=0, solution=colors)

    def _classes(self) -> np.ndarray:
        """The best coloring of the part, without gaps."""
        return np.unique(self.goal.best[self._part], return_inverse=True)[1]

    def _table_of_classes(self, sets: IndependentSets) -> np.ndarray:
        classes = self._classes()
        return sets.table_of([np.flatnonzero(classes == each) for each in np.unique(classes)])

    def _settle(self) -> Steps[np.ndarray | None]:
        """Raises the bound until that many sets cover the part, and returns them, or gives up."""
        graph = self.instance.graph.induced(self._part)
        if (even := (yield from self._even_scale(IndependentSets(graph, MOST_MEMBERS)))) is None:
            return None
        sets, self._scale, is_weighed = IndependentSets(graph, even.limit), even, False
        self._report(even)
        if (k := int(self.goal.bound)) * even.limit == sets.size and k <= self._classes().max():
            search = self._paced(_symmetric_cover(graph, sets, even), partial(self._is_last, k))
            if (cover := (yield from within(4 * PATIENCE, search))) is not None:
                return cover
        while True:
            yield 10 * sets.size**2
            if (k := int(self.goal.bound)) > self._classes().max():
                return None
            is_tight = k * even.limit == sets.size
            scale, cover = even if is_tight else self._scale, None
            search = self._paced(self._cover(sets, scale, k, is_tight), partial(self._is_last, k))
            if is_weighed or is_tight:
                cover = yield from within(math.inf if is_weighed else PATIENCE / 2, search)
            if cover is None and not is_weighed:
                yield from self._weigh(sets)
                is_weighed = True
            elif cover is None or len(cover):
                return cover
            else:
                self._report(scale, refuted=k)

    def _even_scale(self, sets: IndependentSets) -> Steps[Scale | None]:
        """Each vertex weighs 1, and the limit is the size of the largest independent set."""
        ones = np.append(np.ones(sets.size, dtype=np.int64), 0)
        table = yield from sets.improved(self._table_of_classes(sets), ones)
        if (known := int(ones[table].sum(axis=1).max())) >= MOST_MEMBERS:
            return None

        def largest() -> int:
            return max(known, int(np.bincount(self.goal.best[self._part]).max()))

        search = sets.heavier(ones, largest)
        _, limit = yield from self._paced(search, lambda: sets.size > self.goal.value * largest())
        return Scale(ones, limit) if limit < MOST_MEMBERS else None

    def _weigh(self, sets: IndependentSets) -> Steps[None]:
        table = yield from sets.listed(self._scale.weights, 0, MOST_LISTED)
        self._is_eager = table is not None  # it is soon done
        if table is None:
            generating = weigh_generated(sets, self._table_of_classes(sets), self._offer)
            yield from within(4 * PATIENCE, generating)
        else:
            yield from weigh_listed(table, sets.size, self._offer)

    def _cover(
        self, sets: IndependentSets, scale: Scale, k: int, is_tight: bool
    ) -> Steps[np.ndarray | None]:
        """A coloring's classes grow to maximal sets, and only heavy ones can be among them.

        If `k` largest sets just hold the vertices, that `is_tight`. None means too many sets.
        """
        table = yield from sets.listed(scale.weights, scale.least_class(k), MOST_SEARCHED)
        if table is None:
            return None
        search = partition if is_tight else branch_and_bound
        return (yield from search(table, sets.size, k))

    def _is_last(self, k: int) -> bool:
        return k == self.goal.value

    def _paced(self, steps: Steps[Result], would_end_run: Callable[[], bool]) -> Steps[Result]:
        """Beyond PATIENCE, `steps` wait until their success would end the run."""
        spent = 0.0
        while True:
            self._is_eager = would_end_run()
            if spent > PATIENCE and not self._is_eager:
                yield IDLE
                continue
            try:
                work = next(steps)
            except StopIteration as end:
                return end.value
            spent += work
            yield work

    def _offer(self, scale: Scale) -> None:
        if scale.fraction > self._scale.fraction:
            self._scale = scale
            self._report(scale)

    def _report(self, scale: Scale, refuted: int = 0) -> None:
        if (colors := max(scale.colors, refuted + 1)) > self.goal.bound:
            weights, searched = scale.weights[:-1], colors > scale.colors
            kept = (weights > 0) | searched
            facts = {"weights": weights[kept], "limit": scale.limit, "searched": searched}
            proof = evidence("covering", self._part[kept], **facts)
            self.found = Outcome(work=0, bound=Bound(colors, evidence=proof))


def _symmetric_cover(
    graph: Adjacency, sets: IndependentSets, even: Scale
) -> Steps[np.ndarray | None]:
    """By largest sets, which just hold the vertices."""
    found = yield from within(SYMMETRY_WORK, automorphisms(graph.matrix()))
    if not (groups := (yield from small_groups(found or [], MOST_ELEMENTS))):
        return None
    table = yield from sets.listed(even.weights, even.limit, MOST_LISTED)
    return None if table is None else (yield from symmetric_partition(table, sets.size, groups))
