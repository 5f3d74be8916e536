"""Edges between two sides that each have their own names, as KONECT's `% bip` files do.

1 on the left becomes L1, and 1 on the right R1.
"""

import numpy as np

from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import renumbered
from qtorch.graphs.readers.shapes.edge_ends import end_columns
from qtorch.graphs.readers.shapes.edge_numbers import further_numbers
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import pair_listing

_FORMAT = "bipartite edge list"


def read_bipartite(layout: Layout) -> Listing:
    layout.refuse_doubt()
    (left, right), _ = end_columns(layout)
    for row in (row for row in layout.rows if not (row.cell(left.at) and row.cell(right.at))):
        raise layout.origin.error(row.line, "expected a vertex of each side")
    if layout.rows and left.integers is not None and right.integers is not None:
        listing = numbered_sides(np.stack([left.integers, right.integers], axis=1))
    else:
        pairs = zip(left.cells, right.cells, strict=True)
        ends = [name for one, other in pairs for name in (f"L{one}", f"R{other}")]
        listing = pair_listing(layout.table, ends, _FORMAT, ends[::2])
    listing.values = further_numbers(layout, (left, right), layout.rows)
    return listing


def numbered_sides(pairs: np.ndarray) -> Listing:
    """`pairs` is int64 [rows, 2]."""
    (left, firsts), (right, seconds) = (renumbered(side) for side in pairs.T)
    labels = [*(f"L{number}" for number in left), *(f"R{number}" for number in right)]
    return Listing(labels, np.stack([firsts, seconds + len(left)], axis=1), _FORMAT)
