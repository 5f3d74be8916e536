"""The groups whose cliques make a graph: in an enrolment, each student's exams."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np


@dataclass(frozen=True, eq=False, repr=False)
class NamedGroups:
    """`members` has the vertex numbers of one group after another, and `sizes` says how many.

    `names` are the students' labels, or their line or row numbers if the input `has_names` not.
    Two students with the same exams are two groups. No group is empty or has a member twice.
    """

    members: np.ndarray
    sizes: np.ndarray
    names: Sequence[Hashable]
    are_students: bool = False
    has_names: bool = True

    @classmethod
    def of(
        cls,
        named: Iterable[tuple[Hashable, Collection[int]]],
        are_students: bool = False,
        has_names: bool = True,
    ) -> "NamedGroups":
        """From each group's name and its different vertex numbers."""
        kept = [(name, group) for name, group in named if group]
        sizes = np.fromiter((len(group) for _, group in kept), np.int64, len(kept))
        members = np.fromiter(chain.from_iterable(sorted(group) for _, group in kept), np.int32)
        return cls(members, sizes, [name for name, _ in kept], are_students, has_names)

    def __len__(self) -> int:
        return len(self.sizes)

    def pairs(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For each size, the groups that have it, and their pairs: int32 [groups, pairs, 2]."""
        starts = np.cumsum(self.sizes) - self.sizes
        for size in np.unique(self.sizes).tolist():
            groups = np.flatnonzero(self.sizes == size)
            members = self.members[starts[groups, None] + np.arange(size)]
            yield groups, members[:, np.stack(np.triu_indices(size, 1), axis=1)]

    def __repr__(self) -> str:
        return f"NamedGroups({len(self)} {'students' if self.are_students else 'groups'})"
