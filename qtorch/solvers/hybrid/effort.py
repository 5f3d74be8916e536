"""Shares effort among searches by how close each comes. It never looks at a clock."""

import math
from collections.abc import Mapping

from qtorch.member import LONGEST_SLICE, SHORTEST_SLICE

# A search that is twice as far from the goal as the leader gets 2**-SHARPNESS of its effort.
SHARPNESS = 4
# Any search may succeed abruptly, so each keeps a least share. It starts even and falls with the
# square root of the work on the present goal, from this many work units on.
EVEN_WORK = 1e6
LEAST_SHARE = 0.01
# A leader that has stalled for long may be on the wrong track. Then a search that comes as near as
# any gets this share, whatever its prior.
STALLED_SHARE = 0.6
# Distances well below BLUR count as much the same. A far search may only be slow to warm up.
BLUR, LEAST_NEARNESS = 4, 0.1
# A goal has not stalled before it has taken this many times the work of all before it.
HARDER = 5
UNTRIED = 2**40
# After this much work on one goal, half of any further work counts as stalled.
HALF_STALLED = 5e9


class Effort:
    """`priors` scale each search's claim. A search that an old run lacks joins it as untried.

    The leader loses work to the others once a goal has taken `patience`. `stalled` is the part of
    all work that came long after the last success.
    """

    SAVED = ("work", "stalled", "_last_winner", "_spent", "_distance", "_lately")

    def __init__(
        self, priors: Mapping[str, float], adaptive: bool, patience: float = math.inf
    ) -> None:
        self._priors, self._adaptive, self._patience = dict(priors), adaptive, patience
        self.work = dict.fromkeys(priors, 0.0)
        self.stalled = 0.0
        self._last_winner: str | None = None
        self.new_goal()

    def new_goal(self) -> None:
        self._spent = dict.fromkeys(self._priors, 0.0)
        self._distance = dict.fromkeys(self._priors, UNTRIED)
        # A search's least distance before and since its work last passed a power of two. That of
        # the whole goal would flatter one that started near it and has drifted away.
        self._lately: dict[str, list[int]] = {}

    def choose(self, available: list[str]) -> str:
        """The search that is furthest behind its share; the last winner goes first."""
        shares = self.shares(available)
        return min(
            available,
            key=lambda name: (self._spent_by(name) / shares[name], name != self._last_winner),
        )

    def shares(self, available: list[str]) -> dict[str, float]:
        if not self._adaptive:
            return self._priors
        spent = self.on_goal
        least = max(LEAST_SHARE, math.sqrt(EVEN_WORK / (EVEN_WORK + spent)) / 2)
        distances = {name: self._recent_distance(name) for name in available}
        claims = {
            name: self._priors[name] / (far + 1) ** SHARPNESS for name, far in distances.items()
        }
        # The share rises gradually, or the others would take all the work until they had caught up.
        patience = max(self._patience, HARDER * (self.total - spent))
        stalled = STALLED_SHARE * (1 - patience / max(spent, 1))
        nearest, most = min(distances.values()), max(claims.values())
        return {
            name: max(claims[name] / most, least, stalled * _nearness(far, nearest))
            for name, far in distances.items()
        }

    def record(self, name: str, work: float, distance: int) -> None:
        """`distance` is how many faults the search had at its best; 0 is a success."""
        self.work[name] = self.work.get(name, 0.0) + work
        before, since = self._lately.get(name) or [self._distance_of(name)] * 2
        if math.frexp(self._spent_by(name) + work)[1] > math.frexp(self._spent_by(name))[1]:
            before, since = since, UNTRIED
        self._lately[name] = [before, min(since, distance)]
        self._spent[name] = self._spent_by(name) + work
        ripeness = (self.on_goal / HALF_STALLED) ** 2
        self.stalled += work * ripeness / (1 + ripeness)
        self._distance[name] = min(self._distance_of(name), distance)
        if distance == 0:
            self._last_winner = name

    def nearest(self) -> int | None:
        """The least distance to the present goal, if a search has tried it."""
        return None if (nearest := min(self._distance.values())) == UNTRIED else nearest

    def slice(self, name: str, overhead: float) -> float:
        """They grow with the work on the present goal, and outweigh an `overhead` if they can."""
        return min(max(self._spent_by(name) / 4, SHORTEST_SLICE + overhead), LONGEST_SLICE / 4)

    def _spent_by(self, name: str) -> float:
        return self._spent.get(name, 0.0)

    def _distance_of(self, name: str) -> int:
        return self._distance.get(name, UNTRIED)

    def _recent_distance(self, name: str) -> int:
        return min(self._lately.get(name) or [self._distance_of(name)])

    @property
    def total(self) -> float:
        return sum(self.work.values())

    @property
    def on_goal(self) -> float:
        return sum(self._spent.values())

    def curves(self) -> dict[str, float]:
        total = self.total
        return {f"effort/{name}": work / total for name, work in self.work.items() if total}

    def statistics(self) -> dict[str, float | None]:
        return {f"work_{name}": work for name, work in self.work.items()}


def _nearness(distance: int, nearest: int) -> float:
    return max(((nearest + BLUR) / (distance + BLUR)) ** 2, LEAST_NEARNESS)
