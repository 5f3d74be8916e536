"""Shares effort among searches by how close each comes. It never looks at a clock."""

import math
from collections.abc import Mapping

# A search that is twice as far from the goal as the leader gets 2**-SHARPNESS of its effort.
SHARPNESS = 4
# Any search may succeed abruptly, so each keeps a least share. It starts even and falls with the
# square root of the work on the present goal, from this many work units on.
EVEN_WORK = 2e7
LEAST_SHARE = 0.02
UNTRIED = 2**40


class Effort:
    """Work is in units of about a nanosecond. `priors` scale each search's claim."""

    def __init__(self, priors: Mapping[str, float], adaptive: bool) -> None:
        self._priors, self._adaptive = dict(priors), adaptive
        self.work = dict.fromkeys(priors, 0.0)
        self._last_winner: str | None = None
        self.new_goal()

    def new_goal(self) -> None:
        self._spent = dict.fromkeys(self._priors, 0.0)
        self._distance = dict.fromkeys(self._priors, UNTRIED)

    def choose(self, available: list[str]) -> str:
        """The search that is furthest behind its share; the last winner goes first."""
        shares = self.shares(available)
        return min(
            available,
            key=lambda name: (self._spent[name] / shares[name], name != self._last_winner),
        )

    def shares(self, available: list[str]) -> dict[str, float]:
        if not self._adaptive:
            return self._priors
        least = max(LEAST_SHARE, math.sqrt(EVEN_WORK / (EVEN_WORK + sum(self._spent.values()))) / 2)
        claims = {
            name: self._priors[name] / (self._distance[name] + 1) ** SHARPNESS for name in available
        }
        return {name: max(claim / max(claims.values()), least) for name, claim in claims.items()}

    def record(self, name: str, work: float, distance: int) -> None:
        """`distance` is how many faults the search had at its best; 0 is a success."""
        self.work[name] += work
        self._spent[name] += work
        self._distance[name] = min(self._distance[name], distance)
        if distance == 0:
            self._last_winner = name

    def nearest(self) -> int | None:
        """The least distance to the present goal, if a search has tried it."""
        return None if (nearest := min(self._distance.values())) == UNTRIED else nearest

    def spent(self, name: str) -> float:
        """The work of a search on the present goal."""
        return self._spent[name]
