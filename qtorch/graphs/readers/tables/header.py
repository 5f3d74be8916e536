"""Whether a row is a header.

A header that is taken for data, or data for a header, is a silent misread. So every decision here
rests on evidence, and without any a reader that depends on it asks the user.
"""

import re
from functools import partial

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import SAMPLE, Column, shape
from qtorch.graphs.readers.tables.table import Row, Table
from qtorch.graphs.readers.tables.totals import without_total_row

HEADER_WITHIN = 30
_SERIES_END = re.compile(r"\d+$|(?<=[\W_])[^\W\d]$")
_LETTER_HEADERS = (["u", "v"], ["i", "j"], ["s", "t"], ["x", "y"])


def commented_header(comments: list[Row], width: int) -> Row | None:
    """NumPy and SNAP write the header as the last comment."""
    if comments and len(comments[-1].cells) == width and _named_pair(comments[-1]):
        return comments[-1]
    return None


def _named_pair(row: Row) -> words.Pair | None:
    """Two columns whose names say what the table is."""
    names = [words.plain(cell) for cell in row.cells[:SAMPLE]]
    students, exams = words.students(names), words.exams(names)
    if pair := words.ends(names):
        return None if words.may_be_names(names[pair[0]], names[pair[1]]) else pair
    if students and exams:
        return students[0], exams[0]
    first = int(not row.cells[0])  # past an index
    return (first, first + 1) if first + 1 in words.neighbors(names) else None


def named_header(table: Table, start: int) -> int | None:
    rows = table.rows
    head = rows[:HEADER_WITHIN]

    widest = max(row.filled for row in head)
    for recognize in (_named_pair, partial(_named_corner, widest=widest)):
        for at, row in enumerate(head[start:], start):
            if (pair := recognize(row)) and (table.header or _stands_apart(rows, at, pair)):
                return at
    return None


def _named_corner(row: Row, widest: int) -> words.Pair | None:
    """A matrix names only its students or its exams, and its other columns may be numbers."""
    if row.filled < max(2, widest - 1):
        return None
    for at, cell in enumerate(row.cells[:2]):
        name = words.plain(cell)
        is_called = words.students([name], surely=True) or words.exams([name], surely=True)
        if is_called and not any(map(str.isdigit, name)):
            return (
                (at, at) if is_number(row.cell(1 - at)) or (row.filled > 2 and not at) else (0, 1)
            )
    return None


def _others(rows: list[Row], at: int, pair: words.Pair) -> set[str]:
    (first, second), own = pair, rows[at].cells
    others = [row for row in rows if row.cells != own]
    return {row.cell(first) for row in others} | {row.cell(second) for row in others}


def _stands_apart(rows: list[Row], at: int, pair: words.Pair) -> bool:
    """Whether a row that reads like a header is unlike the data: 'node1,node2' may be an edge."""
    own = [rows[at].cell(column) for column in pair]
    others = _others(rows[at:], 0, pair) - {""}
    if others.intersection(own) or _of_one_series(own, others):
        return False
    head = rows[at + 1 : at + SAMPLE]
    below = {cell for row in head for cell in row.cells if not is_number(cell)} - {""}
    below -= {cell for row in head if row.cells == rows[at].cells for cell in row.cells}
    if (
        words.is_series([words.plain(cell) for cell in own])
        and pair[0] != pair[1]
        and not below.isdisjoint(rows[at].cells)
    ):
        return False
    # What stands above a header is a title, and shares no names with the data.
    above = {cell for row in rows[:at] if row.filled > 1 for cell in row.cells[:2]}
    return others.isdisjoint(above) and below.isdisjoint(above) and above.isdisjoint(own)


def below_details(rows: list[Row], start: int) -> int:
    """Past a few lines like 'Exported,2026-05-01', which a gap and their form set apart."""
    head = rows[:HEADER_WITHIN]
    gap = next((at for at in range(1, len(head)) if head[at].line > head[at - 1].line + 1), 0)
    if not start < gap <= min(5, len(rows) - 2) or rows[gap].filled < 2:
        return start
    below = {cell for row in rows[gap:] for cell in row.cells}
    shapes = {shape(cell) for row in head[gap + 1 :] for cell in row.cells}
    details = [list(filter(None, row.cells)) for row in rows[start:gap]]
    are_apart = all(below.isdisjoint(row) and {*map(shape, row)} - shapes for row in details)
    return gap if are_apart else start


def is_header(table: Table, at: int) -> bool | None:
    """None if nothing tells."""
    first = table.rows[at]
    rest = [row for row in table.rows[at + 1 : at + SAMPLE] if row.filled > 1]
    used = [column for column, cell in enumerate(first.cells) if cell]
    if not rest or len(used) < 2:
        return False
    rest = without_total_row(rest)
    below = [Column(column, first.cell(column), rest) for column in range(len(first.cells))]
    if not first.cells[0] and below[0].is_full:  # an index, or a matrix's corner
        return True
    if len(used) > 2 and _heads_marks(first, below):
        return True
    pair = used[0], used[1]
    own = [first.cell(column) for column in pair]
    if all(map(is_number, own)):
        return _is_numbered_header(table, first, below)
    if not (others := _others(table.rows, at, pair) - {""}).isdisjoint(own):
        return False
    further = {cell for cell in first.cells[pair[1] + 1 :] if not is_number(cell)}
    if not others.isdisjoint(further):
        return False
    numeric = {column.at for column in below if column.sample and column.is_numeric}
    worded = {at for at in numeric if marks.mark(first.cell(at)) is None or at in pair}
    worded -= {at for at in pair if is_number(first.cell(at))}
    if set(pair) <= worded or worded - set(pair):
        return True
    if words.is_series(tail := _plain_tail(first, below)):
        return (
            None if words.may_be_names(tail[0], tail[1]) and not first.cells[1].islower() else True
        )
    if any(map(is_number, own)) or numeric - worded or _of_one_series(own, others):
        return False
    found = {word for cell in own for word in words.header_words(cell)}
    if found and not any(word in name.casefold() for name in others for word in found):
        return True
    if words.ends([words.plain(cell) for cell in own]) and table.sign != "edges":
        # 'isp1' and 'isp2' are a header above names in capitals. 'PC1' and 'PC2' may be anything.
        return True if own[0].islower() and not any(map(str.islower, others)) else None
    if {*map(shape, own)} <= {shape(name) for name in others if any(map(str.isdigit, name))}:
        return False
    if own in _LETTER_HEADERS and max(map(len, others), default=0) > 1:
        return True
    if any(words.is_attribute(c.name) and c.title not in c.values for c in below[pair[1] + 1 :]):
        return True
    are_letters = max(map(len, [*own, *others])) == 1 and own not in _LETTER_HEADERS
    return False if are_letters or table.sign == "edges" else None


def _heads_marks(first: Row, below: list[Column]) -> bool:
    """Names, which may be numbers, above columns that say yes and no."""
    is_marked = all(
        column.is_binary and marks.mark(first.cell(column.at)) not in (0, 1) for column in below[1:]
    )
    return is_marked and (below[0].is_binary or below[0].values.isdisjoint(first.cells))


def _is_numbered_header(table: Table, first: Row, below: list[Column]) -> bool:
    """pandas calls columns without names 0, 1, 2 and so on. Above numbers, they may be data."""
    if first.cells != [str(at) for at in range(len(first.cells))] or table.delimiter == " ":
        return False
    are_names = not any(is_number(cell) for column in below[:2] for cell in column.sample)
    return are_names or any(
        column.sample and not any(cell.isdecimal() for cell in column.sample)
        for column in below[2:]
    )


def _plain_tail(first: Row, below: list[Column]) -> list[str]:
    """The names after the first, if they are numbered in order above cells of another form."""
    titles = first.cells[1:]
    numbers = [re.sub(r"\D", "", title) for title in titles]
    counts = any(numbers == [str(at + one) for at in range(len(titles))] for one in (0, 1))
    is_unlike = all(shape(first.cell(column.at)) not in column.shapes for column in below[1:])
    return [words.plain(title) for title in titles] if counts and is_unlike else []


def _of_one_series(own: list[str], others: set[str]) -> bool:
    """Whether names like 'Room A' and 'Room B' have a 'Room C' among the others."""
    series = {_SERIES_END.sub("?", cell) for cell in own}
    if len(series) > 1 or not (stem := series.pop()).endswith("?"):
        return False
    return any(_SERIES_END.sub("?", name) == stem for name in others if name.startswith(stem[:-1]))
