"""Amplitudes from the spectrum, for graphs that hide their clique (after Busygin's QUALEX-MS).

A heaviest clique maximizes a quadratic form x'Ax over the x >= 0 on a hyperplane (Motzkin and
Straus). On a sphere within that hyperplane, the form has a stationary point for each multiplier mu,
and one eigendecomposition yields them all. A hidden clique stands out in some, even where its
vertices have low degrees. Each point is the amplitudes of one Q-bit individual.
"""

from functools import cached_property

import numpy as np
import torch
from torch import Tensor

from qtorch.kernels.clique.independent import fit_in_order
from qtorch.kernels.clique.swap_search import swap_search
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.member import Goal, Outcome
from qtorch.solvers.hybrid.clique.core import CliqueCore
from qtorch.solvers.hybrid.clique.search import CliqueSearch

# The decomposition cannot be interrupted, and this keeps it under about half a second.
MOST_VERTICES = 1200
POINTS_PER_SLICE = 32
STEPS_PER_POINT = 300


def decomposition_work(vertices: int) -> float:
    return 0.3 * vertices**3


class Spectral(CliqueSearch):
    """`untried` lists the gaps between eigenvalues whose middle has not yet served as mu."""

    SAVED = ("untried",)

    def __init__(self, core: CliqueCore) -> None:
        super().__init__(core)
        self.untried = np.arange(core.size - 1)
        weights = core.weights if len(core.weights) else np.ones(core.size)
        self._scale = float(weights.max())
        self._roots = torch.from_numpy(np.sqrt(weights / self._scale)).float()

    @classmethod
    def fits(cls, core: CliqueCore) -> bool:
        return 1 < core.size <= MOST_VERTICES

    @classmethod
    def delay(cls, core: CliqueCore) -> float:
        return decomposition_work(core.size) / 2

    def is_done(self) -> bool:
        return not len(self.untried)

    @cached_property
    def _spectrum(self) -> tuple[Tensor, Tensor, Tensor]:
        """The eigenvalues and eigenvectors of the form on the hyperplane, and its linear term."""
        roots = self._roots
        form = torch.from_numpy(~self.core.clash_matrix()) * torch.outer(roots, roots)
        form.diagonal().sub_(roots.min().square())
        normal = roots / roots.norm()
        pull = form @ normal
        pull -= normal * (pull @ normal)
        rise = pull + normal * (normal @ form @ normal) / 2
        values, vectors = torch.linalg.eigh(form - rise.outer(normal) - normal.outer(rise))
        return values, vectors, vectors.T @ pull

    def advance(self, goal: Goal, work: float) -> Outcome:
        core, is_first = self.core, len(self.untried) == self.core.size - 1
        # The order of a sum depends on the number of threads, and a seed must repeat.
        with limited_threads(1):
            amplitudes = self._next_points(goal.value)
        orders = (-amplitudes).numpy().argsort(axis=1, kind="stable")
        cliques, seeds = fit_in_order(core.table[0], orders), self.words(len(orders))
        swap_search(*core.table, core.clash_degrees, core.weights, cliques, STEPS_PER_POINT, seeds)
        done = len(orders) * (150 * STEPS_PER_POINT + 150 * core.size) / self.population
        done += is_first * decomposition_work(core.size) / self.population
        # It succeeds abruptly or not at all, so it counts as near until it runs out.
        return self.outcome(cliques, goal, done, distance=1)

    def _next_points(self, floor: float) -> Tensor:
        """float32 [points, vertices]. Those go first whose mu is that of a clique like the best."""
        values, vectors, pull = self._spectrum
        middles = (values[1:] + values[:-1]) / 2
        expected = floor / self._scale * self.core.clash_degrees.mean() / self.core.size
        nearest = np.abs(middles.numpy()[self.untried] - expected).argsort(kind="stable")
        chosen, self.untried = np.split(self.untried[nearest], [POINTS_PER_SLICE])
        gaps = middles[chosen, None] - values
        offsets = (pull / gaps.where(gaps.abs() > 1e-6, 1e-6)) @ vectors.T
        return (self._roots / self._roots.norm() + offsets) * self._roots
