"""The totals and notes that spreadsheets and cross tables end in."""

import math

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.table import Row, trimmed


def without_total_row(rows: list[Row], header: Row | None = None) -> list[Row]:
    """A last row is a total if it is called so, has numbers and names no vertex of another row.

    Where a column has that name too, both may be a vertex's, so the sums must hold.
    """
    label, *figures = filter(None, rows[-1].cells) if len(rows) > 1 else [""]
    if not (words.is_total(words.plain(label)) and figures and all(map(is_number, figures))):
        return rows
    if any(label in row.cells for row in rows[:-1]):
        return rows
    if header is None or label not in header.cells:
        return rows[:-1]
    filled = [at for at, cell in enumerate(rows[-1].cells) if is_number(cell)]
    holds = all(_is_sum(rows[-1].cells[at], [row.cell(at) for row in rows[:-1]]) for at in filled)
    return rows[:-1] if holds else rows


def without_footer(rows: list[Row]) -> list[Row]:
    """Last rows like 'Printed by:,Smith' are notes, unless other rows have that form too."""
    body = len(rows)
    while body > 1 and rows[body - 1].cells[0].endswith(":"):
        body -= 1
    is_usual = rows and rows[0].cells[:1] and rows[0].cells[0].endswith(":")
    return rows if is_usual or body == len(rows) else rows[:body]


def without_margins(header: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    """Without a column of totals too."""
    rows = without_total_row(without_footer(rows), header)
    for at in {0, 1, max(len(header.cells) - 1, 0)}:
        title = header.cell(at)
        if words.is_total(words.plain(title)) and not any(title in row.cells for row in rows):
            header, *rows = (_without(row, at) for row in (header, *rows))
            return header, [row for row in rows if row.cells]
    return header, rows


def _without(row: Row, at: int) -> Row:
    return Row(row.line, trimmed(row.cells[:at] + row.cells[at + 1 :]))


def _is_sum(total: str, cells: list[str]) -> bool:
    return math.isclose(marks.mark(total) or 0, sum(marks.mark(cell) or 0 for cell in cells))
