"""Reads a table that has an edge to a row."""

from dataclasses import replace
from itertools import chain, compress

import numpy as np

from qtorch.errors import counted
from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.shapes.counts import declared_vertices, with_numbered_vertices
from qtorch.graphs.readers.shapes.edge_ends import (
    Ends,
    columns_option,
    end_columns,
    odd_row,
    stray_column,
)
from qtorch.graphs.readers.shapes.edge_numbers import further_numbers
from qtorch.graphs.readers.tables import marks
from qtorch.graphs.readers.tables.column import shape
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import pair_listing
from qtorch.graphs.readers.tables.table import BLANKS, Row


def read_chosen_edges(layout: Layout) -> Listing:
    """The user has said that this is an edge list, but not that its names have no separators."""
    ends, are_named = end_columns(layout)
    fault = odd_row(layout, may_be_ragged=True)
    has_words = not all(column.is_numeric for column in layout.columns[2:])
    if fault is None and layout.table.delimiter == BLANKS and has_words and not are_named:
        fault = stray_column(layout, ends)
    if fault is not None:
        raise layout.origin.error(fault[0], f"{fault[1]}, or set {columns_option(ends)}")
    return read_edges(layout, ends)


def read_edges(layout: Layout, ends: Ends) -> Listing:
    """A row that names one vertex adds it without an edge."""
    layout.refuse_doubt()
    table, (firsts, seconds), rows = layout.table, _end_cells(layout, ends), layout.rows
    declared = declared_vertices(layout) if len(layout.columns) <= 3 else None
    skipped = declared.rows if declared else 0
    titles, alone = _titles_and_names([] if declared else layout.above, layout, ends)
    if rows and _is_footer(layout, ends):
        titles, rows = [*titles, rows[-1]], rows[:-1]
    kept = slice(skipped, len(rows))
    names = list(chain.from_iterable(zip(firsts[kept], seconds[kept], strict=True)))
    mentioned: list[str] = []
    edges = rows[kept]
    if alone or "" in names:
        mentioned = [row.cells[-1] for row in alone] + list(filter(None, names))
        pairs = list(zip(names[::2], names[1::2], strict=True))
        alone += [row for row, pair in zip(rows[skipped:], pairs, strict=True) if not all(pair)]
        names = list(chain.from_iterable(filter(all, pairs)))
        edges = list(compress(edges, map(all, pairs)))
    if alone and not names:
        mend = (
            "set graph.columns=" if len(layout.names) > 1 or table.typed else "set graph.delimiter="
        )
        raise layout.origin.error(alone[0].line, f"no row has two cells for an edge's ends; {mend}")
    if not (rows or table.typed or end_columns(layout)[1]):
        raise layout.origin.error(None, "the file ends before its first edge")
    listing = pair_listing(table, names, table.format, mentioned)
    listing.values = further_numbers(layout, ends, edges)
    listing.warnings += [f"skipped line {row.line}, which looks like a caption" for row in titles]
    if alone:
        listing.warnings.append(
            f"{counted(len(alone), 'row')} without two ends, first {alone[0].cells[0]!r:.40} in "
            f"{layout.origin.unit} {alone[0].line}; a name that stands alone is read as a vertex"
        )
    if table.typed or alone or not (listing.labels and isinstance(listing.labels[0], int)):
        return listing
    pairs_of_numbers = np.array(listing.labels, dtype=np.int64)[listing.ends].reshape(-1, 2)
    is_bare = len(layout.columns) == 2 and table.is_plain and not (layout.header or declared)
    numbered = with_numbered_vertices(
        layout.origin, pairs_of_numbers, table.format, is_bare, declared
    )
    return replace(numbered, warnings=listing.warnings + numbered.warnings, values=listing.values)


def _end_cells(layout: Layout, ends: Ends) -> tuple[list[str], list[str]]:
    """A dash is a gap. So is NA among numbers, while among words it is a name."""
    cells = ends[0].cells, ends[1].cells
    values = ends[0].values | ends[1].values
    gaps = (marks.NOTHING & ends[1].values) - ends[0].values
    if not (layout.table.typed or values.isdisjoint(marks.MISSING)):
        gaps |= marks.MISSING if all(map(is_number, values - marks.MISSING - gaps)) else set()
    if not gaps:
        return cells
    first, second = (["" if cell in gaps else cell for cell in each] for each in cells)
    return first, second


def _is_footer(layout: Layout, ends: Ends) -> bool:
    """A last row like '12 rows' is a phrase, where no name is."""
    if layout.rows[-1].filled > 1 or layout.table.typed or layout.table.header is False:
        return False
    phrases = {name for column in ends for name in column.values if " " in name}
    return phrases == {layout.rows[-1].cells[-1]} and _mentions(ends, *phrases) == 1


def _mentions(ends: Ends, name: str) -> int:
    return sum(column.cells.count(name) for column in ends)


def _titles_and_names(above: list[Row], layout: Layout, ends: Ends) -> tuple[list[Row], list[Row]]:
    """Each row of one cell above the first edge is a title, or a vertex without edges."""
    shapes, titles, names = ends[0].shapes | ends[1].shapes, [], []
    for row in above:
        name = row.cells[-1]
        if layout.table.header is False or any(name in column.values for column in ends):
            names.append(row)
        elif shape(name) not in shapes or layout.rows[0].line > above[-1].line + 1:
            titles.append(row)
        elif shape(name).lower() == "word":
            raise layout.origin.error(
                row.line,
                f"{name!r:.40} may be a title or a vertex; put a # before a title, or set "
                "graph.header=false",
            )
        else:
            names.append(row)
    return titles, names
