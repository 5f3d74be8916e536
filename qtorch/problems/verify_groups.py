"""Checks against the groups that a graph was made from. They use neither its edges nor a kernel."""

from itertools import pairwise

import numpy as np

from qtorch.graphs.groups import Groups

_BLOCK_MEMBERS = 2**21


def differ_in_each(groups: Groups, colors: np.ndarray) -> bool:
    """Whether no group has one of `colors`, anything that sorts [vertices], twice."""
    names, numbers = np.unique(colors, return_inverse=True)
    cuts = np.flatnonzero(np.diff(groups.offsets // _BLOCK_MEMBERS))
    for first, end in pairwise([0, *cuts.tolist(), len(groups.sizes)]):
        seats = np.arange(end - first).repeat(groups.sizes[first:end]) * len(names)
        seats += numbers[groups.members[groups.offsets[first] : groups.offsets[end]]]
        seats.sort()
        if (seats[1:] == seats[:-1]).any():
            return False
    return True


def share_a_group(groups: Groups | None, vertices: np.ndarray) -> bool:
    """Whether `vertices`, integers, are distinct members of one group, and so a clique."""
    if groups is None:
        return False
    is_listed = np.zeros(groups.num_vertices, dtype=bool)
    is_listed[vertices] = True
    holders = groups.offsets.searchsorted(np.flatnonzero(is_listed[groups.members]), "right")
    return bool(is_listed.sum() == len(vertices) == np.bincount(holders).max(initial=0))
