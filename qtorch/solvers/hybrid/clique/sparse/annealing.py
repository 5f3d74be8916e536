"""A population of independent sets that is heated and cooled once, a slice of work at a time."""

import numpy as np

from qtorch.kernels import RandomStream
from qtorch.kernels.clique.sparse import annealing
from qtorch.kernels.clique.sparse.annealing import BLOCK, MEMBER
from qtorch.kernels.clique.sparse.layout import Layout

WORK_PER_VISIT, WORK_PER_BLOCK, WORK_PER_CALL = 5, 16, 30_000
# Temperatures are in units of the mean weight.
HOT, COLD, TEMPERATURES = 0.3, 0.06, 60
# A move is taken by the heat bath's rule, as if it cost this many temperatures more. If moves that
# cost nothing were always taken, sweeps in a fixed order would go round in circles.
RELUCTANCE = 1
# Where neighbors lie this far apart on average, it pays to fetch them ahead of the moves.
SCATTERED = 50_000
_SHARES = (np.arange(2048) + 0.5) / 2048
NOISE = np.log(_SHARES / (1 - _SHARES)) - RELUCTANCE


def scaled_weights(weights: np.ndarray, around: np.ndarray) -> np.ndarray:
    """int32 [vertices]. `around` is at least the weight of each vertex's neighbors."""
    scale = annealing.HEAVIEST_AROUND / (around + weights).max()
    return (weights * scale).astype(np.int32).clip(min=1)


def as_thresholds(losses: np.ndarray) -> np.ndarray:
    return losses.clip(-annealing.HEAVIEST_AROUND, annealing.HEAVIEST_AROUND).astype(np.int32)


class Annealing:
    """`weights` is int64 [vertices]. They are scaled to 32 bits, which only steers the search."""

    SAVED = ("losses", "noise", "length", "spent", "block", "pace")

    def __init__(self, layout: Layout, weights: np.ndarray, population: int) -> None:
        self._layout, size = layout, layout.size
        scaled = scaled_weights(weights, layout.weigh_neighbors(weights))
        self._graph = layout.offsets.astype(np.uint32), layout.neighbors.view(np.uint32), scaled
        self._blocks, self._unit = -(-size // BLOCK), float(scaled.mean())
        arcs = np.arange(0, len(layout.neighbors), 1009)
        gaps = np.abs(layout.neighbors[arcs] - np.searchsorted(layout.offsets, arcs))
        self._fetches = bool(gaps.sum() > SCATTERED * len(arcs))
        # The spare columns keep two threads off one cache line.
        self._scratch = np.zeros((population, np.diff(layout.offsets).max() + 32), dtype=np.uint32)
        self.losses = np.full((population, self._blocks * BLOCK), MEMBER, dtype=np.int32)
        self.noise, self.length, self.spent = NOISE, 0.0, 0.0
        # The next block to offer, and the work that a block has lately taken.
        self.block, self.pace = 0, 0.0

    def start(self, members: np.ndarray, length: float, random: RandomStream) -> None:
        """All from `members`, bool [vertices], to cool within `length` work each."""
        weights, layout = self._graph[2], self._layout
        losses = layout.weigh_neighbors(weights * members) - weights + MEMBER * members
        self.losses[:, : layout.size] = losses
        self.noise = NOISE[random.host_words(len(NOISE)).numpy().argsort()]
        self.length, self.spent, self.pace = length, 0.0, 20.0 * BLOCK

    def is_done(self) -> bool:
        return self.spent >= self.length

    def advance(self, work: float, random: RandomStream) -> float:
        """Each individual gets `work`. Returns what all took together."""
        began = self.spent
        while not self.is_done() and self.spent < began + work:
            temperature = HOT * (COLD / HOT) ** (self.spent / self.length)
            blocks = int(min(self.length / TEMPERATURES, work) / self.pace) + 1
            done = self._sweep(temperature, blocks, random)
            self.spent, self.pace = self.spent + done + WORK_PER_CALL, done / blocks
            if self.is_done():
                self.spent += self._sweep(0, 3 * self._blocks, random)
        return (self.spent - began) * len(self.losses)

    def _sweep(self, temperature: float, blocks: int, random: RandomStream) -> float:
        thresholds = as_thresholds(self.noise * (temperature * self._unit))
        seeds, end = random.host_words(len(self.losses)).numpy(), self.block + blocks
        visits, span = np.zeros_like(seeds), (self.block, end, self._fetches)
        annealing.sweep(self._graph, self.losses, thresholds, span, seeds, self._scratch, visits)
        self.block = end % self._blocks
        return WORK_PER_VISIT * int(visits.sum()) / len(visits) + WORK_PER_BLOCK * blocks

    def sets(self) -> np.ndarray:
        """bool [population, vertices]."""
        return self.losses[:, : self._layout.size] > annealing.IS_MEMBER
