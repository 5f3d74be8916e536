"""Reads the students and exams of an enrolment from columns of names."""

import re
from collections.abc import Iterable

from qtorch.errors import counted
from qtorch.graphs.readers.fits import Evidence, Listing
from qtorch.graphs.readers.numbers import without_point
from qtorch.graphs.readers.shapes.enrolment_columns import Sides
from qtorch.graphs.readers.shapes.entries import find_flags
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.cell_lists import CellLists
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import group_listing, names_in

_CODE = re.compile(r"\S*\d\S*")


def read_sides(layout: Layout, sides: Sides) -> Listing:
    layout.refuse_doubt()
    students = _carried_down(sides, list(_names_by_row(layout, sides.students, sides.exams)))
    exams = _names_by_row(layout, sides.exams, sides.students)
    holds = _rows_that_hold(layout, sides)
    widest = len(layout.columns) if sides.takes_overflow else len(layout.names)
    groups: dict[str | int, list[str]] = {}
    untaken, without_exam = [], [row.line for row in layout.above]
    for row, takers, taken, is_held in zip(layout.rows, students, exams, holds, strict=True):
        if layout.header and len(row.cells) > widest:
            raise layout.origin.error(row.line, "more cells than the header has; quote such names")
        if not taken:
            without_exam.append(row.line)
        elif not sides.students:
            groups[row.line] = taken
        elif not is_held or (not takers and sides.may_lack_students):
            untaken += [(None, [exam]) for exam in taken]
        elif not takers:
            raise layout.origin.error(row.line, f"{taken[0]!r} has no student; fill in every row")
        else:
            for student in takers:
                groups.setdefault(without_point(student), []).extend(taken)
    if not groups and not untaken:
        raise layout.origin.error(1, "the table ends before its first group")
    listing = group_listing(layout.table, [*groups.items(), *untaken], "enrolment")
    if without_exam and not sides.may_lack_exams:
        rows, unit = counted(len(without_exam), "row"), layout.origin.unit
        listing.warnings.append(f"skipped {rows} without an exam, first {unit} {without_exam[0]}")
    return listing


def _rows_that_hold(layout: Layout, sides: Sides) -> list[bool]:
    """A long table may have a row for each exam that a student does not take too."""
    is_long = len(sides.students) == len(sides.exams) == 1
    flags = find_flags(layout, sides.students[0], sides.exams[0]) if is_long else None
    if flags is None or flags.evidence < Evidence.SHOWN:
        return [True] * len(layout.rows)
    return flags.say_yes


def _carried_down(sides: Sides, students: list[list[str]]) -> list[list[str]]:
    """A pivot table names each student only once. A few blank cells are slips."""
    if len(sides.students) != 1 or sides.may_lack_students or sides.may_lack_exams:
        return students
    if sides.students[0].is_distinct and 4 * students.count([]) >= len(students):
        for at in range(1, len(students)):
            students[at] = students[at] or students[at - 1]
    return students


def _names_by_row(layout: Layout, own: list[Column], other: list[Column]) -> Iterable[list[str]]:
    if len(own) != 1:
        return names_in(layout.table, layout.rows, {column.at for column in own})
    if len(other) == 1:
        lists = CellLists(layout.table, other[0], own[0])
        if _has_lists(layout, lists, other[0]):
            return ([] if cell in marks.NOTHING else lists.split(cell) for cell in own[0].cells)
    return ([cell] if cell and cell not in marks.NOTHING else [] for cell in own[0].cells)


def _has_lists(layout: Layout, lists: CellLists, heads: Column) -> bool:
    """'Politics, Philosophy' may be one exam. Lists have a row for each head, and names recur."""
    column, is_plural = lists.column, words.is_plural(lists.column.name)
    is_students = bool(words.students([column.name])) or (not column.name and column.at < heads.at)
    if lists.is_certain or layout.origin.options.within_cells == "":
        return lists.is_certain
    if is_students and not is_plural:
        return False
    if not lists.separators and heads.is_distinct:
        if lists.split_at_blanks_if(_CODE.fullmatch):
            return True
        lists.separators = next((s for s in " /+" if any(s in v for v in column.values)), "")
        if not (is_plural or lists.has_known_pieces()) or not lists.separators:
            return False
    elif not (several := lists.several()):
        return False
    elif heads.is_distinct:
        if (is_plural or lists.recurs()) and not lists.has_other_separators():
            return True
    elif not (lists.has_known_pieces() or (is_plural and 2 * len(several) > len(column.values))):
        return False
    row = next(row for row in layout.rows if len(lists.split(row.cell(column.at))) > 1)
    separator = {" ": "space", "\n": "newline"}.get(lists.separators, lists.separators)
    raise layout.origin.error(
        row.line,
        f"{row.cell(column.at)!r:.50} may be a list (graph.list_separator={separator}) or one name "
        "(graph.list_separator=none); say which",
    )
