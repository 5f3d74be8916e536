"""Q-bits as a recombination: a memory of where a pair's lineage has put each vertex."""

import math

import numpy as np
import torch
from torch import Tensor

from qtorch.qbits import mean_entropy

# In units of pi: the turn toward a color for each parent that has it, and away from every color.
TOWARD, AWAY = 0.3, 0.225


class ColorQBits:
    """`angles` is float32 [population, vertices, colors]. Colorings are [population, vertices].

    A color on which the parents agree is certain after a rotation or two. Where they differ, both
    colors stay in superposition, the one that has lasted longer being the likelier.
    """

    def __init__(self, population: int, k: int, vertices: int) -> None:
        self.angles = torch.zeros((population, vertices, k))

    def rotate(self, own: np.ndarray, mates: np.ndarray) -> None:
        """`mates` are the partners' colorings, renamed to match `own`."""
        votes = torch.from_numpy(np.stack([own, mates], axis=2))
        self.angles.scatter_add_(2, votes, torch.full(votes.shape, TOWARD * math.pi))
        self.angles.sub_(AWAY * math.pi).clamp_(0, math.pi / 2)

    def observe(self, words: Tensor) -> np.ndarray:
        """One color for each vertex, with weight sin^2. `words` is int64 [population, vertices]."""
        weights = self.angles.sin().square_().cumsum_(dim=2)
        uniform = ((words & 0xFFFFFF) + 1).float().div_(2**24)
        return torch.searchsorted(weights, uniform[:, :, None] * weights[:, :, -1:])[
            :, :, 0
        ].numpy()

    def reset(self, individuals: np.ndarray) -> None:
        self.angles[torch.from_numpy(individuals)] = 0

    def entropy(self) -> float:
        return float(mean_entropy(self.angles))
