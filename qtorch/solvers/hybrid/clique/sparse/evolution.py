"""Rounds of annealing, each followed by a new search of where the population disagrees."""

import math

import numpy as np

from qtorch.kernels import RandomStream
from qtorch.kernels.clique.sparse.layout import Layout
from qtorch.solvers.hybrid.clique.core import SearchParameters
from qtorch.solvers.hybrid.clique.sparse.annealing import Annealing
from qtorch.solvers.hybrid.clique.sparse.reducer import Reducer
from qtorch.state import Saved

# An individual's work in the first round, for each vertex and arc. It grows from round to round:
# slowly while the reductions settle most of the dispute, as many short rounds then gain the most.
FIRST_LENGTH, SLOW_GROWTH, FAST_GROWTH, MOSTLY_SETTLED = 60, 1.1, 1.4, 0.05
# A Q-bit turns this share of the way to the population's vote, and is sure within MARGIN of a pole.
TURN, MARGIN = 0.5, 0.12


class Evolution:
    """`best` is bool [vertices], and `angles`, float32 [vertices], are a Q-bit for each vertex.

    Between two rounds, `dispute` reduces what the `fixed` members leave open, and `second` anneals
    what is left of that.
    """

    SAVED = ("best", "angles", "rounds", "length", "first", "fixed", "dispute", "second")

    def __init__(
        self, layout: Layout, weights: np.ndarray, parameters: SearchParameters, best: np.ndarray
    ) -> None:
        self._layout, self._weights, self._parameters = layout, weights, parameters
        self.best, self.fixed = best, best
        self.angles = np.full(layout.size, math.pi / 4, dtype=np.float32)
        self.rounds, self.length = 0, FIRST_LENGTH * float(layout.size + len(layout.neighbors))
        self.first = Annealing(layout, weights, parameters.population)
        self.dispute: Reducer | None = None
        self.second: Annealing | None = None

    def advance(self, work: float, random: RandomStream) -> tuple[float, bool]:
        """Each individual gets `work`. Returns that of all, and whether `best` may have changed."""
        if self.dispute is None:
            return self._anneal(work, random)
        if not self.dispute.is_done():
            return self.dispute.advance(work), False
        return self._settle(self.dispute, work, random)

    def _anneal(self, work: float, random: RandomStream) -> tuple[float, bool]:
        if self.first.is_done():
            self.first.start(self.best, self.length, random)
        spent = self.first.advance(work, random)
        if self.first.is_done():
            sets = self.first.sets()
            voters = np.vstack([sets, self.best]) if self.rounds else sets
            for members in sets:
                self.keep_gains(members)
            self._open_dispute(voters)
        return spent, self.first.is_done()

    def _open_dispute(self, voters: np.ndarray) -> None:
        votes = np.arcsin(np.sqrt(voters.mean(axis=0, dtype=np.float32)))
        remembers = self.rounds and self._parameters.qbits
        self.angles += (TURN if remembers else 1) * (votes - self.angles)
        self.fixed = self.best & voters.all(axis=0) & (self.angles > math.pi / 2 - MARGIN)
        is_open = ~self.fixed & (self._layout.weigh_neighbors(self.fixed) == 0)
        is_open &= voters.any(axis=0) | (self.angles > MARGIN)
        layout, names = self._layout.part(is_open)
        self.dispute = Reducer(layout, self._weights, names)

    def _settle(self, dispute: Reducer, work: float, random: RandomStream) -> tuple[float, bool]:
        left = dispute.layout
        share, spent, members = left.size / self._layout.size, 0.0, np.zeros(left.size, dtype=bool)
        if left.size:
            if self.second is None:
                self.second = Annealing(left, dispute.weights, self._parameters.population)
                self.second.start(members, share * self.length, random)
            spent = self.second.advance(work, random)
            if not self.second.is_done():
                return spent, False
        for each in self.second.sets() if self.second else [members]:
            self.keep_gains(self.fixed | dispute.lift(each))
        self.length *= SLOW_GROWTH if share < MOSTLY_SETTLED else FAST_GROWTH
        self.rounds, self.dispute, self.second = self.rounds + 1, None, None
        return spent, True

    def keep_gains(self, other: np.ndarray) -> None:
        """Takes over each connected part of the difference in which `other` is no lighter."""
        parts, vertices = self._layout.part(self.best ^ other)
        changes = np.where(other[vertices], 1.0, -1.0) * self._weights[vertices]
        gains = np.add.reduceat(changes, parts.firsts[:-1])
        self.best = self.best.copy()
        self.best[vertices] ^= parts.spread(gains >= 0)

    def make_room(self, saved: Saved) -> None:
        self.dispute = saved["dispute"] and Reducer.of_nothing(self._weights)
        self.second = None
        if saved["second"]:
            left = Layout(**saved["dispute"]["arrays"]), saved["dispute"]["weights"]
            self.second = Annealing(*left, self._parameters.population)
