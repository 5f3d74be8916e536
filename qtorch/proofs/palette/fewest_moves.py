"""The fewest moves from a warm start, by searches that are allowed one more move each time.

It follows the trouble: a clash drives out one of its ends, a vertex that needs a color drives out
its neighbors there, and an overfull color drives out some member. The rest of the graph is never
looked at, so the time depends on the moves and not on the size.
"""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.cost_model import CostModel
from qtorch.problems.evidence import evidence
from qtorch.proofs.stepwise import Steps, Stepwise

# Each vertex that gets a color takes a level of Python's stack.
MOST_PLACED = 250
_NODE_WORK, _NEIGHBOR_WORK, _COLOR_WORK = 6000, 80, 200


class FewestMoves(Stepwise[CostModel]):
    """A vertex is at home, `waiting` for a color, or `settled` for good, at home or not."""

    CLAIM = 1.0

    @classmethod
    def fits(cls, model: CostModel) -> bool:
        if model.minimize != "changes" or model.start is None or not model.is_complete:
            return False
        return model.least_total + int((model.start < 0).sum()) < MOST_PLACED

    @classmethod
    def head_start(cls, model: CostModel) -> float:
        return 1e8

    def steps(self) -> Steps[None]:
        forced = self._lay_out()
        moves = int(self.instance.least_total)
        while moves + len(self._waiting) - forced < MOST_PLACED and moves <= self.goal.value:
            self._was_cut = False
            if (yield from self._mend(moves - forced)):
                self.found = Outcome(work=0, solution=np.array(self._colors, dtype=np.int64))
                yield 0
                return
            moves += 1
            self.found = Outcome(work=0, bound=self._bound(moves if self._was_cut else math.inf))
            yield 0
            if not self._was_cut:
                return

    def _bound(self, moves: float) -> Bound:
        if moves == math.inf:
            return Bound(moves, evidence=evidence("packing", colors=self.instance.size))
        return Bound(moves, evidence=evidence("least_cost"))

    def _lay_out(self) -> int:
        """Returns how many vertices cannot stay in any case."""
        model, graph = self.instance, self.instance.graph
        assert model.start is not None
        may_stay = (model.start >= 0) & model.permitted[np.arange(graph.num_vertices), model.start]
        colors = np.where(may_stay, model.start, -1)
        self._homes, self._colors = model.start.tolist(), colors.tolist()
        self._waiting, self._settled = np.flatnonzero(~may_stay).tolist(), [False] * len(colors)
        ends = colors[graph.edges]
        self._clashes = graph.edges[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0)].tolist()
        self._loads, used = model.loads.tolist(), np.zeros(model.size, dtype=np.int64)
        np.add.at(used, colors[may_stay], model.loads[may_stay])
        # What is left of each capacity, and what would be if all left that still may.
        self._room, self._most_room = (model.capacities - used).tolist(), model.capacities.tolist()
        self._neighbors = cache(
            lambda at: graph.neighbors[graph.offsets[at] : graph.offsets[at + 1]].tolist()
        )
        self._permitted = cache(lambda at: np.flatnonzero(model.permitted[at]).tolist())
        by_load = np.argsort(-model.loads, kind="stable")
        self._at_home = cache(lambda color: by_load[colors[by_load] == color].tolist())
        return int(model.vertex_costs[~may_stay].any(axis=1).sum())

    def _mend(self, spare: int) -> Steps[bool]:
        """Whether `spare` more moves are enough. If not, all is left as it was."""
        clashes = [pair for pair in self._clashes if all(map(self._is_at_home, pair))]
        options = {vertex: self._options(vertex, spare) for vertex in self._waiting}
        degrees = sum(len(self._neighbors(vertex)) for vertex in options)
        yield (
            _NODE_WORK
            + _NEIGHBOR_WORK * (degrees + 10 * len(self._clashes))
            + _COLOR_WORK * len(options) * self.instance.size
        )
        if not all(options.values()):
            return False
        if self._least_moves(options, clashes) > spare:
            self._was_cut = True
            return False
        if options:
            vertex = min(options, key=lambda each: (-options[each][0][0], len(options[each])))
            branches = self._placings(vertex, options[vertex])
        elif clashes:
            branches = self._departures(clashes[0])
        elif (fullest := min(self._room)) < 0:
            members = self._at_home(self._room.index(fullest))
            branches = self._departures([each for each in members if self._is_at_home(each)])
        else:
            return True
        for moves in branches:
            if (yield from self._mend(spare - moves)):
                return True
        return False

    def _is_at_home(self, vertex: int) -> bool:
        return self._colors[vertex] == self._homes[vertex]

    def _options(self, vertex: int, spare: int) -> list[tuple[int, int, list[int]]]:
        """The colors that it could take, as the least moves, the color and who must leave it."""
        colors, settled, load = self._colors, self._settled, self._loads[vertex]
        barred, leaving = {self._homes[vertex]}, dict[int, list[int]]()
        for other in self._neighbors(vertex):
            if settled[other]:
                barred.add(colors[other])
            else:
                leaving.setdefault(colors[other], []).append(other)
        options = []
        for color in self._permitted(vertex):
            if color not in barred and load <= self._most_room[color]:
                driven_out = leaving.get(color, [])
                if (moves := len(driven_out) or int(load > self._room[color])) <= spare:
                    options.append((moves, color, driven_out))
                else:
                    self._was_cut = True
        return sorted(options)

    def _least_moves(
        self, options: dict[int, list[tuple[int, int, list[int]]]], clashes: list[list[int]]
    ) -> int:
        """Troubles add up where no vertex could mend two of them by leaving."""
        least, claimed = 0, set[int]()
        for choices in options.values():
            if moves := min(len(driven_out) for _, _, driven_out in choices):
                reach = {other for _, _, driven_out in choices for other in driven_out}
                if claimed.isdisjoint(reach):
                    least, claimed = least + moves, claimed | reach
        for pair in clashes:
            if claimed.isdisjoint(pair):
                least += 1
                claimed.update(pair)
        return max(least, sum(room < 0 for room in self._room))

    def _placings(self, vertex: int, options: list[tuple[int, int, list[int]]]) -> Iterator[int]:
        """Makes each choice in turn, and yields its moves."""
        place = self._waiting.index(vertex)
        del self._waiting[place]
        for _, color, driven_out in options:
            for other in driven_out:
                self._drive_out(other)
            self._put(vertex, color)
            self._settle(vertex, True)
            yield len(driven_out)
            self._settle(vertex, False)
            self._put(vertex, -1)
            for _ in driven_out:
                self._take_back()
        self._waiting.insert(place, vertex)

    def _departures(self, members: list[int]) -> Iterator[int]:
        """Each leaves in turn, while those before it stay."""
        stayed = []
        for vertex in members:
            if self._settled[vertex]:
                continue
            self._drive_out(vertex)
            yield 1
            self._take_back()
            self._settle(vertex, True)
            stayed.append(vertex)
            if self._most_room[self._homes[vertex]] < 0:
                break
        for vertex in stayed:
            self._settle(vertex, False)

    def _drive_out(self, vertex: int) -> None:
        self._put(vertex, -1)
        self._waiting.append(vertex)

    def _take_back(self) -> None:
        vertex = self._waiting.pop()
        self._put(vertex, self._homes[vertex])

    def _put(self, vertex: int, color: int) -> None:
        for each, sign in ((self._colors[vertex], 1), (color, -1)):
            if each >= 0:
                self._room[each] += sign * self._loads[vertex]
        self._colors[vertex] = color

    def _settle(self, vertex: int, is_settled: bool) -> None:
        self._settled[vertex] = is_settled
        self._most_room[self._colors[vertex]] -= self._loads[vertex] * (1 if is_settled else -1)
