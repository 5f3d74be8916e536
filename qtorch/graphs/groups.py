"""Groups of vertices that must all differ, such as the columns in each row of a matrix."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qtorch.graphs.limits import check_size

# Edges are found for a block of vertices at a time, whose groups have about this many members.
_BLOCK_MEMBERS = 2**22


@dataclass(frozen=True, eq=False)
class Groups:
    """Group g has the distinct vertices `members[offsets[g] : offsets[g + 1]]`."""

    num_vertices: int
    offsets: NDArray[np.int64]
    members: NDArray[np.int32]

    @cached_property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.offsets)

    def largest(self) -> NDArray[np.int64]:
        """The members of the first of the largest groups."""
        if not len(self.members):
            return np.empty(0, dtype=np.int64)
        group = self.sizes.argmax()
        return self.members[self.offsets[group] : self.offsets[group + 1]].astype(np.int64)

    def edges(self, what: str) -> NDArray[np.int32]:
        """The pairs with a common group, as `Adjacency` has them. Too many are refused as `what`.

        A pair may have many groups in common, and takes memory only once.
        """
        blocks, count = [np.empty((0, 2), dtype=np.int32)], 0
        for block in self._blocks_of_edges():
            count += len(block)
            check_size(what, self.num_vertices, count)
            blocks.append(block)
        return np.ascontiguousarray(np.concatenate(blocks))

    def _blocks_of_edges(self) -> Iterator[NDArray[np.int32]]:
        by_group = self._matrix()
        by_vertex = by_group.T.tocsr()
        met = np.cumsum(by_vertex @ self.sizes) // _BLOCK_MEMBERS
        cuts = np.flatnonzero(np.diff(met)) + 1
        for start, end in pairwise([0, *cuts.tolist(), self.num_vertices]):
            pairs = by_vertex[start:end] @ by_group
            low = np.arange(start, end, dtype=np.int32).repeat(np.diff(pairs.indptr))
            upward = pairs.indices > low
            keys = low[upward].astype(np.int64) << 32 | pairs.indices[upward]
            keys.sort()
            yield keys.view(np.int32).reshape(-1, 2)[:, ::-1]

    def _matrix(self) -> Any:
        from scipy.sparse import csr_array

        # SciPy would widen the members to the type of the offsets.
        offsets = self.offsets.astype(np.int32) if len(self.members) < 2**31 else self.offsets
        entries = np.ones(len(self.members), dtype=bool), self.members, offsets
        return csr_array(entries, shape=(len(self.sizes), self.num_vertices))
