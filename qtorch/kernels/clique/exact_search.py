"""Branch and bound for the heaviest clique, with whole weights, on all threads.

The tree is shared among a fixed number of lanes, and one that runs out takes over half of another's
part between slices. So the course of a search does not depend on the threads that run the lanes.
"""

import math

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.exact import lanes
from qtorch.kernels.clique.exact.lanes import (
    CANDIDATES,
    CHOSEN,
    END_TURN,
    FLOOR,
    FOUND,
    LEVELS,
    NEXT_TURN,
    ROOT,
    VERTEX,
    WORK,
)
from qtorch.kernels.clique.exact.subproblem import Whole, color_from_last
from qtorch.kernels.clique.ordered_graph import OrderedGraph

MOST_LANES, MOST_BYTES = 16, 2**28
# The weight of a root and its candidates stays within this, so that no sum overflows.
WEIGHT_LIMIT = 2**62
# Less work than this is not worth waking a thread for.
SHORTEST_TURN = 200_000
# For estimates, a root's work is taken to grow with this power of its candidates.
HARDNESS_POWER = 4
_FIRST_LEVELS, _NEVER_AGAIN = 16, 2**63 - 1


def heaviest_allowed(graph: OrderedGraph) -> int:
    return WEIGHT_LIMIT // (graph.most_later + 1)


def _scattered(count: int) -> np.ndarray:
    """The numbers below `count`, in an order in which any run is an even sample of them."""
    step = int(count * (math.sqrt(5) - 1) / 2)
    while math.gcd(step, count) > 1:
        step += 1
    return (np.arange(count) + 1) * step % max(count, 1)


class ExactSearch:
    """`weights` is int64 [vertices]. One that is 0 leaves its vertex out of an `Adjacency`.

    Of an `OrderedGraph`, the `roots` first vertices may be all that are left to begin a clique.
    Work is in about nanoseconds of one core, summed over the lanes.
    """

    SAVED = ("heads", "stacks", "work")

    def __init__(
        self, graph: Adjacency | OrderedGraph, weights: np.ndarray, roots: int | None = None
    ) -> None:
        if isinstance(graph, Adjacency):
            kept = np.flatnonzero(weights)
            graph = OrderedGraph(graph.induced(kept))
            self._order = kept[graph.order]
        else:
            self._order = graph.order
        weights, size, most = weights[self._order], len(self._order), graph.most_later
        if weights.min(initial=1) < 1 or int(weights.max(initial=1)) > heaviest_allowed(graph):
            raise ValueError("weights must be positive, and no clique's may add up to 2**62")
        turns = _scattered(size if roots is None else roots)
        lists = graph.offsets, graph.later
        self._whole = Whole(*lists, weights.astype(np.int64), color_from_last(*lists), turns)
        self._hardness = (np.diff(graph.offsets) + 1.0) ** HARDNESS_POWER
        self._hardness_before = np.concatenate([[0], np.cumsum(self._hardness[turns])])

        count = min(max(MOST_BYTES // (4 * size + most**2 + 1), 1), MOST_LANES)
        self._rooms = lanes.new_rooms(count, size, most)
        self._shortest_turn = SHORTEST_TURN + 4 * most**2
        self.heads = np.zeros((count, lanes.HEAD), np.int64)
        ends = np.arange(count + 1) * len(turns) // count
        self.heads[:, NEXT_TURN], self.heads[:, END_TURN] = ends[:-1], ends[1:]
        self._branches = CANDIDATES + lanes.set_words(most)
        width = self._branches + lanes.set_words(most)
        self.stacks = np.zeros((count, _FIRST_LEVELS, width), np.int64)
        self.work = 0

    @property
    def is_exhausted(self) -> bool:
        """Whether each clique weighs no more than the last floor, or lies in one that it gave."""
        return not self._parts().any()

    def work_left(self) -> float:
        """An estimate, from the roots that are done and how far the lanes are within theirs."""
        before, heads = self._hardness_before, self.heads
        left = (before[heads[:, END_TURN]] - before[heads[:, NEXT_TURN]]).sum()
        for lane in np.flatnonzero(heads[:, LEVELS]).tolist():
            left += self._hardness[heads[lane, ROOT]] * self._part_left(lane)
        done = before[-1] - left
        return float(self.work * left / done) if done > 0 else math.inf

    def _part_left(self, lane: int) -> float:
        """Of its root, if all the branches of a level were alike. Deep levels hardly count."""
        levels, part = self.stacks[lane, : min(self.heads[lane, LEVELS] - 1, 8)], 1.0
        untried = np.unpackbits(levels[:, self._branches :].view(np.uint8), axis=1).sum(axis=1)
        for left, chosen in zip(untried[::-1], levels[::-1, CHOSEN], strict=True):
            part = (left + part) / chosen
        return part

    def advance(self, floor: int, budget: int) -> tuple[list[np.ndarray], int]:
        """Returns the cliques heavier than `floor` that it met, and the work. `floor` never falls.

        It ends early when it has met some.
        """
        cliques: list[np.ndarray] = []
        until = self.work + budget
        before, floor = self.work, min(max(int(floor), 0), WEIGHT_LIMIT)
        while not cliques and not self.is_exhausted:
            cliques = self._round(floor, until - self.work)
            if until - self.work < self._shortest_turn:
                break
        return cliques, self.work - before

    def _round(self, floor: int, budget: int) -> list[np.ndarray]:
        self._share_out()
        if self.heads[:, LEVELS].max() == self.stacks.shape[1]:
            self.stacks = np.concatenate([self.stacks, np.zeros_like(self.stacks)], axis=1)
        busy = np.flatnonzero(self._parts())
        chosen = busy[: max(budget // self._shortest_turn, 1)]
        state, each = (self.heads, self.stacks), max(int(budget) // len(chosen), 0)
        lanes.run_lanes(chosen, self._whole, self._rooms, *state, floor, each)
        self.work += int(self.heads[chosen, WORK].sum())
        cliques = list(map(self._clique_of, np.flatnonzero(self.heads[:, FOUND]).tolist()))
        self.heads[:, FOUND] = 0
        return cliques

    def _clique_of(self, lane: int) -> np.ndarray:
        places = self.stacks[lane, 1 : self.heads[lane, FOUND], VERTEX]
        return self._order[np.append(self._rooms.vertices[lane, places], self.heads[lane, ROOT])]

    def _parts(self) -> np.ndarray:
        """How many roots each lane has yet to finish."""
        return self.heads[:, END_TURN] - self.heads[:, NEXT_TURN] + (self.heads[:, LEVELS] > 0)

    def _share_out(self) -> None:
        heads = self.heads
        for idle in np.flatnonzero(self._parts() == 0).tolist():
            parts = self._parts()
            if parts[giver := parts.argmax()] > 1:
                heads[idle, END_TURN] = heads[giver, END_TURN]
                heads[giver, END_TURN] -= parts[giver] // 2
                heads[idle, NEXT_TURN] = heads[giver, END_TURN]
            elif not self._share_branches(idle):
                return

    def _share_branches(self, idle: int) -> bool:
        """Gives a lane the later half of the branches on the highest level that has any."""
        heads, stacks, start = self.heads, self.stacks, self._branches
        is_above = np.arange(stacks.shape[1]) < heads[:, LEVELS, None] - 1
        offers = np.argwhere((is_above & stacks[:, :, start:].any(axis=2)).T)
        if not len(offers):
            return False
        level, giver = offers[0]
        branches = stacks[giver, level, start:]
        flags = np.unpackbits(branches.view(np.uint8), bitorder="little")
        members = np.flatnonzero(flags)
        flags[members[: (len(members) + 1) // 2]] = 0
        kept = np.packbits(flags, bitorder="little").view(np.int64)

        heads[idle, ROOT], heads[idle, LEVELS] = heads[giver, ROOT], level + 1
        stacks[idle] = stacks[giver]
        stacks[idle, :level, FLOOR], stacks[idle, :level, start:] = _NEVER_AGAIN, 0
        stacks[idle, level, CANDIDATES:] &= ~np.tile(kept, 2)
        branches[:] = kept
        return True
