"""Groups as the kernels read them, and the smaller problem behind vertices that come in bundles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qtorch.graphs.groups import Groups
from qtorch.kernels.coloring.groups.incidence import (
    Incidence,
    count_neighbors,
    fingerprints,
    transpose,
)

# A walk through a larger group, from each of its members, would take too long.
DENSE_GROUP = 4096


class GroupIndex:
    """If the largest group is dense, its members are `pinned` to the first colors.

    The groups that lie among them are then not `walked`, bool [groups].
    """

    def __init__(self, groups: Groups) -> None:
        self.groups, self.size = groups, groups.num_vertices
        largest = groups.largest()
        self.bound = len(largest)
        self.pinned = largest if self.bound > DENSE_GROUP else largest[:0]
        self.is_pinned = np.zeros(self.size, dtype=bool)
        self.is_pinned[self.pinned] = True
        self.walked = groups.sizes > 1
        if len(self.pinned):
            is_free = np.append(~self.is_pinned[groups.members], False)
            self.walked &= np.logical_or.reduceat(is_free, groups.offsets[:-1])

    @cached_property
    def incidence(self) -> Incidence:
        return transpose(self.groups.offsets, self.groups.members, self.walked, self.size)

    @cached_property
    def visits(self) -> int:
        """To a member, in one pass over the neighbors of all vertices."""
        return int((self.groups.sizes[self.walked] ** 2).sum())

    def degrees(self) -> np.ndarray:
        """int64 [vertices]."""
        if (bundles := find_bundles(self.groups)) is not None:
            width = bundles.members.shape[1]
            degrees = np.zeros(self.size, dtype=np.int64)
            degrees[bundles.members.T] = width * (GroupIndex(bundles.groups).degrees() + 1) - 1
            return degrees
        degrees = count_neighbors(self.incidence, self.is_pinned)
        degrees[self.pinned] += len(self.pinned) - 1
        return degrees

    def blank(self) -> np.ndarray:
        """int64 [vertices]: the colors of the pinned, and -1 for the others."""
        colors = np.full(self.size, -1)
        colors[self.pinned] = np.arange(len(self.pinned))
        return colors


@dataclass(frozen=True)
class Bundles:
    """Each row of `members`, int64 [bundles, width], has vertices with the same groups.

    Such are the unknowns at one node of a grid. `groups` has a vertex for each bundle.
    """

    members: np.ndarray
    groups: Groups

    def spread(self, colors: np.ndarray, size: int) -> np.ndarray:
        """A coloring of all `size` vertices, with `width` colors for each of the bundles'."""
        width, spread = self.members.shape[1], np.zeros(size, dtype=np.int64)
        spread[self.members] = colors[:, None] * width + np.arange(width)
        return spread


def find_bundles(groups: Groups) -> Bundles | None:
    """The widest that take in every vertex with a neighbor, if they are wider than one."""
    of_vertex, of_group = fingerprints(groups.offsets, groups.members, groups.num_vertices)
    joined = np.flatnonzero(of_vertex)
    width = np.gcd.reduce(np.unique(of_vertex[joined], return_counts=True)[1])
    if width < 2:
        return None
    members = joined[np.argsort(of_vertex[joined], kind="stable")].reshape(-1, width)
    members = members[np.argsort(members[:, 0])]
    number = np.full(groups.num_vertices, -1, dtype=np.int32)
    number[members[:, 0]] = np.arange(len(members))
    is_kept = np.zeros(len(of_group), dtype=bool)
    is_kept[np.unique(of_group, return_index=True)[1]] = True
    is_kept &= groups.sizes > 1
    within = number[groups.members[is_kept.repeat(groups.sizes)]]
    offsets = np.concatenate([[0], np.cumsum(groups.sizes[is_kept] // width)])
    return Bundles(members, Groups(len(members), offsets, within[within >= 0]))
