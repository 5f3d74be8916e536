"""Q-bit individuals that propose where a local search starts, and learn from where it ends."""

import math

import numpy as np
import torch
from torch import Tensor

# In units of pi: the turn toward a clique that is as heavy as any since the last restart.
TURN = 0.2
EPSILON = 0.01
# An individual returns to the even superposition after this many slices without a heavier clique.
PATIENCE = 3
_MARGIN = math.asin(math.sqrt(EPSILON))


class CliqueQBits:
    """`angles` is float32 [population, vertices]."""

    SAVED = ("angles", "records", "idle")

    def __init__(self, population: int, vertices: int) -> None:
        self.angles = torch.full((population, vertices), math.pi / 4, dtype=torch.float32)
        self.records, self.idle = np.zeros(population), np.zeros(population, dtype=np.int64)

    def observe(self, words: Tensor) -> np.ndarray:
        """The order in which the vertices are offered: a race, each sped up by its sin^2.

        `words` and the result are int64 [population, vertices].
        """
        times = (words & 0x7FFFFF).float().div_(self.angles.sin().square_())
        return times.numpy().argsort(axis=1, kind="stable")

    def learn(self, cliques: np.ndarray, weights: np.ndarray) -> None:
        """`cliques` is bool [population, vertices] and `weights` is float64 [population]."""
        turns = (cliques * 2 - 1) * (weights >= self.records)[:, None] * (TURN * math.pi)
        self.angles.add_(torch.from_numpy(turns).float()).clamp_(_MARGIN, math.pi / 2 - _MARGIN)
        self.idle = np.where(weights > self.records, 0, self.idle + 1)
        restarts = self.idle >= PATIENCE
        self.records = np.where(restarts, 0, np.maximum(weights, self.records))
        self.angles[torch.from_numpy(restarts)] = math.pi / 4
