"""Enrolments as a matrix of marks: students down one side, and exams along the other."""

from dataclasses import replace
from typing import NamedTuple

from qtorch.graphs.readers.fits import Evidence, Listing
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import group_listing
from qtorch.graphs.readers.tables.values import cell_of

_SAMPLE_ROWS = 50


class _Parts(NamedTuple):
    """The column that names the rows, and those that should have the marks."""

    side: Column | None
    marked: list[Column]


def find_ticks(layout: Layout) -> Evidence | None:
    """Shown by cells that say yes or no. Other numbers may be grades, or the codes of exams."""
    if layout.header is None and not layout.columns[-1].is_binary:
        return None
    side, columns = _parts(layout)
    if len(columns) < 2 or not layout.rows or not all(map(_is_mostly_marks, columns)):
        return None
    if not any(marks.mark(cell) for column in columns for cell in column.values):
        return None
    if side and not side.is_distinct and not all(column.is_binary for column in columns):
        return None
    names = [column.name for column in columns]
    is_called = bool(words.exams(names[:1]) or words.students(names[:1]))
    is_counted = words.is_series(names) and (is_called or names[0].isdecimal())
    if is_called and not is_counted:
        return None
    # Under 'exam1' and 'exam2', or no header, the cells are likely to be exams themselves.
    may_be_listed, has_repeats = is_counted or layout.header is None, repeats_in_a_row(columns)
    cells = {cell for column in columns for cell in column.values if marks.mark(cell) is not None}
    if marks.are_binary(cells):
        has_ticks = any(marks.mark(cell) and not is_number(cell) for cell in cells)
        return Evidence.SHOWN if has_ticks or has_repeats or not may_be_listed else Evidence.RIVAL
    if layout.header is None or (may_be_listed and not has_repeats):
        return None
    are_counts = "0" in cells and has_repeats and max(map(len, cells)) == 1
    return Evidence.SHOWN if are_counts else Evidence.RIVAL


def repeats_in_a_row(columns: list[Column]) -> bool:
    """No student takes one exam twice."""
    rows = zip(*(column.first_cells(_SAMPLE_ROWS) for column in columns), strict=True)
    filled = ([cell for cell in row if cell and cell not in marks.MISSING] for row in rows)
    return any(len(set(row)) < len(row) for row in filled)


def read_ticks(layout: Layout, takes_words: bool = False) -> Listing:
    """With `takes_words`, a table of grades or of other words says yes with each of them."""
    side, columns = _parts(layout)
    takes_words = takes_words and not any(
        c.sample and _is_mostly_marks(c) and c.is_numeric for c in columns
    )
    if takes_words and side is not None:
        called = words.students(layout.names)
        columns = [
            c for c in layout.content if c is not side and c.at not in called and not _is_summary(c)
        ]
    if not columns:
        raise layout.origin.error(None, "no column has marks; set another graph.format=")
    ticked, titles = _ticked(layout, columns, takes_words), [column.title for column in columns]
    keys = side.cells if side else [""] * len(ticked)
    groups: dict[str | int, list[str]] = {}
    if side and _has_the_exams(side, titles):
        exams = list(filter(None, keys))
        for row, exam, places in zip(layout.rows, keys, ticked, strict=True):
            if places and not exam:
                raise layout.origin.error(row.line, "this row has no exam; fill in every row")
            for place in places:
                groups.setdefault(place, []).append(exam)
        named = [(titles[int(at)] or int(at) + 1, group) for at, group in groups.items()]
    else:
        exams = titles if layout.header else list(map(cell_of, range(len(columns))))
        if "" in exams or len(set(exams)) < len(exams):
            raise layout.origin.error(None, "each column needs an exam's name of its own")
        for row, student, places in zip(layout.rows, keys, ticked, strict=True):
            groups.setdefault(student or row.line, []).extend(exams[place] for place in places)
        named = list(groups.items())
    alone = [(None, [exam]) for exam in exams]
    listing = group_listing(layout.table, [*alone, *named], "enrolment matrix")
    return replace(listing, ordered=True)


def _has_the_exams(side: Column, titles: list[str]) -> bool:
    """The rows are students, unless the corner or the names say otherwise."""
    by_names = words.have_the_exams(side.sample, titles)
    return bool(words.exams([side.name]) or (by_names and not words.students([side.name], True)))


def _ticked(layout: Layout, columns: list[Column], takes_words: bool) -> list[list[int]]:
    """For each row, the places among `columns` that say yes."""
    says = {cell: marks.mark(cell) for column in columns for cell in set(column.cells)}
    says |= dict.fromkeys(marks.crosses_beside_ticks(says), 0)
    if takes_words:
        says |= {cell: 1 for cell, value in says.items() if value is None}
    if "0" in says:  # where 0 says no, NA says that nobody knows
        says |= dict.fromkeys(marks.MISSING & says.keys())
    rows = list(zip(*(column.cells for column in columns), strict=True))
    if unclear := {cell for cell, value in says.items() if value is None}:
        at, found = next((at, c) for at, row in enumerate(rows) for c in row if c in unclear)
        cause = f"expected a number or a mark, found {found!r:.40}"
        raise layout.origin.error(layout.rows[at].line, cause)
    return [[place for place, cell in enumerate(row) if says[cell]] for row in rows]


def _parts(layout: Layout) -> _Parts:
    """Before the marks, any columns of words describe the student. After them, only remarks do."""
    called = words.students(layout.names) or words.exams(layout.names)
    if words.is_series([layout.names[at] for at in called]):
        called = []
    first = layout.columns[0]
    sides = [c for c in layout.columns if c.at in called and (c is first or not c.is_binary)]
    marked: list[Column] = []
    taken = set(sides)
    for column in layout.columns:
        if column in taken or not (column.title or column.sample) or _is_summary(column):
            continue
        is_index = column is first and (not first.is_binary or (layout.header and not first.title))
        is_worded = not _is_mostly_marks(column)
        is_side = not marked or words.students([column.name]) or (not sides and column.is_distinct)
        (sides if is_index or (is_worded and is_side) else marked).append(column)
    return _Parts(next(iter(sides), None), marked)


def _is_summary(column: Column) -> bool:
    """An exam may be called Time, but then its cells say yes or no."""
    if words.is_total(column.name) or column.name in ("weight", "value", "count"):
        return True
    return words.is_attribute(column.name) and not (column.sample and column.is_binary)


def _is_mostly_marks(column: Column) -> bool:
    strange = sum(marks.mark(cell) is None for cell in column.sample)
    return strange <= max(len(column.sample) // 5, len(column.sample) > 2)
