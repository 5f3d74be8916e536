"""Q-bits as a recombination: a memory of where a pair's lineage has put each vertex."""

import math

import numpy as np
import torch
from torch import Tensor

from qtorch.kernels.coloring.recombine import turn_angles

# In units of pi: the turn toward a color for each parent that has it, and away from every color.
TOWARD, AWAY = 0.3, 0.225


class ColorQBits:
    """`angles` is float32 [population, vertices, colors]. Colorings are [population, vertices].

    A color on which the parents agree is certain after a rotation or two. Where they differ, both
    colors stay in superposition, the one that has lasted longer being the likelier.
    """

    SAVED = ("angles",)

    def __init__(self, population: int, k: int, vertices: int) -> None:
        self.angles = torch.zeros((population, vertices, k), dtype=torch.float32)

    def rotate(self, own: np.ndarray, mates: np.ndarray) -> None:
        """`mates` are the partners' colorings, renamed to match `own`."""
        turn_angles(self.angles.numpy(), own, mates, TOWARD * math.pi, AWAY * math.pi)

    def observe(self, words: Tensor) -> np.ndarray:
        """One color for each vertex, with weight sin^2. `words` is int64 [population, colors].

        The colors race with exponential times, each sped up by its weight. A color has one time for
        all vertices, which entangles them: a class tends to be inherited whole, as with GPX.
        """
        times = (words & 0x7FFFFF).float().add_(0.5).div_(2**23).log_().neg_()
        return self.angles.sin().square_().div_(times[:, None]).max(dim=2).indices.numpy()

    def chances(self) -> Tensor | None:
        """float32 [colors, vertices]: how likely `observe` is to give a vertex each color.

        They are those of the first individual that has any; all angles are 0 until it is rotated.
        """
        rotated = self.angles[:, 0].any(dim=1).nonzero()
        if not len(rotated):
            return None
        weights = self.angles[int(rotated[0])].T.sin().square()
        return weights / weights.sum(dim=0)

    def reset(self, individuals: np.ndarray) -> None:
        self.angles[torch.from_numpy(individuals)] = 0
