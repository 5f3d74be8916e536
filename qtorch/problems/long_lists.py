"""Lists of allowed colors as sets, without the surplus that a range like 0-99999 names."""

from collections.abc import Collection, Mapping

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.color_list import ColorList

# Up to these numbers of different colors, and of entries in all lists, lists are kept whole.
FEW_COLORS, FEW_ENTRIES = 2**12, 2**22
# The search makes a clique of the colors, and an edge of each color that a list lacks.
MOST_COLORS, MOST_ENTRIES = 10_000, 2 * 10**7


def as_sets(
    lists: Mapping[int, ColorList], fixed: Collection[int], enough: int
) -> dict[int, frozenset[int]]:
    """Any part of the graph can be colored with `enough` colors. `fixed` colors are all kept.

    Colors that are in the same lists can stand in for one another, so no solution needs more than
    `enough` of them. Leaving out the others changes neither the optimum nor whether there is one.
    """
    distinct = {tuple(colors.spans): colors for colors in lists.values()}
    named = ColorList(span for spans in distinct for span in spans)
    if len(named) <= FEW_COLORS and sum(map(len, distinct.values())) <= FEW_ENTRIES:
        sets = {spans: frozenset(colors) for spans, colors in distinct.items()}
    else:
        sets = _shortened(distinct, named, fixed, enough)
    return {vertex: sets[tuple(colors.spans)] for vertex, colors in lists.items()}


def _shortened(
    lists: Collection[tuple[range, ...]], named: ColorList, fixed: Collection[int], enough: int
) -> dict[tuple[range, ...], frozenset[int]]:
    ends = [end for spans in lists for span in spans for end in (span.start, span.stop)]
    cuts = np.unique([*ends, *fixed, *(color + 1 for color in fixed)])
    outer = [end for span in named.spans for end in (span.start, span.stop)]
    is_named = np.searchsorted(outer, cuts[:-1], side="right") % 2 == 1
    starts, sizes = cuts[:-1][is_named], np.minimum(np.diff(cuts), enough)[is_named]
    _check(int(sizes.sum()), MOST_COLORS, "different colors")
    kept = [
        color
        for start, size in zip(starts.tolist(), sizes.tolist(), strict=True)
        for color in range(start, start + size)
    ]
    place = dict(zip(cuts.tolist(), np.searchsorted(kept, cuts).tolist(), strict=True))
    _check(sum(place[end] for end in ends[1::2]) - sum(place[end] for end in ends[::2]))
    return {
        spans: frozenset(
            color for span in spans for color in kept[place[span.start] : place[span.stop]]
        )
        for spans in lists
    }


def _check(count: int, most: int = MOST_ENTRIES, noun: str = "entries") -> None:
    if count > most:
        raise InputError(
            f"allowed: the lists have {count:,} {noun} that matter, more than the limit of "
            f"{most:,}; shorten them, and leave out a vertex that may take any color"
        )
