"""Pairs of individuals that recombine and are improved by tabu search.

The pairs, the elite cycle and GPX follow HEAD (Moalic and Gondran). A share of the offspring is
observed from Q-bits instead, and a pair that has converged restarts with longer searches.
"""

from dataclasses import replace

import numpy as np
import torch

from qtorch.kernels.coloring.recombine import NO_ELITE, cycle_elites, face_partners, offspring_of
from qtorch.kernels.random_stream import threshold
from qtorch.member import LONGEST_SLICE, Goal, GpuMember, Launch, Outcome
from qtorch.solvers.hybrid.coloring.color_qbits import ColorQBits
from qtorch.solvers.hybrid.coloring.core import ColoringCore
from qtorch.solvers.hybrid.coloring.search import (
    UNCOLORED,
    ColoringSearch,
    largest_classes,
    tabu_setup_work,
)
from qtorch.state import Saved

ELITE_CYCLE = 10
# A pair restarts once it agrees on ALIKE of the vertices. Where many vertices have a free color it
# never does, so from CLOSE on it restarts by chance.
ALIKE, CLOSE, GIVING_UP = 0.99, 0.9, 0.04
# Q-bits draw a pair together, which only one that lingers needs. Their share grows up to this age.
RIPE_AGE = 300
# Tabu iterations for an offspring: this many for each possible move, and more after each restart.
ITERATIONS_PER_MOVE, LEAST_ITERATIONS, GROWTH = 1 / 3, 2000, 1.2


class Memetic(ColoringSearch, GpuMember[ColoringCore]):
    SAVED = (*ColoringSearch.SAVED, "iterations", "qbits", "elites", "elite_faults", "ages")

    def __init__(self, core: ColoringCore) -> None:
        super().__init__(core)
        self.qbit_share, self.has_elites = core.parameters.qbit_share, core.parameters.elites
        if self.has_gpu(core):
            self.population = core.parameters.gpu_population

    @classmethod
    def fits(cls, core: ColoringCore) -> bool:
        return core.fits_matrix

    @classmethod
    def has_gpu(cls, core: ColoringCore) -> bool:
        return core.task.graph.device.type != "cpu" or core.task.kernels.NAME == "triton"

    def make_room(self, saved: Saved) -> None:
        """The population keeps its size, even if the device is another."""
        self.population = len(saved["colors"])
        self.qbits = self._new_qbits(saved["k"])

    def _new_qbits(self, k: int) -> ColorQBits | None:
        return ColorQBits(self.population, k, self.graph.num_vertices) if self.qbit_share else None

    def aim(self, k: int, start: np.ndarray) -> None:
        first_goal, self.k = self.k == 0, k
        size = self.graph.num_vertices
        self.iterations = max(ITERATIONS_PER_MOVE * size * k, LEAST_ITERATIONS)
        self.qbits = self._new_qbits(k)
        if first_goal:
            partial = np.full((self.population, size), UNCOLORED)
        else:
            partial = np.stack([largest_classes(colors, k) for colors in self.colors])
        partial[0] = largest_classes(start, k)
        self.colors = self.completed(partial)
        self.faults = np.full(self.population, size // 4)
        self.elites, self.elite_faults = self.colors.copy(), np.full(self.population, NO_ELITE)
        self.ages = np.zeros(self.population, dtype=np.int64)

    def advance(self, goal: Goal, work: float) -> Outcome:
        """As many generations as `work` pays for."""
        outcome, spent, nearest = self.launch(goal, work).finish(), 0.0, self.graph.num_vertices**2
        while outcome.distance and spent + 2 * outcome.work <= work:
            spent, nearest = spent + outcome.work, min(nearest, outcome.distance)
            outcome = self.launch(goal, work).finish()
        return replace(outcome, work=spent + outcome.work, distance=min(nearest, outcome.distance))

    def launch(self, goal: Goal, work: float) -> Launch:
        """An offspring's search has a length of its own, whatever `work` is."""
        self.follow(goal)
        words = self.random.host_words(4, self.population).numpy()
        if self.ages.any():
            if self.has_elites:
                elites = self.elites, self.elite_faults
                cycle_elites(self.colors, self.faults, *elites, self.ages, ELITE_CYCLE, self.k)
            self._recombine(words[1:])
        size, device = self.graph.num_vertices, self.graph.device
        iteration_work = 100 + size * (40 + self.k) / 380
        iterations = int(min(self.iterations, LONGEST_SLICE / iteration_work)) + 1
        if not self.ages.any():
            # On an easy goal, a short search succeeds or shows that another kind should go next.
            iterations = min(iterations, int(work / iteration_work) + 1)
        starts, seeds = (torch.from_numpy(each).to(device) for each in (self.colors, words[0]))
        searched = self.kernels.tabu_search(self.graph, starts, self.k, iterations, seeds)

        def finish() -> Outcome:
            self.colors, self.faults, made = (each.cpu().numpy() for each in searched)
            self.ages += 1
            mean_made = sum(made.tolist()) / len(made)
            return self.outcome(mean_made * iteration_work + tabu_setup_work(size, self.k))

        return Launch(iterations * iteration_work, finish)

    def _recombine(self, words: np.ndarray) -> None:
        """`words` is int64 [3, population]."""
        parents, (chance, seeds, more_seeds) = self.colors, words
        mates, agreements = face_partners(parents, self.k)
        if self.qbits is not None:
            self.qbits.rotate(parents, mates)
        share = self.qbit_share * min(int(self.ages.max()) / RIPE_AGE, 1)
        if self.qbits is not None and chance[0] < threshold(share):
            self.colors = self.qbits.observe(self.random.host_words(self.population, self.k))
        else:
            self.colors = offspring_of(*self.lists, parents, self.k, seeds, more_seeds)
        if max(agreements.tolist()) >= CLOSE:
            converged = agreements >= np.where(chance[1::2] < threshold(GIVING_UP), CLOSE, ALIKE)
            if converged.any():
                self._restart(converged.repeat(2))

    def _restart(self, individuals: np.ndarray) -> None:
        if self.ages[individuals].max() > ELITE_CYCLE:
            self.iterations = min(self.iterations * GROWTH ** individuals.mean(), LONGEST_SLICE)
        self.colors[individuals] = UNCOLORED
        self.colors = self.completed(self.colors)
        self.elite_faults[individuals], self.ages[individuals] = NO_ELITE, 0
        if self.qbits is not None:
            self.qbits.reset(individuals)
