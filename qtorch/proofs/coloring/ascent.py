"""Proofs that ask whether the bound's number of colors is enough: each no raises it by one."""

from abc import abstractmethod
from typing import ClassVar

import numpy as np

from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.backtracking import backtrack
from qtorch.proofs.coloring.puzzle import Answer, Puzzle
from qtorch.proofs.coloring.sat import solve_by_sat
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.masks import MOST_VERTICES
from qtorch.proofs.stepwise import IDLE, Steps, Stepwise, within

# Reducing a larger graph would delay a stop.
MOST_EDGES = 2_000_000
# Of the copy of a component.
BYTES_PER_EDGE = 60


class Ascent(Stepwise[ColoringInstance]):
    """It decides each component of the core that the best coloring gives too many colors."""

    METHOD: ClassVar[str]

    @abstractmethod
    def decide(self, part: np.ndarray, k: int) -> Steps[Answer]: ...

    @classmethod
    def fits(cls, instance: ColoringInstance) -> bool:
        return instance.graph.num_edges <= min(MOST_EDGES, instance.memory / BYTES_PER_EDGE)

    @classmethod
    def overhead(cls, instance: ColoringInstance) -> float:
        return instance.work_to_reduce()

    def steps(self) -> Steps[None]:
        while True:
            attempt = self.attempt(k := int(self.goal.bound))
            while self.goal.bound == k:
                yield self.go_on(attempt)

    def go_on(self, attempt: Steps[None]) -> float:
        """One that has ended with nothing leaves the proof idle."""
        step = next(attempt, IDLE)
        return 0 if self.found else step

    def attempt(self, k: int) -> Steps[None]:
        yield self.instance.work_to_reduce(k)
        reduction, best, is_open = self.instance.reduced(k), self.goal.best, False
        colors = best.copy()
        for part in reduction.components():
            names, colors[part] = np.unique(best[part], return_inverse=True)
            yield 20_000 + 50 * len(part)
            if len(names) <= k:
                continue
            answer = yield from self.decide(part, k)
            if answer.uncolorable is not None:
                self.rule_out(k, part[answer.uncolorable])
                return
            if answer.colors is None:
                is_open = True
            else:
                colors[part] = answer.colors
        if not is_open:
            self.found = Outcome(work=0, solution=reduction.extend(colors))

    def rule_out(self, k: int, vertices: np.ndarray) -> None:
        proof = evidence(self.METHOD, np.sort(vertices), colors=k)
        self.found = Outcome(work=0, bound=Bound(k + 1, evidence=proof))

    def has_goal(self) -> bool:
        """After a resume, it has none until its next slice."""
        return hasattr(self, "goal")

    def nearness(self) -> float:
        """Each color is many times as hard to rule out as the last, so a wide gap stays open."""
        gap = self.goal.value - self.goal.bound if self.has_goal() else 0
        return max(1 / (1 + (gap / 3) ** 2), 0.02)


class Backtracking(Ascent):
    """Settles the small components."""

    METHOD, CLAIM = "backtracking", 0.01
    # For one component. One that takes more is left to the SAT solver.
    BUDGET = 1e7

    @classmethod
    def head_start(cls, instance: ColoringInstance) -> float:
        reduction = instance.latest_reduction
        sizes = np.empty(0) if reduction is None else reduction.component_sizes
        count = int((sizes <= MOST_VERTICES).sum())
        return count and instance.work_to_reduce() + cls.BUDGET + 1e6 * count

    def eagerness(self, stalled: float) -> float:
        return self.nearness()

    def decide(self, part: np.ndarray, k: int) -> Steps[Answer]:
        if len(part) > MOST_VERTICES:
            return Answer()
        puzzle = Puzzle(self.instance.subgraph(part), k)
        return (yield from within(self.BUDGET, backtrack(puzzle))) or Answer()


class Sat(Ascent):
    METHOD, CLAIM = "sat", 0.03
    # Its share rises to this many times its claim within this much work on one goal.
    RISE, RISING = 6, 1e9

    @classmethod
    def growth(cls, instance: ColoringInstance) -> float:
        return 4

    def eagerness(self, stalled: float) -> float:
        return (1 + (self.RISE - 1) * min(stalled / self.RISING, 1)) * self.nearness()

    def decide(self, part: np.ndarray, k: int) -> Steps[Answer]:
        clique = self.goal.clique
        is_inside = clique is not None and np.isin(clique, part).all()
        places = np.searchsorted(part, clique) if clique is not None and is_inside else None
        puzzle = Puzzle(self.instance.subgraph(part), k)
        yield 60 * puzzle.graph.num_edges
        return (yield from solve_by_sat(puzzle, self.instance.memory, places))
