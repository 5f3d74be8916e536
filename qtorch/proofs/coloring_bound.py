"""A clique has at most one vertex of each color, so a good coloring bounds it."""

import math

import numpy as np

from qtorch.kernels.clique.clash_cover import color_in_order
from qtorch.kernels.device_graph import pack_rows
from qtorch.member import Goal, Member, Outcome
from qtorch.problems import Bound
from qtorch.problems.bounds import heaviest_of_each
from qtorch.problems.evidence import evidence
from qtorch.proofs.clique_instance import CliqueInstance

# It needs a bit for each pair of vertices, and cannot be interrupted while it sets them.
MOST_VERTICES = 4096
# After this many rounds with no gain, it keeps its share only if it is this near to a proof.
PATIENCE, NEAR, LEAST_EAGERNESS = 60, 1.1, 0.05


class ColoringBound(Member[CliqueInstance]):
    """Colors greedily again and again, class by class in a new order (Culberson's iterated greedy).

    No vertex then moves to a later class. The heavier classes go first, so `weight`, the sum of
    each class's heaviest weight, never rises.
    """

    SAVED = ("colors", "weight", "rounds", "last_gain", "is_near")
    # The colors that each vertex gets. It is colored as that many copies, which never share one.
    FOLDS = 1

    def __init__(self, instance: CliqueInstance) -> None:
        clashes = instance.graph.matrix() if instance.complement else ~instance.graph.matrix()
        np.fill_diagonal(clashes, False)
        self._clashes = pack_rows(np.tile(clashes, (self.FOLDS, self.FOLDS)))
        self._weights = np.tile(instance.weights, self.FOLDS)
        self._is_weighted = len(np.unique(self._weights)) > 1
        degrees = np.tile(instance.graph.degrees, self.FOLDS)
        order = np.lexsort((degrees if instance.complement else -degrees, -self._weights))
        self.colors = color_in_order(self._clashes, order)
        self.weight, self.rounds, self.last_gain, self.is_near = self._weigh(), 0, 0, False

    @classmethod
    def fits(cls, instance: CliqueInstance) -> bool:
        return 0 < instance.graph.num_vertices * cls.FOLDS <= MOST_VERTICES

    @classmethod
    def overhead(cls, instance: CliqueInstance) -> float:
        return instance.graph.num_edges

    def eagerness(self, stalled: float) -> float:
        return 1 if self.is_near or self.rounds - self.last_gain < PATIENCE else LEAST_EAGERNESS

    def advance(self, goal: Goal, work: float) -> Outcome:
        size, classes = len(self.colors), int(self.colors.max()) + 1
        round_work = 20_000 + size * (25 + classes / 2 + 40 * self._is_weighted)
        count, random = int(work / round_work) + 1, np.random.default_rng(self.rounds)
        for _ in range(count):
            self.colors = color_in_order(self._clashes, self._next_order(random))
            self.rounds += 1
        if (weight := self._weigh()) < self.weight:
            self.weight, self.last_gain = weight, self.rounds
        self.is_near = weight <= NEAR * goal.value
        if weight >= goal.bound:
            return Outcome(work=count * round_work)
        colors = self.colors.reshape(self.FOLDS, -1)
        entries = dict(zip(("colors", "second_colors"), colors, strict=False))
        proof = evidence("coloring", np.arange(colors.shape[1]), **entries)
        return Outcome(work=count * round_work, bound=Bound(weight, evidence=proof))

    def _next_order(self, random: np.random.Generator) -> np.ndarray:
        """The classes in reverse, the largest first, or at random, by turns."""
        sizes = np.bincount(self.colors)
        noise = random.random(len(sizes))
        keys = [(-np.arange(len(sizes)), noise - sizes, noise)[self.rounds % 3]]
        if self._is_weighted:
            keys.append(np.zeros(len(sizes)))
            np.minimum.at(keys[1], self.colors, -self._weights)
        ranks = np.lexsort(keys).argsort().astype(np.int16)  # NumPy sorts these by radix
        return ranks[self.colors].argsort(kind="stable")

    def _weigh(self) -> float:
        return math.fsum(self._weights[heaviest_of_each(self.colors, self._weights)].tolist())


class DoubleColoringBound(ColoringBound):
    """With two colors to each vertex, a clique's size is at most half the number of colors.

    That is a step toward the fractional chromatic number, and exact for odd cycles.
    """

    FOLDS = 2

    @classmethod
    def fits(cls, instance: CliqueInstance) -> bool:
        return super().fits(instance) and bool((instance.weights == 1).all())

    def _weigh(self) -> float:
        return super()._weigh() // 2
