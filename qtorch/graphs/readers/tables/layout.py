"""Which rows of a table are its titles, its header, its body and its footer."""

from collections import Counter
from functools import cached_property

from qtorch.errors import InputError, listed, unknown
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.header import (
    HEADER_WITHIN,
    below_details,
    commented_header,
    is_header,
    named_header,
)
from qtorch.graphs.readers.tables.table import Row, Table
from qtorch.graphs.readers.tables.totals import without_footer, without_total_row


class Layout:
    """`rows` are the body. Without a header, `above` are the leading rows of one cell.

    If the first row may be a header and may be data, it is in the body and is the `doubtful` row.
    """

    def __init__(
        self, table: Table, start: int, has_header: bool | None, header: Row | None = None
    ) -> None:
        self.table, self.origin, rows = table, table.origin, table.rows[start:]
        self.doubtful = rows[0] if has_header is None else None
        if has_header and rows:
            header, *rows = rows
        if header and not (table.typed or all(map(is_number, filter(None, header.cells)))):
            # Files that were joined repeat their header.
            rows = [row for row in rows if row.cells != header.cells]
        self.header, self.rows = (
            header,
            without_total_row(rows if table.typed else without_footer(rows)),
        )
        self.above = table.rows[:start] if header is None else []

    @cached_property
    def columns(self) -> list[Column]:
        titles, reaching, columns = self.header or Row(0, []), self.rows, []
        for at in range(max(2, len(titles.cells), *self.widths)):
            if at in self.widths:
                reaching = [row for row in reaching if len(row.cells) > at]
            columns.append(Column(at, titles.cell(at), self.rows, reaching))
        return columns

    @cached_property
    def widths(self) -> Counter[int]:
        return Counter(len(cells) for _, cells in self.rows)

    @cached_property
    def names(self) -> list[str]:
        return [words.plain(title) for title in self.header.cells] if self.header else []

    @cached_property
    def content(self) -> list[Column]:
        """The columns but for an index, which pandas and R save first and without a name."""
        first, *others = self.columns
        named = [column for column in others if not words.is_attribute(column.name)]
        if self.header is None or first.title or len(named) < 2 or not others[0].title:
            return self.columns
        is_apart = first.is_distinct and not any(map(first.meets, others))
        return others if is_apart or first.integers is not None else self.columns

    def chosen_columns(self) -> tuple[Column, Column] | None:
        """Those that graph.columns names."""
        if (wanted := self.origin.options.columns) is None:
            return None
        if self.origin.options.numbers_columns:
            first, second = (int(column) - 1 for column in wanted)
        else:
            titles = [column.title.casefold() for column in self.columns]
            first, second = (titles.index(str(name).strip().casefold()) for name in wanted)
        if first == second or not {first, second} <= set(range(len(self.columns))):
            limit = len(self.columns)
            raise self.origin.error(None, f"graph.columns must be two columns from 1 to {limit}")
        return self.columns[first], self.columns[second]

    def refuse_doubt(self) -> None:
        if self.doubtful is not None:
            raise self.origin.error(
                self.doubtful.line,
                f"{listed(self.doubtful.cells, 4)} may be a header or data; set graph.header=true "
                "or graph.header=false",
            )


def find_layout(table: Table) -> Layout:
    rows, options = table.rows, table.origin.options
    start = next((at for at, row in enumerate(rows[:HEADER_WITHIN]) if row.filled > 1), 0)
    if options.columns is not None and not options.numbers_columns:
        return Layout(table, _row_with_titles(table), True)
    if table.typed and table.header is not None:
        return Layout(table, 0, table.header)
    if table.header is False or not rows:
        return Layout(table, start, False)
    if table.sign in ("neighbors", "lists") and not table.header:
        titles = table.rows[0].cells[:2]
        is_called = words.neighbors([words.plain(cell) for cell in titles]) == [1]
        return Layout(table, 0, is_called and named_header(table, 0) == 0)
    if (at := named_header(table, start)) is not None:
        return Layout(table, at, True)
    if table.header:
        return Layout(table, start, True)
    if (commented := commented_header(table.comments, len(rows[start].cells))) is not None:
        return Layout(table, start, False, commented)
    if table.typed:
        return Layout(table, 0, False)
    start = below_details(rows, start)
    return Layout(table, start, is_header(table, start))


def _row_with_titles(table: Table) -> int:
    wanted = [str(column).strip().casefold() for column in table.origin.options.columns or ()]
    if table.header is False:
        raise InputError("graph.columns has names, which need a header; give their numbers")
    if wanted[0] == wanted[1]:
        raise InputError("graph.columns names one column twice; name two")
    for at, row in enumerate(table.rows[:HEADER_WITHIN]):
        if set(wanted) <= set(map(str.casefold, row.cells)):
            return at
    header = next((row.cells for row in table.rows if row.filled > 1), [])
    missing = next(name for name in wanted if name not in map(str.casefold, header))
    raise table.origin.error(None, str(unknown("column", missing, header)))
