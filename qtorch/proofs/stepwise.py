"""Proofs for colorings that are written as generators, which pause by yielding."""

from abc import abstractmethod
from collections.abc import Generator
from dataclasses import replace
from typing import TypeVar

from qtorch.member import Goal, Member, Outcome, Subject

Result = TypeVar("Result")
# A computation that yields the work that it has just done, of a few milliseconds each time.
Steps = Generator[float, None, Result]
STEP = 4_000_000
# Yielded to give up the rest of a slice.
IDLE = -1.0


def within(budget: float, steps: Steps[Result]) -> Steps[Result | None]:
    """Drops `steps`, and returns None, once they have taken `budget`."""
    while budget >= 0:
        try:
            work = next(steps)
        except StopIteration as end:
            return end.value
        budget -= work
        yield work
    return None


def completed(steps: Steps[Result]) -> Result:
    """Runs `steps` to their end without a pause."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


class Stepwise(Member[Subject]):
    """`steps` reads `goal` anew after each pause, and leaves what it finds in `found`.

    A generator cannot be saved, so a resumed run starts the attempt again, from its own bound.
    """

    goal: Goal

    def __init__(self, instance: Subject) -> None:
        self.instance = instance
        self.found: Outcome | None = None
        self._steps: Steps[None] | None = self.steps()

    @abstractmethod
    def steps(self) -> Steps[None]: ...

    def advance(self, goal: Goal, work: float) -> Outcome:
        self.goal, self.found, spent = goal, None, 0.0
        while self._steps is not None and self.found is None:
            if (step := next(self._steps, None)) is None:
                self._steps = None
            elif (spent := max(spent, work) if step == IDLE else spent + step) >= work:
                break
        return replace(self.found or Outcome(work=0), work=spent)

    def is_done(self) -> bool:
        return self._steps is None
