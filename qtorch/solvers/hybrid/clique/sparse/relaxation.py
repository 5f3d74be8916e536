"""The linear program of independent sets, a pass over the edges at a time."""

import numpy as np

from qtorch.kernels.clique.sparse import flow
from qtorch.kernels.clique.sparse.layout import Layout
from qtorch.kernels.toolkit.arcs import twin_arcs
from qtorch.problems.evidence import Evidence, evidence
from qtorch.problems.problem import MOST_LISTED_VERTICES
from qtorch.proofs.whole_weights import WholeWeights

WORK_PER_VISIT = 6
# The flow is found again for evidence, in one piece, if that takes no more than this.
MOST_EVIDENCE_WORK = 3e8


class Relaxation:
    """`weights` is int64 [vertices]."""

    SAVED = ("amounts", "unsent", "room", "passes")

    def __init__(self, layout: Layout, weights: np.ndarray) -> None:
        lists = layout.offsets, layout.neighbors
        self._layout, self._network = layout, flow.network(*lists, twin_arcs(*lists))
        self.amounts = np.zeros(len(layout.neighbors), dtype=np.int64)
        self.unsent, self.room, self.passes = weights.copy(), weights.copy(), 0
        self._visits = 2 * (layout.size + len(layout.neighbors))
        self.work_of_a_pass = 2 * WORK_PER_VISIT * self._visits
        flow.send_greedily(self._network, self._flow())

    def _flow(self) -> flow.Flow:
        return flow.Flow(self.amounts, self.unsent, self.room)

    def advance(self) -> bool:
        """Whether it is solved."""
        self.passes += 1
        return flow.push(self._network, self._flow(), self._visits)

    def settled(self) -> tuple[np.ndarray, np.ndarray]:
        """bool [vertices] each, once solved: those that a heaviest set has, and those left open.

        Halves are optimal on the open ones. So the sides of a bipartite component weigh the same
        there, and either will do.
        """
        layout = self._layout
        dropped, taken = (self._network.labels < flow.CUT_OFF).T
        halves, has_sides = ~(taken | dropped), layout.spread(layout.is_bipartite)
        return taken | (halves & has_sides & layout.is_odd), halves & ~has_sides


def matching_evidence(layout: Layout, names: np.ndarray, weights: WholeWeights) -> Evidence | None:
    """For the optimum of a bipartite graph, if it is small enough and its amounts are floats."""
    is_listed = layout.size <= MOST_LISTED_VERTICES and weights.add_up_in_floats(1)
    if not (is_listed and layout.is_bipartite.all()):
        return None
    relaxation = Relaxation(layout, weights.counts[names])
    while not relaxation.advance():
        if relaxation.passes * relaxation.work_of_a_pass > MOST_EVIDENCE_WORK:
            return None
    tails = np.repeat(np.arange(layout.size), np.diff(layout.offsets))
    arcs = np.flatnonzero((relaxation.amounts > 0) & layout.is_odd[tails])
    ends = names[np.stack([tails[arcs], layout.neighbors[arcs]], axis=1).ravel()]
    return evidence("matching", ends, amounts=relaxation.amounts[arcs] * float(weights.unit))
