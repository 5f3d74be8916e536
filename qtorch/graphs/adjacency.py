"""The structure of a graph without its name or labels: all that a solver gets to see."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qtorch.errors import InputError
from qtorch.graphs.groups import Groups
from qtorch.graphs.limits import check_size

# Their indices then stay in the cache.
_EDGES_AT_ONCE = 2**14


@dataclass(frozen=True, eq=False)
class Adjacency:
    """A simple undirected graph on the vertices 0 to `num_vertices` - 1.

    `edges` is int32 [edges, 2]: sorted, distinct, with the smaller end first. If they were made
    from `groups`, those are cliques that cover every edge.
    """

    num_vertices: int
    edges: NDArray[np.int32]
    groups: Groups | None = None

    @classmethod
    def of(cls, groups: Groups, what: str) -> "Adjacency":
        """Makes each group a clique, and keeps the groups. Too many edges are refused as `what`."""
        return cls(groups.num_vertices, groups.edges(what), groups)

    @classmethod
    def from_pairs(cls, num_vertices: int, pairs: ArrayLike) -> "Adjacency":
        """Builds from [pairs, 2] vertex numbers, dropping loops, repeats and directions."""
        ends = np.asarray(pairs).reshape(-1, 2)
        if ends.size and not 0 <= ends.min() <= ends.max() < num_vertices:
            raise InputError(f"edges must join vertex numbers from 0 to {num_vertices - 1}")
        # A little-endian (high, low) pair is its own sort key, which spares large temporaries.
        keys = np.empty(len(ends), dtype=np.int64)
        high, low = keys.view(np.int32).reshape(-1, 2).T
        np.maximum(ends[:, 0], ends[:, 1], out=high, casting="unsafe")
        np.minimum(ends[:, 0], ends[:, 1], out=low, casting="unsafe")
        keys.sort()
        kept = low != high
        kept[1:] &= keys[1:] != keys[:-1]
        high, low = keys[kept].view(np.int32).reshape(-1, 2).T
        return cls(num_vertices, np.stack([low, high], axis=1))

    @classmethod
    def from_matrix(cls, matrix: NDArray[np.bool_]) -> "Adjacency":
        """Builds from the upper triangle of a bool [vertices, vertices] matrix."""
        upper = np.triu(matrix, 1).astype(bool, copy=False)
        rows = np.repeat(np.arange(len(upper), dtype=np.int32), np.count_nonzero(upper, axis=1))
        return cls(len(matrix), np.stack([rows, _columns(upper)], axis=1))

    @classmethod
    def from_groups(
        cls, num_vertices: int, members: NDArray[np.integer], sizes: NDArray[np.integer]
    ) -> "Adjacency":
        """Makes each group a clique. `members` lists one group after another."""
        starts = np.cumsum(sizes) - sizes
        pairs = [np.empty((0, 2), dtype=np.int32)]
        for size in np.unique(sizes).tolist():
            groups = members[starts[sizes == size, None] + np.arange(size)].astype(np.int32)
            pairs.append(groups[:, np.stack(np.triu_indices(size, 1), axis=1)].reshape(-1, 2))
        return cls.from_pairs(num_vertices, np.concatenate(pairs))

    @property
    def num_edges(self) -> int:
        return len(self.edges)

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        return np.bincount(self.edges.ravel(), minlength=self.num_vertices)

    @cached_property
    def max_degree(self) -> int:
        return int(self.degrees.max(initial=0))

    @cached_property
    def h_index(self) -> int:
        """The largest h such that h vertices have degree h or more; h + 1 colors always suffice."""
        return int((np.sort(self.degrees)[::-1] > np.arange(self.num_vertices)).sum())

    @cached_property
    def offsets(self) -> NDArray[np.int64]:
        """Vertex v's neighbors are `neighbors[offsets[v] : offsets[v + 1]]`."""
        return np.concatenate([[0], np.cumsum(self.degrees)])

    @cached_property
    def neighbors(self) -> NDArray[np.int32]:
        """All vertices' neighbors, each vertex's in ascending order."""
        if self.num_vertices**2 < 8 * self.num_edges:  # a matrix is then smaller, and needs no sort
            return _columns(self.matrix())
        # Little-endian pairs read as one integer sort by their second end, then their first.
        arcs = np.concatenate([self.edges, self.edges[:, ::-1]])
        arcs.view(np.int64).sort(axis=0)
        return np.ascontiguousarray(arcs[:, 0])

    def edge_numbers(self, pairs: ArrayLike) -> NDArray[np.int64]:
        """The row of `edges` that has each of [pairs, 2], either way round; -1 if none does."""
        ends = np.asarray(pairs).reshape(-1, 2).astype(np.int64)
        wanted = ends.min(axis=1) << 32 | ends.max(axis=1)
        keys = np.append(self.edges[:, 0].astype(np.int64) << 32 | self.edges[:, 1], -1)
        places = keys[:-1].searchsorted(wanted)
        return np.where(keys[places] == wanted, places, -1)

    def matrix(self) -> NDArray[np.bool_]:
        matrix = np.zeros((self.num_vertices, self.num_vertices), dtype=bool)
        for start in range(0, self.num_edges, _EDGES_AT_ONCE):
            low, high = self.edges[start : start + _EDGES_AT_ONCE].T.astype(np.int64)
            matrix.ravel()[low * self.num_vertices + high] = True
            matrix.ravel()[high * self.num_vertices + low] = True
        return matrix

    def complement(self) -> "Adjacency":
        return Adjacency.from_matrix(~self.matrix())

    def induced(self, vertices: NDArray[np.integer]) -> "Adjacency":
        """The subgraph on `vertices`, numbered in the order given."""
        if np.array_equal(vertices, np.arange(self.num_vertices)):
            return self
        position = np.full(self.num_vertices, -1, dtype=np.int32)
        position[vertices] = np.arange(len(vertices))
        pairs = position[self.edges]
        pairs = pairs.compress((pairs[:, 0] | pairs[:, 1]) >= 0, axis=0)
        if (vertices[1:] > vertices[:-1]).all():  # the edges are still in order
            return Adjacency(len(vertices), pairs)
        return Adjacency.from_pairs(len(vertices), pairs)


def _columns(matrix: NDArray[np.bool_]) -> NDArray[np.int32]:
    """Of the entries that are set, row by row."""
    return np.broadcast_to(np.arange(matrix.shape[1], dtype=np.int32), matrix.shape)[matrix]


class ImplicitAdjacency(Adjacency):
    """One that lists its edges only if they are asked for, as they may far outweigh its groups.

    If they are too many, they are then refused as `what`.
    """

    groups: Groups
    _what: str

    def __init__(self, groups: Groups, degrees: NDArray[np.int64], what: str) -> None:
        vars(self).update(
            num_vertices=groups.num_vertices, groups=groups, degrees=degrees, _what=what
        )

    @cached_property
    def num_edges(self) -> int:
        return int(self.degrees.sum()) // 2

    @cached_property
    def edges(self) -> NDArray[np.int32]:
        check_size(self._what, self.num_vertices, self.num_edges)
        return self.groups.edges(self._what)

    def __repr__(self) -> str:
        return f"ImplicitAdjacency({self.num_vertices} vertices, {self.num_edges} edges)"
