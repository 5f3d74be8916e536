"""A matrix with a row for each entry, as `melt` and `stack` make it: two names, and yes or no."""

from dataclasses import replace
from typing import NamedTuple

from qtorch.graphs.readers.fits import Evidence, Listing
from qtorch.graphs.readers.shapes.edge_numbers import further_numbers
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import pair_listing

# Fewer pairs than these are all of their names' pairs by chance.
_ENOUGH_PAIRS = 4


class Flags(NamedTuple):
    column: Column
    evidence: Evidence

    @property
    def say_yes(self) -> list[bool]:
        return [marks.mark(cell) != 0 for cell in self.column.cells]


def find_flags(layout: Layout, first: Column, second: Column) -> Flags | None:
    """A column whose 0 unsays its row. Its name shows it, or that every pair has a row."""
    further = [c for c in layout.content if c not in (first, second) and c.sample]
    for column in further[:3]:
        if not all(marks.mark(cell) is not None for cell in column.sample):
            continue
        is_called = words.is_flag(column.name) and (column.is_binary or column.name == "freq")
        if not (is_called or len(further) == 1):
            continue
        if all(map(marks.mark, column.values)) and (column.is_full or not column.is_binary):
            continue
        evidence = Evidence.SHOWN if is_called else _by_pairs(first, second, column)
        if evidence is not None:
            return Flags(column, evidence)
    return None


def _by_pairs(first: Column, second: Column, column: Column) -> Evidence | None:
    """Half a matrix may also be a complete graph in which some edges weigh nothing."""
    rows, size = len(first.cells), len(first.values | second.values)
    is_whole = rows in (len(first.values) * len(second.values), size * (size - 1))
    is_half = rows in (size * (size - 1) // 2, size * (size + 1) // 2) and column.is_binary
    if rows < _ENOUGH_PAIRS - 1 or min(len(first.values), len(second.values)) < 2:
        return None
    if not (is_whole or is_half) or len(set(zip(first.cells, second.cells, strict=True))) < rows:
        return None
    is_sure = is_whole and rows >= _ENOUGH_PAIRS and (column.is_binary or rows == size**2)
    return Evidence.SHOWN if is_sure else Evidence.RIVAL


def read_entries(layout: Layout, ends: tuple[Column, Column]) -> Listing:
    layout.refuse_doubt()
    further = [column for column in layout.content if column not in ends]
    if (flags := find_flags(layout, *ends)) is None and not further:
        raise layout.origin.error(None, "entries need a third column, which says yes or no")
    flags = flags or Flags(further[0], Evidence.SHOWN)
    rows = list(zip(layout.rows, ends[0].cells, ends[1].cells, flags.say_yes, strict=True))
    for row, first, second, _ in rows:
        if not (first and second) or marks.mark(row.cell(flags.column.at)) is None:
            raise layout.origin.error(row.line, "expected two names, and a number or a mark")
    names = [name for _, *pair, is_edge in rows if is_edge for name in pair]
    listing = pair_listing(layout.table, names, "matrix entries", ends[0].cells + ends[1].cells)
    values = further_numbers(layout, ends, [row for row, *_, is_edge in rows if is_edge])
    if not callable(values):  # a column that only says yes has no weights
        values = {name: each for name, each in values.items() if (each != 1).any()}
    return replace(listing, is_matrix=True, values=values)
