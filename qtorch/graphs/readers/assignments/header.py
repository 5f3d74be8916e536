"""Where the data of a table of colors starts.

A row that could be a constraint is never passed over: it is read, or it is refused.
"""

import re
from difflib import get_close_matches

from qtorch.graphs.readers.assignments.vocabulary import (
    MOST_COMPARED,
    VertexNames,
    calls_colors,
    calls_vertices,
)
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.header import HEADER_WITHIN
from qtorch.graphs.readers.tables.table import Row
from qtorch.graphs.readers.tables.totals import without_total_row

_NO_HEADER = Row(0, [])


def header_and_data(rows: list[Row], names: VertexNames) -> tuple[Row, list[Row]]:
    """Without a header, its row has no cells."""
    if rows and not any(map(names.has, rows[-1].cells[:1])):
        rows = without_total_row(rows)
    start, header = _data_start(rows[:HEADER_WITHIN], names)
    is_worded = not all(map(names.has_colors, filter(None, header.cells)))
    return header, [row for row in rows[start:] if not (is_worded and row.cells == header.cells)]


def _data_start(rows: list[Row], names: VertexNames) -> tuple[int, Row]:
    """Above it stand titles, and a header: one in known words, or one row that cannot be data."""
    header, is_one_column = _NO_HEADER, all(len(row.cells) == 1 for row in rows)
    for at, row in enumerate(rows):
        if _is_header(row, names) or _heads_marks(row, rows[at + 1 :], names):
            return at + 1, row
        if _is_title(row, rows[at + 1 :], names):
            continue
        if is_one_column or any(map(names.has, row.cells)) or _may_be_data(row, names):
            return at, header
        if row.filled > 1:
            if header.cells and row.line == header.line + 1:
                return at - 1, _NO_HEADER  # two such rows together are misspelled data
            header = row
    return 0, _NO_HEADER


def _is_header(row: Row, names: VertexNames) -> bool:
    """It calls a column by what it holds. A vertex may be called 'name', but then has a color."""
    titles = [words.plain(cell) for cell in row.cells]
    called = [at for at, title in enumerate(titles) if calls_vertices(title)]
    if not row.cells[0] and row.cells[1:] == [str(at) for at in range(len(row.cells) - 1)]:
        return True  # what pandas calls columns without names
    if row.filled == 1:
        is_bare = titles[-1] == "vertex" or not names.has(row.cells[-1])
        return is_bare and (bool(called) or (len(titles) > 1 and calls_colors(titles[-1])))
    may_be_vertex = any(map(names.has, row.cells)) or any(titles[at][-1].isdigit() for at in called)
    if numbers := sum(map(names.has_colors, row.cells)):  # the colors may head a matrix of marks
        corner = row.cells[called[0]] if called else "0"
        return numbers > 1 and not (names.has(corner) or any(map(str.isdigit, corner)))
    if may_be_vertex:
        return bool(called or words.ends(titles)) and any(map(calls_colors, titles))
    return bool(called or words.ends(titles)) or any(map(calls_colors, titles))


def _heads_marks(row: Row, below: list[Row], names: VertexNames) -> bool:
    """A palette's names above a matrix, whatever stands in its corner."""
    if names.palette is None or names.has(row.cells[0]) or not below:
        return False
    cells = {cell for other in below for cell in other.cells[1:] if cell}
    has_marks = marks.are_binary(cells) and not all(map(names.palette.are_in, cells))
    return has_marks and any(map(names.palette.are_in, row.cells[1:]))


def _may_be_data(row: Row, names: VertexNames) -> bool:
    """It has a color, or what could be a misspelled vertex."""
    if any(map(names.has_colors, row.cells)):
        return True
    known = [text.casefold() for text in names.texts[:MOST_COMPARED]]
    is_close = any(get_close_matches(cell[:99].casefold(), known, 1, 0.8) for cell in row.cells)
    return is_close or (row.filled == 1 and bool(re.search(r"[\s:;=]\d{1,3}$", row.cells[-1])))


def _is_title(row: Row, below: list[Row], names: VertexNames) -> bool:
    """'Spring, 2026' is one only above a header, and only if it names no vertex."""
    if any(names.has(cell) and not (at and cell.isdecimal()) for at, cell in enumerate(row.cells)):
        return False
    for other in below:
        if other.filled > 1 and _is_header(other, names):
            return True
        if names.has(other.cells[0]):
            break
    return False
