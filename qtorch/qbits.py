"""Q-bit tensors: observation, the rotation table, the H-epsilon gate, and a search made of them.

A Q-bit (alpha, beta) is stored as its angle, with alpha = cos(angle) and beta = sin(angle). The
gate keeps it in the first quadrant, where the rotation matrix is an addition and the gate a clamp.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

import torch
from torch import Tensor

from qtorch.checks import check_flag, check_integer, check_number, check_optional_integer
from qtorch.errors import InputError
from qtorch.kernels import RandomStream, load_backend

# Observation compares 16 random bits with a threshold, so chances are multiples of 1 / 65536.
_LEVELS = 2**16
_ENTROPY_SAMPLE = 2**14
# Sums of angles that differ by less are equal, in whatever order they were added.
_ROUNDING = 1e-4


def mean_entropy(angles: Tensor) -> Tensor:
    """The mean entropy, in bits, of observing the Q-bits with these angles."""
    chance = angles.sin().square()
    return (torch.special.entr(chance) + torch.special.entr(1 - chance)).mean() / math.log(2)


class RotationTable:
    """The eight angles, in units of pi, in the papers' order: by x, then b, then f(x) >= f(b)."""

    def __init__(self, angles: Sequence[float], device: torch.device) -> None:
        rows = [[*angles[0::2]], [*angles[1::2]], [0, 0, 0, 0]]
        self._by_outcome = torch.tensor(rows, dtype=torch.float32, device=device) * math.pi
        self.turns_shared_zeros = bool(angles[0] or angles[1])
        opposite = angles[2] == -angles[4] and angles[3] == -angles[5]
        self.turns_toward_b_only = opposite and not any([*angles[:2], *angles[6:]])

    def rows(self, as_good: Tensor, rotates: Tensor) -> Tensor:
        """float32 [population, 4]: each individual's angles for (x, b) = 00, 01, 10 and 11.

        `as_good` and `rotates` are bool [population]. One that does not rotate gets zeros.
        """
        return self._by_outcome.index_select(0, torch.where(rotates, as_good, 2))


class QBits:
    """`angles` is float32 [population, ...]. `thresholds`, int16, caches their chances of a 1."""

    SAVED = ("angles", "thresholds")

    def __init__(self, shape: tuple[int, ...], epsilon: float, device: torch.device) -> None:
        self.angles = torch.full(shape, math.pi / 4, dtype=torch.float32, device=device)
        self.thresholds = torch.zeros(shape, dtype=torch.int16, device=device)
        self._margin = math.asin(math.sqrt(epsilon))

    @cached_property
    def scratch(self) -> Tensor:
        """Room for two tensors like `angles`. Allocating them anew would cost page faults."""
        return self.angles.new_empty((2, *self.angles.shape))

    def observe(self, noise: Tensor, out: Tensor) -> Tensor:
        """Sets each bit of `out` with probability beta squared.

        `noise` is uniform int16 and `out` is bool, both shaped like the Q-bits. `noise` is used up:
        torch compares with vector instructions only when the result has the operands' type.
        """
        return out.copy_(noise.lt_(self.thresholds))

    def reset(self, individuals: Tensor) -> None:
        """Returns `individuals`, a bool [population] mask, to the even superposition."""
        mask = individuals.view(-1, *[1] * (self.angles.dim() - 1))
        self.angles.masked_fill_(mask, math.pi / 4)
        self.thresholds.masked_fill_(mask, 0)

    def forget_ones(self, individuals: Tensor) -> None:
        """Turns the Q-bits that lean to 1 as far toward 0 as the gate allows.

        `individuals` is a bool [population] mask, and the Q-bits are [population, vertices].
        """
        self.angles.masked_fill_((self.angles > math.pi / 4) & individuals[:, None], self._margin)
        self.thresholds.copy_(self.to_thresholds(self.angles))

    def settle_on(self, bits: Tensor) -> None:
        """Turns each Q-bit as far toward its one of `bits`, bool, as the gate allows."""
        self.gate_(self.angles.copy_(bits).mul_(math.pi / 2))
        self.thresholds.copy_(self.to_thresholds(self.angles, out=self.scratch[0]))

    def entropy(self) -> Tensor:
        """The mean entropy of a Q-bit, in bits, over an evenly spaced sample of them."""
        stride = self.angles.numel() // _ENTROPY_SAMPLE + 1
        while math.gcd(stride, self.angles[0].numel()) > 1:  # or some places would never be seen
            stride += 1
        return mean_entropy(self.angles.view(-1)[::stride])

    def gate_(self, angles: Tensor) -> Tensor:
        return angles.clamp_(self._margin, math.pi / 2 - self._margin)

    @staticmethod
    def to_thresholds(angles: Tensor, out: Tensor | None = None) -> Tensor:
        """(sin^2(angle) - 1/2) * levels, just inside the range of int16, as float32."""
        return torch.add(angles, angles, out=out).cos_().mul_(-(_LEVELS - 1) / 2)


class Comparison(Protocol):
    """Each individual's new solution x beside its kept solution b, as its Q-bits see them."""

    def x_is_likelier(self) -> Tensor:
        """bool [population]: whether the ones of x have larger angles in sum than those of b."""

    def rotate(self, rows: Tensor) -> None:
        """Rotates the Q-bits by `rows` of the table, and applies the gate."""


class BitComparison:
    """`x` and `b` are bool [population, vertices], shaped like the Q-bits."""

    def __init__(self, qbits: QBits, table: RotationTable, x: Tensor, b: Tensor) -> None:
        self._qbits, self._table, self._x, self._b = qbits, table, x, b
        self._pull = qbits.scratch[0].copy_(b.view(torch.int8) - x.view(torch.int8))

    def x_is_likelier(self) -> Tensor:
        qbits = self._qbits
        return torch.mul(self._pull, qbits.angles, out=qbits.scratch[1]).sum(dim=1) < -_ROUNDING

    def rotate(self, rows: Tensor) -> None:
        qbits = self._qbits
        if self._table.turns_toward_b_only:  # a multiple of b - x, which needs no lookup
            qbits.angles.addcmul_(self._pull, rows[:, 1:2])
        else:
            entry = torch.add(self._b.view(torch.uint8), self._x.view(torch.uint8), alpha=2)
            qbits.angles += rows.gather(1, entry.long())
        qbits.thresholds.copy_(qbits.to_thresholds(qbits.gate_(qbits.angles), out=self._pull))


class OneHotComparison:
    """For [population, colors, vertices] Q-bits and matrices with one 1 in each column.

    `x` and `b`, int64 [population, vertices], give the row of that 1. The papers' table leaves a
    Q-bit alone where both have a 0, so only two in each column need a visit.
    """

    def __init__(self, qbits: QBits, table: RotationTable, x: Tensor, b: Tensor) -> None:
        self._qbits, self._table, self._same = qbits, table, x == b
        self._places = torch.stack([b, x], dim=1)
        self._angles = qbits.angles.gather(1, self._places)

    def x_is_likelier(self) -> Tensor:
        return self._angles.diff(dim=1).sum(dim=(1, 2)) > _ROUNDING

    def rotate(self, rows: Tensor) -> None:
        qbits = self._qbits
        turns = torch.where(self._same[:, None], rows[:, 3:, None], rows[:, 1:3, None])
        turned = qbits.gate_(turns.add_(self._angles))
        if self._table.turns_shared_zeros:
            qbits.gate_(qbits.angles.add_(rows[:, :1, None]))
            qbits.thresholds.copy_(qbits.to_thresholds(qbits.angles))
        qbits.angles.scatter_(1, self._places, turned)
        qbits.thresholds.scatter_(1, self._places, qbits.to_thresholds(turned).to(torch.int16))


class QBitSearch:
    """Han and Kim's quantum-inspired algorithm for any problem over `bits` binary choices.

    >>> search = QBitSearch(bits=8, population=10)
    >>> for _ in range(100):
    ...     candidates = search.ask()
    ...     search.tell(candidates.sum(dim=-1))
    >>> int(search.best_fitness), bool(search.best_solution.all())
    (8, True)

    With `runs`, every tensor has that many independent searches in front. Nothing waits for the
    `device`, and the global random generator is left alone.

    A Q-bit turns by `rotation`, in units of pi, and its chance stays `epsilon` away from 0 and 1.
    Every `migration` generations, all individuals of a run take its best solution as their own.
    """

    SAVED = ("qbits", "generation", "_random", "_asked", "_is_waiting", "_kept", "_kept_score")

    def __init__(
        self,
        bits: int,
        population: int = 16,
        *,
        runs: int | None = None,
        maximize: bool = True,
        rotation: float = 0.01,
        epsilon: float = 0.01,
        migration: int | None = 20,
        seed: int = 0,
        device: str | torch.device = "cpu",
    ) -> None:
        check_integer("bits", bits, 1)
        check_integer("population", population, 1)
        check_optional_integer("runs", runs, 1)
        check_flag("maximize", maximize)
        check_number("rotation", rotation, 0, 0.5)
        check_number("epsilon", epsilon, 0, 0.5)
        check_optional_integer("migration", migration, 1)
        check_integer("seed", seed, 0)
        self.device, self.generation = torch.device(device), 0
        self._shape = (population, bits) if runs is None else (runs, population, bits)
        self._sign, self._migration = 1 if maximize else -1, migration
        self._table = RotationTable([0, 0, rotation, 0, -rotation, 0, 0, 0], self.device)
        self._random = RandomStream(seed, load_backend("torch", self.device), self.device)

        # Inside, the runs' individuals are one population, and a higher score is better.
        individuals = (runs or 1) * population
        self.qbits = QBits((individuals, bits), epsilon, self.device)
        self._asked = torch.zeros((individuals, bits), dtype=torch.bool, device=self.device)
        self._kept, self._is_waiting = self._asked.clone(), False
        widest = torch.float32 if self.device.type == "mps" else torch.float64
        self._kept_score = torch.full((individuals,), -math.inf, dtype=widest, device=self.device)

    def ask(self) -> Tensor:
        """Observes the Q-bits: bool [population, bits], or [runs, population, bits]."""
        count = self._asked.numel()
        noise = self._random.words(-(-count // 4)).view(torch.int16)[:count].view_as(self._asked)
        self._is_waiting = True
        return self.qbits.observe(noise, self._asked).view(self._shape).clone()

    def tell(self, fitness: Tensor, solutions: Tensor | None = None) -> None:
        """Learns from a number for each candidate of the last `ask`; NaN counts as the worst.

        `solutions` take the candidates' places, if those were repaired before they were rated.
        """
        if not self._is_waiting:
            raise InputError("tell() rates the candidates of an ask(); call that first")
        score = self._taken("fitness", fitness, self._shape[:-1], self._kept_score) * self._sign
        score.masked_fill_(score.isnan(), -math.inf)
        x = self._asked
        if solutions is not None:
            x = self._taken("solutions", solutions, self._shape, self._asked)

        as_good = score >= self._kept_score
        rows = self._table.rows(as_good, rotates=torch.ones_like(as_good))
        BitComparison(self.qbits, self._table, x, self._kept).rotate(rows)
        self._kept = torch.where(as_good[:, None], x, self._kept)
        self._kept_score = torch.maximum(score, self._kept_score)
        self.generation, self._is_waiting = self.generation + 1, False
        if self._migration and self.generation % self._migration == 0:
            solution, best = self._best()
            self._kept = solution.expand(self._shape).reshape(x.shape).contiguous()
            self._kept_score = best.expand(self._shape[:-1]).flatten().contiguous()

    @property
    def best_solution(self) -> Tensor:
        """bool [bits], or [runs, bits]: the best that it has been told of."""
        return self._best()[0].squeeze(-2)

    @property
    def best_fitness(self) -> Tensor:
        """Its fitness: one number, or [runs]."""
        return self._best()[1].squeeze(-1) * self._sign

    @property
    def chances(self) -> Tensor:
        """float32, shaped like the candidates: each Q-bit's chance of a 1."""
        return self.qbits.angles.sin().square().view(self._shape)

    def _best(self) -> tuple[Tensor, Tensor]:
        """Each run's solution and score, as a population of one."""
        if not self.generation:
            raise InputError("there is no best solution before the first tell()")
        score, leader = self._kept_score.view(self._shape[:-1]).max(dim=-1, keepdim=True)
        places = leader[..., None].expand(*leader.shape, self._shape[-1])
        return self._kept.view(self._shape).gather(-2, places), score

    @staticmethod
    def _taken(name: str, given: Tensor, shape: tuple[int, ...], like: Tensor) -> Tensor:
        tensor = torch.as_tensor(given, dtype=like.dtype, device=like.device).detach()
        if tensor.shape != shape:
            raise InputError(f"{name} must have the shape {list(shape)}, not {list(tensor.shape)}")
        return tensor.reshape(like.shape).contiguous()
