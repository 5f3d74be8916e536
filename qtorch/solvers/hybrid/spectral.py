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

from qtorch.kernels import RandomStream
from qtorch.kernels.clique.independent import fit_in_order
from qtorch.kernels.clique.swap_search import swap_search
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.solvers.hybrid.clique_core import CliqueCore
from qtorch.solvers.hybrid.clique_searches import CliqueSearch

# The decomposition cannot be interrupted, and this keeps it under about half a second.
MOST_VERTICES = 1200
POINTS_PER_TURN = 32
STEPS_PER_POINT = 300


def decomposition_work(vertices: int) -> float:
    return 0.3 * vertices**3


class Spectral(CliqueSearch):
    """`untried` lists the gaps between eigenvalues whose middle has not yet served as mu."""

    SAVED = ("untried",)

    def __init__(
        self, core: CliqueCore, random: RandomStream, population: int, learns: bool
    ) -> None:
        super().__init__(core, random, population, learns)
        self.untried = np.arange(core.size - 1)
        weights = core.weights if len(core.weights) else np.ones(core.size)
        self._scale = float(weights.max())
        self._roots = torch.from_numpy(np.sqrt(weights / self._scale)).float()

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

    def advance(self, work: float, best: np.ndarray, floor: float) -> tuple[float, int]:
        core, is_first = self.core, len(self.untried) == self.core.size - 1
        # The order of a sum depends on the number of threads, and a seed must repeat.
        with limited_threads(1):
            amplitudes = self._next_points(floor)
        orders = (-amplitudes).numpy().argsort(axis=1, kind="stable")
        self.cliques, seeds = fit_in_order(core.table[0], orders), self.words(len(orders))
        arguments = core.clash_degrees, core.weights, self.cliques, STEPS_PER_POINT, seeds
        swap_search(core.table[0], core.table[1], *arguments)
        done = len(orders) * (150 * STEPS_PER_POINT + 150 * core.size) / self.population
        # It succeeds abruptly or not at all, so it counts as near until it runs out.
        return done + is_first * decomposition_work(core.size) / self.population, 1

    def _next_points(self, floor: float) -> Tensor:
        """float32 [points, vertices]. Those go first whose mu is that of a clique like the best."""
        values, vectors, pull = self._spectrum
        middles = (values[1:] + values[:-1]) / 2
        expected = floor / self._scale * self.core.clash_degrees.mean() / self.core.size
        nearest = np.abs(middles.numpy()[self.untried] - expected).argsort(kind="stable")
        chosen, self.untried = np.split(self.untried[nearest], [POINTS_PER_TURN])
        gaps = middles[chosen, None] - values
        offsets = (pull / gaps.where(gaps.abs() > 1e-6, 1e-6)) @ vectors.T
        return (self._roots / self._roots.norm() + offsets) * self._roots
