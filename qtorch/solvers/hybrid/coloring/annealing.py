"""Annealing of proper partial colorings, alone or in a ring of replicas, that steers itself.

The right temperature and field differ from graph to graph, and a few percent decide. So a schedule
names what they should bring about, and feedback finds them. Epochs double in length.
"""

from typing import ClassVar

import numpy as np

from qtorch.kernels.coloring.annealing import NOISE_BITS, agreement, anneal
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import UNCOLORED, ColoringSearch

# Weights and temperatures are in units of the mean weight, which the kernel counts as this.
UNIT = 1024
LIGHTEST, HEAVIEST = 1 / 16, 8
TEMPERATURES, COUPLINGS = (0.02, 1.0), (0.01, 1.2)
# Steps of each replica in the first epoch, for each vertex.
FIRST_EPOCH = 500
# For each step: how a vertex's weight grows while it is uncolored, and returns to its degree.
LEARNING, FORGETTING = 5e-7, 2.5e-9
# Feedback changes a setting by a factor of e within this many steps, or a short epoch's tenth.
TEMPERATURE_LAG, COUPLING_LAG = 7e6, 3e6
_NOISE = -np.log((np.arange(2**NOISE_BITS) + 0.5) / 2**NOISE_BITS)


class Annealing(ColoringSearch):
    """`colors` is int32 [population, REPLICAS, vertices]: each individual is a ring."""

    SAVED = (*ColoringSearch.SAVED, "weights", "temperatures", "couplings", "epoch", "age", "pace")
    REPLICAS: ClassVar[int] = 1
    # From an epoch's start to its end: the share of steps that evict more than one vertex.
    RISES: ClassVar[tuple[float, float]] = 0.05, 0.025

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        size, degrees = self.graph.num_vertices, self.graph.adjacency.degrees
        self._degrees = degrees / max(degrees.mean(), 1)
        self.colors = np.full((self.population, self.REPLICAS, size), UNCOLORED, dtype=np.int32)
        self.faults = np.full(self.population, size)
        self.weights = np.tile(self._degrees, (self.population, 1))
        self.temperatures = np.full(self.population, 0.3)
        self.couplings = np.zeros(self.population)
        # The epoch's length and the steps made in it, and the work that a step has lately taken.
        self.epoch, self.age, self.pace = FIRST_EPOCH * self.REPLICAS * size, 0, 200.0

    @classmethod
    def fits(cls, core: ColoringCore) -> bool:
        return core.fits_matrix

    @classmethod
    def delay(cls, core: ColoringCore) -> float:
        return 2e9  # it wins only what takes the others seconds

    @classmethod
    def overhead(cls, core: ColoringCore) -> float:
        return 4 * cls.REPLICAS * _setup_work(core.task.graph.num_vertices)

    def aim(self, k: int, start: np.ndarray) -> None:
        """The replicas keep what they have, since one coloring for all would freeze a ring."""
        self.k = k
        self.colors[self.colors >= k] = UNCOLORED

    def advance(self, goal: Goal, work: float) -> Outcome:
        self.follow(goal)
        size, steps = self.graph.num_vertices, int(work / self.pace) + 1
        waits, tallies = (
            np.zeros(self.weights.shape, np.int64),
            np.empty((len(self.faults), 4), int),
        )
        state, seeds = (self.colors, waits), self.seeds()
        anneal(self.graph.bitsets, self.k, state, self._settings(seeds), steps, seeds, tallies)
        self.faults, made, moves, rises = tallies.T.copy()
        done = float(np.mean(made * (25 + self.k / 8) + moves * (50 + size / 7 + self.k / 2)))
        self.pace = max(done / max(made.mean(), 1), 25)
        self._learn(waits, steps)
        self.steer(steps, (rises + 1) / (made + 1))
        self.age += steps
        if self.age >= self.epoch:
            self.epoch, self.age = 2 * self.epoch, 0
        return self.outcome(done + self.REPLICAS * _setup_work(size))

    def solution_of(self, individual: int) -> np.ndarray:
        ring = self.colors[individual]
        return ring[ring.min(axis=1).argmax()]

    def _settings(self, seeds: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        weights = (self.weights.clip(LIGHTEST, HEAVIEST) * UNIT).astype(np.uint16)
        heat = self.temperatures * UNIT
        # A vertex has as many pairs as its class has members. The coupling is rounded at random.
        pulls = self.couplings * heat * self.k / self.graph.num_vertices + (seeds & 255) / 256
        return weights, pulls.astype(np.int64), (heat[:, None] * _NOISE + 1).astype(np.int32)

    def _learn(self, waits: np.ndarray, steps: int) -> None:
        self.weights *= 1 + LEARNING * waits
        self.weights += FORGETTING * steps * (self._degrees - self.weights)
        self.weights /= self.weights.mean(axis=1, keepdims=True).clip(min=LIGHTEST)

    def steer(self, steps: int, rises: np.ndarray) -> None:
        """`rises` is float64 [population]: the share of `steps` that evicted several vertices."""
        error = np.log(self.scheduled(self.RISES) / rises).clip(-2, 2)
        factor = np.exp(error * self.response(steps, TEMPERATURE_LAG))
        self.temperatures = (self.temperatures * factor).clip(*TEMPERATURES)

    def scheduled(self, ends: tuple[float, float]) -> float:
        return ends[0] * (ends[1] / ends[0]) ** (self.age / self.epoch)

    def response(self, steps: int, lag: float) -> float:
        return min(steps / min(lag, self.epoch / 10), 0.15)


class QuantumAnnealing(Annealing):
    """A falling transverse field is a rising coupling, which draws the replicas together."""

    REPLICAS = 6
    RISES = 0.05, 0.01
    # From an epoch's start to its end: the share of its pairs that a replica has with the next.
    AGREEMENT = 0.45, 0.9

    def steer(self, steps: int, rises: np.ndarray) -> None:
        super().steer(steps, rises)
        error = (5 * (self.scheduled(self.AGREEMENT) - agreement(self.colors, self.k))).clip(-1, 1)
        factor = np.exp(error * self.response(steps, COUPLING_LAG))
        self.couplings = (self.couplings.clip(*COUPLINGS) * factor).clip(*COUPLINGS)


def _setup_work(vertices: int) -> float:
    return vertices * (vertices / 12 + 200)
