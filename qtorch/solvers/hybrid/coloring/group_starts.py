"""First colorings of a graph that is given as groups. None of them lists its edges."""

from collections.abc import Iterator

import numpy as np

from qtorch.kernels import RandomStream
from qtorch.kernels.coloring.groups.eviction import IMMOVABLE, evict
from qtorch.kernels.coloring.groups.greedy import color_in_order, color_most_constrained
from qtorch.kernels.coloring.groups.incidence import breadth_first
from qtorch.kernels.coloring.groups.tiling import MOST_COLORS, tile
from qtorch.problems.group_index import GroupIndex, find_bundles

# Of the groups. With fewer full ones, tiling is only a slow form of DSATUR.
LEAST_FULL_SHARE = 0.02
_SATURATION_WORDS = 2**23


def first_coloring(index: GroupIndex, random: RandomStream, enough: int = 0) -> np.ndarray:
    """int64 [vertices], with no color skipped. It ends at the bound or at `enough` colors."""
    enough, best = max(enough, index.bound, 1), None
    for colors in _starts(index, random, enough):
        if best is None or colors.max() < best.max():
            best = colors
        if best.max() < enough:
            return best
    assert best is not None
    weights = first_weights(index)
    while (k := int(best.max())) >= enough:
        colors = without_a_color(index, best, k)
        if evict(index.incidence, colors, weights, k, index.size, seed_from(random)):
            break
        best = without_gaps(colors)
    return best


def _starts(index: GroupIndex, random: RandomStream, enough: int) -> Iterator[np.ndarray]:
    if (bundles := find_bundles(index.groups)) is not None:
        width = bundles.members.shape[1]
        colors = first_coloring(GroupIndex(bundles.groups), random, enough // width)
        yield bundles.spread(colors, index.size)
    yield (in_order := mended(index, index.blank()))
    if _suits_tiling(index):
        tiled = tile(index.incidence, _from_the_middle(index), seed_from(random))
        if tiled is not None:
            yield tiled
    busiest_first = np.lexsort((-np.diff(index.incidence.starts), ~index.is_pinned))
    for words in (min(int(in_order.max()) // 64, _SATURATION_WORDS // index.size) + 1, 0):
        color_most_constrained(index.incidence, busiest_first, colors := index.blank(), words)
        yield colors


def _suits_tiling(index: GroupIndex) -> bool:
    sizes = index.groups.sizes[index.walked]
    is_narrow = index.bound <= MOST_COLORS and not len(index.pinned)
    return is_narrow and bool(np.mean(sizes == index.bound) >= LEAST_FULL_SHARE)


def _from_the_middle(index: GroupIndex) -> np.ndarray:
    """All vertices, outward from the one that is furthest from any group that is not full.

    Such groups, as at the rim of a grid, let a wrong choice pass for a right one.
    """
    sizes, is_inner = index.groups.sizes, np.ones(index.size, dtype=bool)
    is_inner[index.groups.members[((sizes < index.bound) & index.walked).repeat(sizes)]] = False
    is_inner[np.diff(index.incidence.starts) == 0] = False
    rim_first = np.argsort(is_inner, kind="stable")
    inward = breadth_first(index.incidence, rim_first, int((~is_inner).sum()))
    return breadth_first(index.incidence, inward[::-1].copy(), 1)


def mended(index: GroupIndex, start: np.ndarray) -> np.ndarray:
    """A proper coloring that keeps what it can of `start`, int64 [vertices], -1 for no color."""
    colors = start.copy()
    colors[start >= 0] = np.unique(start[start >= 0], return_inverse=True)[1]
    if len(np.unique(own := colors[index.pinned])) < len(own) or (own < 0).any():
        colors[index.pinned] = np.arange(len(own))
    free = np.flatnonzero(~index.is_pinned)
    color_in_order(index.incidence, free[np.argsort(colors[free] < 0, kind="stable")], colors)
    return without_gaps(colors)


def without_a_color(index: GroupIndex, colors: np.ndarray, k: int) -> np.ndarray:
    """The `k` largest classes, and those of the pinned before all. The rest have -1."""
    sizes = np.bincount(colors)
    sizes[colors[index.pinned]] += index.size
    names = np.argsort(np.argsort(-sizes, kind="stable"))
    return np.where(names < k, names, -1)[colors]


def first_weights(index: GroupIndex) -> np.ndarray:
    return np.where(index.is_pinned, IMMOVABLE, 1)


def without_gaps(colors: np.ndarray) -> np.ndarray:
    return (np.cumsum(np.bincount(colors) > 0) - 1)[colors]


def seed_from(random: RandomStream) -> int:
    return int(random.host_words(1))
