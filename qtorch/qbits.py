"""Q-bit tensors: observation, the rotation table and the H-epsilon gate.

A Q-bit (alpha, beta) is stored as its angle, with alpha = cos(angle) and beta = sin(angle). The
gate keeps it in the first quadrant, where the rotation matrix is an addition and the gate a clamp.
"""

import math
from collections.abc import Sequence

import torch
from torch import Tensor

# Observation compares 16 random bits with a threshold, so chances are multiples of 1 / 65536.
_LEVELS = 2**16
_ENTROPY_SAMPLE = 2**14


class RotationTable:
    """The eight angles, in units of pi, in the papers' order: by x, then b, then f(x) >= f(b)."""

    def __init__(self, angles: Sequence[float], device: torch.device) -> None:
        by_outcome = torch.tensor([*angles[0::2], *angles[1::2], 0, 0, 0, 0]) * math.pi
        self._by_outcome = by_outcome.view(3, 4).to(device)
        self.turns_shared_zeros = bool(angles[0] or angles[1])
        self.turns_shared_ones = bool(angles[6] or angles[7])

    def rows(self, as_good: Tensor, rotates: Tensor) -> Tensor:
        """float32 [population, 4]: each individual's angles for (x, b) = 00, 01, 10 and 11.

        `as_good` and `rotates` are bool [population]. One that does not rotate gets zeros.
        """
        return self._by_outcome.index_select(0, torch.where(rotates, as_good, 2))


class QBits:
    """`angles` is float32 [population, ...]. `thresholds`, int16, caches their chances of a 1."""

    def __init__(self, shape: tuple[int, ...], epsilon: float, device: torch.device) -> None:
        self.angles = torch.full(shape, math.pi / 4, device=device)
        self.thresholds = torch.zeros(shape, dtype=torch.int16, device=device)
        self._margin = math.asin(math.sqrt(epsilon))

    def observe(self, noise: Tensor, out: Tensor) -> Tensor:
        """Sets each bit of `out` with probability beta squared.

        `noise` is uniform int16 and `out` is bool, both shaped like the Q-bits.
        """
        return torch.lt(noise, self.thresholds, out=out)

    def rotate_bits(self, x: Tensor, b: Tensor, rows: Tensor) -> None:
        """Rotates by `rows` of a table, for bit strings `x` and `b`: bool [population, vertices]."""
        entry = torch.add(b.view(torch.uint8), x.view(torch.uint8), alpha=2)
        self.angles += rows.gather(1, entry.long())
        self.thresholds.copy_(self._to_thresholds(self._gate_(self.angles)))

    def rotate_one_hot(self, x: Tensor, b: Tensor, rows: Tensor, zeros_too: bool) -> None:
        """Rotates [population, colors, vertices] Q-bits for matrices with one 1 in each column.

        `x` and `b`, int64 [population, vertices], give the row of that 1. Unless `zeros_too`, the
        table leaves a Q-bit alone where both have a 0, and only two in each column need a visit.
        """
        places = torch.stack([b, x], dim=1)
        turns = torch.where((x == b)[:, None], rows[:, 3:, None], rows[:, 1:3, None])
        turned = self._gate_(self.angles.gather(1, places).add_(turns))
        if zeros_too:
            self._gate_(self.angles.add_(rows[:, :1, None]))
            self.thresholds.copy_(self._to_thresholds(self.angles))
        self.angles.scatter_(1, places, turned)
        self.thresholds.scatter_(1, places, self._to_thresholds(turned).to(torch.int16))

    def reset(self, individuals: Tensor) -> None:
        """Returns `individuals`, a bool [population] mask, to the even superposition."""
        mask = individuals.view(-1, *[1] * (self.angles.dim() - 1))
        self.angles.masked_fill_(mask, math.pi / 4)
        self.thresholds.masked_fill_(mask, 0)

    def entropy(self) -> Tensor:
        """The mean entropy of a Q-bit, in bits, over an evenly spaced sample of them."""
        stride = self.angles.numel() // _ENTROPY_SAMPLE + 1
        while math.gcd(stride, self.angles[0].numel()) > 1:  # or some places would never be seen
            stride += 1
        chance = self.angles.view(-1)[::stride].sin().square()
        return (torch.special.entr(chance) + torch.special.entr(1 - chance)).mean() / math.log(2)

    def _gate_(self, angles: Tensor) -> Tensor:
        return angles.clamp_(self._margin, math.pi / 2 - self._margin)

    @staticmethod
    def _to_thresholds(angles: Tensor) -> Tensor:
        # (sin^2(angle) - 1/2) * levels, just inside the range of int16.
        return (angles + angles).cos_().mul_(-(_LEVELS - 1) / 2)
