"""Enrolments: each student's exams form a clique.

A long table has a row for each student and exam. A wide one has all of a student's exams in one
row, in cells of their own or in one. In a matrix, marks say who takes what. Each may be either way
round.
"""

import re
from collections.abc import Iterator
from functools import partial

from qtorch.graphs.readers.fits import Evidence, Fit, Listing, fit_of, refusal_of
from qtorch.graphs.readers.shapes.edge_ends import end_columns
from qtorch.graphs.readers.shapes.enrolment_columns import Sides, find_sides, wide_sides
from qtorch.graphs.readers.shapes.enrolment_lists import read_sides
from qtorch.graphs.readers.shapes.enrolment_matrix import find_ticks, read_ticks
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.cell_lists import CellLists
from qtorch.graphs.readers.tables.column import Column, Difference, difference
from qtorch.graphs.readers.tables.layout import Layout

# In a multigraph, rows repeat on purpose. In an enrolment, only by a slip.
_REPEATS_ON_PURPOSE = 0.2


def enrolment_fits(layout: Layout) -> Iterator[Fit]:
    if (evidence := _evidence(layout)) is not None:
        read = _read_as_called if layout.chosen_columns() else read_enrolment
        yield fit_of(layout.origin, "enrolment", evidence, partial(read, layout))
        (first, second), _ = end_columns(layout)
        if evidence == Evidence.RIVAL and len(layout.content) == 2 and first.meets(second):
            yield fit_of(layout.origin, "bipartite", evidence)


def read_enrolment(layout: Layout) -> Listing:
    ticks = None if layout.chosen_columns() else find_ticks(layout)
    if ticks is None:
        return read_sides(layout, find_sides(layout))
    if ticks == Evidence.SHOWN:
        return read_ticks(layout)
    cause = "its numbers may be marks or exams"
    raise refusal_of(layout.origin, "enrolment_matrix", "enrolment_wide", cause=cause)


def read_wide(layout: Layout) -> Listing:
    return read_sides(layout, wide_sides(layout))


def _read_as_called(layout: Layout) -> Listing:
    """The user has named the columns but not the format, so their order means nothing."""
    (first, second), _ = end_columns(layout)
    student, exam = (second, first) if words.exams([first.name]) else (first, second)
    listing = read_sides(layout, Sides([student], [exam]))
    listing.warnings.append(
        f"{student} and {exam} are read as with {layout.origin.way_to('enrolment')}; "
        f"{layout.origin.way_to('edge_list')} reads each row as an edge"
    )
    return listing


def _evidence(layout: Layout) -> Evidence | None:
    if layout.table.sign == "neighbors" or not layout.rows:
        return None
    if layout.table.sign == "lists":  # unless they show themselves to be neighbors
        return Evidence.RIVAL
    (first, second), are_named = end_columns(layout)
    names = [first.name, second.name] if layout.chosen_columns() else layout.names
    students, exams = words.students(names, surely=True), words.exams(names, surely=True)
    if are_named and not layout.chosen_columns():
        return _beside_named_ends(layout, {first.at, second.at}, students, exams)
    numbered = [name for name in names if re.fullmatch(r"(choice|option)?\d+", name)]
    if students and (exams or words.is_series(numbered)):
        return Evidence.SHOWN
    if words.groups(names) and words.exams(names):
        return Evidence.RIVAL
    if are_named:
        return None
    if (
        words.students(names)
        and words.exams(names)
        and words.is_plural(names[words.exams(names)[0]])
    ):
        return Evidence.RIVAL
    are_ends = first.meets(second) and not (first.is_binary or second.is_binary or students)
    if not are_ends and (ticks := find_ticks(layout)) is not None:
        titles = [column.title for column in layout.columns[1:]]
        if students or words.are_students(first.sample) or words.are_students(titles):
            return Evidence.SHOWN
        if ticks == Evidence.SHOWN or exams:
            return Evidence.RIVAL
    # Where both are numbered, a student and an exam may have one number.
    is_numbered = first.is_numeric and second.is_numeric
    if is_numbered and (students or exams) and _are_unrelated(first, second):
        return Evidence.RIVAL
    if _are_two_kinds(layout, first, second, is_called=bool(students or exams)):
        return Evidence.RIVAL
    has_more = len(layout.columns) > 2 or CellLists(layout.table, first, second).is_possible
    return Evidence.POSSIBLE if has_more and not first.meets(second) else None


def _beside_named_ends(
    layout: Layout, ends: set[int], students: list[int], exams: list[int]
) -> Evidence | None:
    """'exam1' and 'exam2' are an edge's ends, unless there is a column of students too."""
    if students and ends <= set(exams):
        return Evidence.SHOWN
    is_wide = exams and ends <= set(students) and exams[0] < min(ends)
    return Evidence.RIVAL if is_wide and layout.columns[exams[0]].is_distinct else None


def _are_unrelated(first: Column, second: Column) -> bool:
    """Unlike 'exam' and 'other exam', or 'exam' and 'clashes with'."""
    shared = words.header_words(first.title) & words.header_words(second.title)
    return not (shared - {"id", "name"} or words.neighbors([second.name]))


def _are_two_kinds(layout: Layout, first: Column, second: Column, is_called: bool) -> bool:
    """Whether the rows pair things of one kind with things of another, as enrolments do."""
    if layout.table.sign in ("edges", "pairs") or first.meets(second) or not second.sample:
        return False
    pairs = set(zip(first.cells, second.cells, strict=True))
    is_narrow = len(layout.content) == 2 or not is_called
    if is_narrow and len(pairs) <= (1 - _REPEATS_ON_PURPOSE) * len(layout.rows):
        return False
    if is_called:
        return _are_unrelated(first, second)
    kinds = difference(first.values, second.values)
    if kinds and words.are_students(first.sample) != words.are_students(second.sample):
        return True
    if min(len(first.values), len(second.values)) < 2:
        return False
    repeats = [not column.is_distinct for column in (first, second)]
    return any(repeats) if kinds == Difference.CLEAR else kinds == Difference.MAYBE and all(repeats)
