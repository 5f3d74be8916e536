"""A partition into listed sets that a group of automorphisms maps onto itself (Kramer and Mesner).

It is made of whole orbits of sets, which are far fewer and larger than the sets. A graph may have a
partition and no such one, so failure shows nothing.
"""

import numpy as np

from qtorch.proofs.coloring.covering.search import partition
from qtorch.proofs.stepwise import Steps, within

WORK_PER_GROUP = 2e8
_SETS_PER_STEP = 2**12


def symmetric_partition(
    table: np.ndarray, size: int, groups: list[np.ndarray]
) -> Steps[np.ndarray | None]:
    """The sets fill their rows of `table`, and the `groups` map each to another of them."""
    for group in groups:
        parts = []
        for sets in np.array_split(table, len(table) // _SETS_PER_STEP + 1):
            parts.append(_disjoint_orbits(sets, size, group.astype(np.int16)))
            yield 50_000 + 25 * sets.size * len(group)
        orbits, k = np.concatenate(parts), size // table.shape[1]
        cover = yield from within(WORK_PER_GROUP, partition(orbits, size, k))
        if cover is not None and len(cover):
            classes = cover.reshape(-1, table.shape[1])
            return classes[classes[:, 0] < size]
    return None


def _disjoint_orbits(sets: np.ndarray, size: int, group: np.ndarray) -> np.ndarray:
    """A row for each orbit of disjoint sets, made by the one that has its lowest vertex.

    It lists a set for each element of the group, with padding in place of a repeated one.
    """
    images = np.sort(group[:, sets], axis=2).transpose(1, 0, 2)
    images = images[(images[:, :, 0] >= sets.min(axis=1, keepdims=True)).all(axis=1)]
    for later in range(1, len(group)):
        is_repeat = (images[:, :later] == images[:, later, None]).all(axis=2).any(axis=1)
        images[is_repeat, later] = size
    rows = images.reshape(len(images), len(group) * sets.shape[1])
    in_order = np.sort(rows, axis=1)
    return rows[((in_order[:, 1:] != in_order[:, :-1]) | (in_order[:, 1:] == size)).all(axis=1)]
