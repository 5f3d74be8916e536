"""A table's cells as the entries of an adjacency matrix."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from qtorch.graphs.edge_values import entry_column
from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.squares import Square
from qtorch.graphs.readers.tables import marks
from qtorch.graphs.readers.tables.names import pair_listing
from qtorch.graphs.readers.tables.table import BLANKS, Row, Table

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 9, 50
_ALWAYS_LAID_OUT = 10**7


@dataclass(frozen=True)
class Grid:
    """Row i of `rows` is vertex i, and `columns` gives the vertex of each column by its place."""

    table: Table
    rows: list[Row]
    columns: dict[int, int]
    names: list[str] | None

    @property
    def size(self) -> int:
        return len(self.rows if self.names is None else self.names)

    @cached_property
    def entries(self) -> np.ndarray:
        """float64 [size, size]. NaN stands for a cell that is no mark."""
        if self.size**2 > max(_ALWAYS_LAID_OUT, 100 * sum(len(row.cells) for row in self.rows)):
            cause = f"a matrix of {self.size:,} vertices with hardly any cells"
            raise self.table.origin.error(None, f"{cause}; give its edges as an edge list")
        numbers = {cell: marks.mark(cell) for cell in self.entry_cells | {""}}
        numbers |= dict.fromkeys(marks.crosses_beside_ticks(numbers), 0)
        diagonal = {self.rows[v].cell(at) for at, v in self.columns.items() if v < len(self.rows)}
        if "1" in numbers and marks.crosses(diagonal):  # they strike out what is not used
            numbers |= dict.fromkeys(marks.crosses(numbers), 0)
        entries, places = np.zeros((self.size, self.size)), list(self.columns)
        vertices, width = np.array(list(self.columns.values()), int), max(places, default=0) + 1
        for vertex, (_, cells) in enumerate(self.rows):
            padded = cells + [""] * (width - len(cells))
            entries[vertex, vertices] = [numbers[padded[at]] for at in places]
        np.fill_diagonal(entries, np.nan_to_num(entries.diagonal()))  # often struck out or shaded
        return entries

    @cached_property
    def entry_cells(self) -> set[str]:
        is_entry = [at in self.columns for at in range(max(self.columns, default=0) + 1)]
        return set().union(*(compress(row.cells, is_entry) for row in self.rows))

    @property
    def square(self) -> Square:
        return Square(self.entries)

    @cached_property
    def _sample(self) -> list[str]:
        """Cells off the diagonal."""
        columns = list(self.columns.items())[:_SAMPLE_COLUMNS]
        rows = enumerate(self.rows[:_SAMPLE_ROWS])
        return [row.cell(at) for vertex, row in rows for at, other in columns if other != vertex]

    @property
    def is_all_marks(self) -> bool:
        return all(marks.mark(cell) is not None for cell in self._sample)

    @property
    def is_mostly_marks(self) -> bool:
        """A matrix with a slip in it is refused for that, and not read as something else."""
        return 5 * sum(marks.mark(cell) is None for cell in self._sample) <= len(self._sample)

    @property
    def is_filled(self) -> bool:
        """Whether each row is a whole one of marks. Only ticks, or names above, allow for gaps."""
        cells = {row.cell(at) for row in self.rows[:_SAMPLE_ROWS] for at in self.columns}
        if any(marks.mark(cell) is None for cell in cells - set("\\/")):
            return False
        if all(len(row.cells) > max(self.columns) for row in self.rows):
            return True
        has_words_above = self.names and 0 in self.columns and not all(map(is_number, self.names))
        are_ticks = marks.are_binary(cells) and "0" not in cells
        return self.table.delimiter != BLANKS and bool(has_words_above or are_ticks)

    def listing(self) -> Listing:
        self._check_cells()
        pairs = np.argwhere(self.entries)
        if self.names is None:
            listing = Listing(range(self.size), pairs, "adjacency matrix")
        else:
            listing = pair_listing(self.table, [], "adjacency matrix", self.names)
        if len(listing.labels) < self.size:
            raise self.table.origin.error(None, "two columns have one name; give each its own")
        values = entry_column(self.entries[tuple(pairs.T)])
        return replace(
            listing, ends=pairs, ordered=True, is_matrix=True, values=values, kind="matrix"
        )

    def _check_cells(self) -> None:
        origin, place_of = self.table.origin, {v: at for at, v in self.columns.items()}
        for vertex, other in np.argwhere(np.isnan(self.entries))[:1].tolist():
            row = self.rows[vertex]
            found = row.cell(place_of[other])
            raise origin.error(row.line, f"expected a number or a mark, found {found!r:.40}")
        lengths = [len(row.cells) for row in self.rows]
        if self.table.delimiter == BLANKS and len(set(lengths)) > 1 and {*np.diff(lengths)} != {1}:
            line = self.rows[lengths.index(min(lengths))].line
            raise origin.error(line, "blanks cannot show which cells are empty; fill in each row")
        if marks.MISSING.isdisjoint(self.entry_cells):
            return
        # Where 0 says no, NA says that nobody knows, unless the mirrored cell does.
        gaps = self._places(lambda cell: cell in marks.MISSING)
        has_zeros = any(
            u != v for u, v in self._places(lambda c: is_number(c) and not marks.mark(c))
        )
        for vertex, other in sorted(gaps) if has_zeros else ():
            if vertex != other and (other, vertex) in gaps:
                raise origin.error(self.rows[vertex].line, "a value is missing; use 0 for no edge")

    def _places(self, test: Callable[[str], bool]) -> set[tuple[int, int]]:
        found = set(filter(test, self.entry_cells))
        return {
            (vertex, other)
            for vertex, row in enumerate(self.rows)
            for at, other in self.columns.items()
            if row.cell(at) in found
        }
