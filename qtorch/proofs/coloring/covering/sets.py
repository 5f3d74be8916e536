"""The independent sets of a graph. Tables and weights are as the kernels have them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.exact_search import ExactSearch
from qtorch.kernels.coloring.independent_sets import BRANCHES, POOL, improve_sets, list_slice
from qtorch.proofs.stepwise import STEP, Steps

# What a set weighs when it is tight in the linear program.
UNIT = 2**20
MOVES = 60
SETS_PER_STEP = 2**13


def weigh(table: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """int64 [sets]."""
    return weights[table].sum(axis=1)


def bitsets(flags: np.ndarray) -> np.ndarray:
    """int64 [rows, words], from bool [rows, any]."""
    padded = np.pad(flags, [(0, 0), (0, -flags.shape[1] % 64)])
    return np.packbits(padded, axis=1, bitorder="little").view(np.int64)


class IndependentSets:
    """Tables are `width` wide. For `listed`, no independent set may be wider."""

    def __init__(self, graph: Adjacency, width: int) -> None:
        self.size, self.width = graph.num_vertices, width
        self._matrix = graph.matrix()
        self._searches = 0

    def table_of(self, sets: list[np.ndarray]) -> np.ndarray:
        """A set that is too wide is cut short."""
        table = np.full((len(sets), self.width), self.size, dtype=np.int16)
        for row, members in zip(table, sets, strict=True):
            row[: len(members)] = np.sort(members)[: self.width]
        return table

    def improved(self, table: np.ndarray, weights: np.ndarray) -> Steps[np.ndarray]:
        """A heavy set near each of `table`, with its vertices in order."""
        table, cost = table.copy(), MOVES * (2 * self.size + 50)
        matrix, positive = self._matrix.view(np.uint8), weights + 1
        for part in np.array_split(table, len(table) * cost // STEP + 1):
            self._searches += 1
            improve_sets(matrix, positive, part, MOVES, self._searches)
            yield len(part) * cost
        return np.sort(table, axis=1)

    def listed(self, weights: np.ndarray, least: int, most_sets: int) -> Steps[np.ndarray | None]:
        """The maximal sets that weigh `least` or more, unless they are more than `most_sets`."""
        order = np.argsort(-weights[:-1], kind="stable")
        joined = bitsets(self._matrix[order][:, order] | np.eye(self.size, dtype=bool))
        names = np.append(order, self.size).astype(np.int16)
        levels = np.zeros((self.width + 1, 3, joined.shape[1]), dtype=np.int64)
        levels[0, [POOL, BRANCHES]] = bitsets(np.ones((1, self.size), dtype=bool))
        state = joined, weights[names], least, levels, np.zeros(self.width, dtype=np.int64)
        found, parts, depth = np.empty((SETS_PER_STEP, self.width), dtype=np.int16), [], 0
        yield 4 * self.size**2
        while depth >= 0:
            depth, count, left = list_slice(*state, depth, found, STEP)
            parts.append(np.sort(names[found[:count]], axis=1))
            yield STEP - left + 10 * count * self.width
            if (most_sets := most_sets - count) < 0:
                return None
        return np.concatenate(parts)

    def heavier(
        self, weights: np.ndarray, floor: Callable[[], int], wanted: int = 0
    ) -> Steps[tuple[list[np.ndarray], int]]:
        """Sets heavier than `floor`, which may rise, and a weight that no set exceeds.

        Beyond the first `wanted` sets, it seeks only those that are heavier than all before.
        """
        search = ExactSearch(self._complement, weights[:-1])
        yield 100_000 + 150 * self._complement.num_edges
        found: list[np.ndarray] = []
        limit = least = 0
        while not search.is_exhausted:
            least = max(least, floor(), limit if len(found) >= wanted else 0)
            more, work = search.advance(least, STEP)
            limit = max([limit, least, *(int(weights[each].sum()) for each in more)])
            found += more
            yield work + 100_000
        return found, max(limit, 1)

    @cached_property
    def _complement(self) -> Adjacency:
        return Adjacency.from_matrix(~self._matrix)
