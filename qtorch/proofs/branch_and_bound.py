"""A clique is the heaviest once branch and bound has been through all that could outweigh it."""

import numpy as np

from qtorch.kernels.clique.branch_and_bound import ROOT
from qtorch.kernels.clique.exact_search import ExactSearch, heaviest_allowed
from qtorch.member import SHORTEST_SLICE, Goal, Member, Outcome
from qtorch.problems.evidence import evidence
from qtorch.proofs.clique_instance import CliqueInstance
from qtorch.proofs.whole_weights import WholeWeights
from qtorch.state import Saved

# For an independent set, it needs the complement of what the reductions leave.
MOST_COMPLEMENT_VERTICES = 2000
# It settles a sparse graph in a few passes over its edges, so it goes first there.
SPARSE_DENSITY, HEAD_START_PER_EDGE = 0.05, 500
# The plain search has this much work beyond the head start, which spares easy graphs a compilation.
PLAIN_WORK = 1e6
# It gets its plain share when it has this many times as much left to do as the searches have
# stalled for. The share moves with the square of that ratio, between these factors.
REACH, LEAST_EAGERNESS, MOST_EAGERNESS = 60, 0.4, 100


class BranchAndBound(Member[CliqueInstance]):
    """The goal's value must never fall, as what was pruned is not visited again.

    A plain search moves `cursor` for as long as it has `plain_work`, and leaves the other roots to
    `search`. `floor` is in whole weights.
    """

    SAVED = ("cursor", "plain_work", "floor", "search")

    def __init__(self, instance: CliqueInstance) -> None:
        self._graph = graph = instance.ordered
        self._weights = WholeWeights(instance.weights, heaviest_allowed(graph))
        self._is_plain_exact = self._weights.add_up_in_floats(graph.most_later + 1)
        self.cursor, self.floor = graph.new_cursor(), 0
        self.plain_work = self._is_plain_exact * (self.head_start(instance) + PLAIN_WORK)
        self.search: ExactSearch | None = None
        self._work_left: float | None = None

    @classmethod
    def fits(cls, instance: CliqueInstance) -> bool:
        return not instance.complement or instance.graph.num_vertices <= MOST_COMPLEMENT_VERTICES

    @classmethod
    def head_start(cls, instance: CliqueInstance) -> float:
        graph = instance.graph
        is_sparse = 2 * graph.num_edges < SPARSE_DENSITY * graph.num_vertices**2
        leads = is_sparse and not instance.complement
        return SHORTEST_SLICE + leads * HEAD_START_PER_EDGE * graph.num_edges

    def eagerness(self, stalled: float) -> float:
        if self.search is None:
            return 1
        if self._work_left is None:
            self._work_left = self.search.work_left()
        nearness = REACH * stalled / (self._work_left + 1)
        return min(max(nearness**2, LEAST_EAGERNESS), MOST_EAGERNESS)

    def advance(self, goal: Goal, work: float) -> Outcome:
        self.floor = max(self.floor, self._weights.within(goal.value))
        if self.plain_work > 0:
            floor, self.plain_work = self.floor * self._weights.unit, self.plain_work - work
            clique = self._graph.search(self.cursor, float(floor), int(work))
            cliques = [clique] if len(clique) else []
        else:
            self.search, self._work_left = self.search or self._new_search(self.cursor), None
            cliques, work = self.search.advance(self.floor, int(work))
        best = max(cliques, key=self._weights.weigh, default=None)
        if best is not None:
            self.floor = max(self.floor, self._weights.within(self._weights.weigh(best)))
        proof = evidence("branch_and_bound")
        return Outcome(work=work, solution=best, is_exhaustive=self.is_done(), evidence=proof)

    def is_done(self) -> bool:
        if self.search is None:
            return self._graph.is_exhausted(self.cursor)
        return self.search.is_exhausted

    def _new_search(self, cursor: np.ndarray) -> ExactSearch:
        roots = int(cursor[ROOT]) + 1 if self._is_plain_exact else None
        return ExactSearch(self._graph, self._weights.counts, roots)

    def make_room(self, saved: Saved) -> None:
        self.search = None if saved["search"] is None else self._new_search(saved["cursor"])
        self._work_left = None
