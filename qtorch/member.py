"""What a portfolio asks of each of its members, be that a search or a proof.

Work is counted and never timed, so that a seed repeats. A unit is about a nanosecond of one core.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from qtorch.problems import Bound
from qtorch.problems.evidence import Evidence

# What a member works on: a graph, with whatever else its kind needs.
Subject = TypeVar("Subject")

# The work of one individual in one slice. The longest bounds how late a stop is noticed.
SHORTEST_SLICE, LONGEST_SLICE = 5e5, 7e7
# No proof takes more memory than this, nor more than half of what is free.
MOST_PROOF_BYTES = 2**30


class Goal(NamedTuple):
    """A coloring with at most `value` colors, or a clique heavier than `value`, of the subject.

    `best` is the best solution so far: a coloring, int64 [vertices], or a clique, bool [vertices].
    None is better than `bound`. A proof for colorings is told the largest `clique` found so far.
    """

    value: float
    best: np.ndarray
    bound: float
    clique: np.ndarray | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What came of a slice that took `work` for each individual, in the subject's own vertices."""

    work: float
    # A proper coloring that meets the goal, integer [vertices], or a list of a clique's vertices.
    solution: np.ndarray | None = None
    # Of a search: each individual's faults or weight, and the faults or vertices that the nearest
    # was from the goal.
    fitness: np.ndarray = field(default_factory=lambda: np.empty(0))
    distance: int = 0
    # Of a proof: a bound, or that nothing meets the goal and is better than `solution`, if any.
    bound: Bound | None = None
    is_exhaustive: bool = False
    # How it was exhaustive. A bound carries its own.
    evidence: Evidence | None = None


class Member(ABC, Generic[Subject]):
    """It is made when its first slice is due, and its constructor draws no random numbers."""

    # The attributes that change from slice to slice; see qtorch/state.py.
    SAVED: ClassVar[tuple[str, ...]] = ()
    # Unless a parameter sets it: a search's weight among the searches, or a proof's work as a share
    # of all theirs.
    CLAIM: ClassVar[float] = 1.0

    @abstractmethod
    def __init__(self, subject: Subject) -> None: ...

    @abstractmethod
    def advance(self, goal: Goal, work: float) -> Outcome:
        """Takes a slice of about `work` for each individual."""

    @classmethod
    def fits(cls, subject: Subject) -> bool:
        return True

    def is_done(self) -> bool:
        """Whether it has nothing left to try on this subject."""
        return False

    def eagerness(self, stalled: float) -> float:
        """A factor on all that a proof has earned, for one that can tell how near its end is.

        The searches have had `stalled` work since their last success.
        """
        return 1

    @classmethod
    def overhead(cls, subject: Subject) -> float:
        """Its slices are this much longer than the shortest, to be worth starting."""
        return 0

    @classmethod
    def delay(cls, subject: Subject) -> float:
        """A search with a costly setup waits until the other searches have had this much work."""
        return 0

    @classmethod
    def head_start(cls, subject: Subject) -> float:
        """A proof gets this much work before any search."""
        return 0

    @classmethod
    def growth(cls, subject: Subject) -> float:
        """A proof's share grows toward this many times its claim while the searches stall."""
        return 1


class Launch(NamedTuple):
    """A slice of about `work` that is under way. `finish` waits for its end."""

    work: float
    finish: Callable[[], Outcome]


class GpuMember(Member[Subject]):
    """A search that can run on a GPU, and leaves the cores to the others meanwhile."""

    @classmethod
    @abstractmethod
    def has_gpu(cls, subject: Subject) -> bool: ...

    @abstractmethod
    def launch(self, goal: Goal, work: float) -> Launch: ...

    def advance(self, goal: Goal, work: float) -> Outcome:
        return self.launch(goal, work).finish()
