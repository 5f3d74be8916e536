"""Which columns of an enrolment have the students, and which the exams."""

from itertools import pairwise
from typing import NamedTuple

from qtorch.errors import InputError
from qtorch.graphs.readers.shapes.enrolment_matrix import repeats_in_a_row
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import SAMPLE, Column
from qtorch.graphs.readers.tables.layout import Layout

# A column with this many times the other's names, over enough rows, has the students.
_MORE_STUDENTS, _ENOUGH_ROWS = 2, 12
_STUDENT_NUMBER_DIGITS, _MOST_EXAMS = 5, 30


class Sides(NamedTuple):
    """Without a column of `students`, each row is one."""

    students: list[Column]
    exams: list[Column]
    takes_overflow: bool = False

    @property
    def may_lack_exams(self) -> bool:
        return len(self.exams) > 1 or words.is_plural(self.exams[0].name)

    @property
    def may_lack_students(self) -> bool:
        return len(self.students) > 1 or words.is_plural(self.students[0].name)


def find_sides(layout: Layout) -> Sides:
    if chosen := layout.chosen_columns():
        return Sides([chosen[0]], [chosen[1]])
    exams = [layout.columns[at] for at in words.exams(layout.names)]
    students = [layout.columns[at] for at in words.students(layout.names)]
    if not exams:
        return _by_position(layout, students)
    is_wide = words.is_series([column.name for column in exams])
    called = {column.at for column in (*exams, *students)}
    rest = [c for c in layout.content if c.at not in called and c.title and c.sample]
    students = students or [column for column in rest if not words.is_attribute(column.name)]
    students = students or [c for c in layout.columns[:1] if not c.title and not c.is_distinct]
    if not students and not (is_wide or words.is_plural(exams[0].name)):
        raise _unclear(layout, "no column names the students")
    exams = exams if is_wide else [_whole_exam(layout, _one_of(layout, exams), students)]
    if len(students) > 1 and (is_wide or not words.is_series([c.name for c in students])):
        students = [_one_of(layout, students)]
    overflow = layout.columns[len(layout.names) :]
    overflow += [c for c in layout.content[1 : len(layout.names)] if not c.title and c.sample]
    for side in (exams, students):
        is_open = len(side) > 1 or (side and words.is_plural(side[0].name))
        if overflow and is_open and side[-1].at == overflow[0].at - 1:
            side += overflow
            return Sides(students, exams, takes_overflow=True)
    for column in rest:
        if column in students or words.is_attribute(column.name) or column.is_numeric:
            continue
        if any(map(column.meets, exams[:9] + students[:9])):
            raise _unclear(layout, f"{column} has names of exams or students too")
    return Sides(students, exams)


def _whole_exam(layout: Layout, exam: Column, students: list[Column]) -> Column:
    """MATH in one column and 101 in the next are one exam, unless the number is the student's."""
    part = layout.columns[min(exam.at + 1, len(layout.columns) - 1)]
    if not words.is_part_of_an_exam(part.name) or part in students or part is exam:
        return exam
    if any(_determines(column, part) for column in (exam, *students) if not column.is_distinct):
        return exam
    return exam.joined_with([part])


def _determines(column: Column, other: Column) -> bool:
    return len(set(zip(column.cells, other.cells, strict=True))) == len(set(column.cells))


def _numbered_run(columns: list[Column]) -> list[Column]:
    """'Choice 1' and 'Choice 2' among other columns."""
    runs: dict[str, list[Column]] = {}
    for column in columns:
        if column.name[-1:].isdigit() and column.name[0].isalpha():
            runs.setdefault(column.name.rstrip("0123456789"), []).append(column)
    run = max(runs.values(), key=len, default=[])
    return run if len(run) > 1 and len(runs) == 1 else columns


def wide_sides(layout: Layout) -> Sides:
    """The first column has the students, unless the header names another."""
    named = [layout.columns[at] for at in words.students(layout.names)]
    student = named[0] if named else _first_column(layout)
    exams = [c for c in layout.content if c is not student and c not in named]
    exams = (
        _numbered_run([c for c in exams if not words.is_attribute(c.name)]) or layout.columns[-1:]
    )
    return Sides([student], exams, takes_overflow=True)


def _first_column(layout: Layout) -> Column:
    """pandas saves the students of a wide table as its index."""
    is_index = words.is_series([column.name for column in layout.content])
    is_wide = is_index and (
        layout.columns[0].integers is None or layout.content[0].meets(layout.content[1])
    )
    return layout.columns[0] if is_wide else layout.content[0]


def _by_position(layout: Layout, named: list[Column]) -> Sides:
    """No column is called an exam's."""
    student = _one_of(layout, named) if named else _first_column(layout)
    others = [c for c in layout.content if c is not student and c not in named and c.sample]
    others = [c for c in others if not words.is_attribute(c.name)] or others or layout.columns[1:2]
    first, *further = others = _numbered_run(others)
    if first is student:
        raise _unclear(layout, "no column has the exams")
    if not further:
        return Sides([student], [first]) if named else _either_way(layout, student, first)
    if not student.is_numeric and any(map(student.meets, others)):
        groups = layout.origin.way_to("groups")
        raise _unclear(layout, f"{student} has exams too, so each row may be a group ({groups})")
    is_series = words.is_series([column.name for column in others]) and bool(first.name)
    are_alike = all(not column.shapes.isdisjoint(first.shapes) for column in further)
    are_shared = any(first.meets(column) or not column.is_full for column in further)
    is_listed = is_series or (are_alike and (are_shared or not first.name))
    is_titled = first.name and not is_series
    if is_listed and is_titled and (repeats_in_a_row(others) or _has_gaps(others)):
        matrix = layout.origin.way_to("enrolment_matrix")
        raise _unclear(layout, f"its header may name the exams, above numbers or x ({matrix})")
    if student.is_distinct and is_listed:
        return _either_way_wide(layout, student, others, is_called=bool(named))
    is_apart = not any(map(first.meets, further))
    are_details = not first.name or (all(c.is_numeric for c in further) and not first.is_numeric)
    if is_apart and are_details and not student.is_distinct:
        return Sides([student], [first]) if named else _either_way(layout, student, first)
    wide = layout.origin.way_to("enrolment_wide")
    raise _unclear(layout, f"all cells after the first may be exams ({wide})")


def _either_way_wide(layout: Layout, head: Column, others: list[Column], is_called: bool) -> Sides:
    """Each row is a student's, unless the names or the lengths of the lists show otherwise."""
    if not is_called and words.have_the_exams(head.sample, others[0].sample + others[1].sample):
        return Sides(others, [head], takes_overflow=True)
    if not is_called and len(others) > max(len(layout.rows), _MOST_EXAMS):
        cause = f"rows of {len(others):,} names are more like an exam's students than the reverse"
        raise layout.origin.error(None, f"{cause}; add a header, such as exam,students")
    return Sides([head], others, takes_overflow=True)


def _has_gaps(columns: list[Column]) -> bool:
    """Lists fill their rows from the left."""
    rows = zip(*(column.first_cells(SAMPLE) for column in columns), strict=True)
    return any(later and not earlier for row in rows for earlier, later in pairwise(row))


def _either_way(layout: Layout, first: Column, second: Column) -> Sides:
    """The students come first, unless the names show otherwise."""
    if words.have_the_exams(first.sample, second.sample):
        return Sides([second], [first])
    are_many = len(second.values) > _MORE_STUDENTS * len(first.values)
    are_long = all(n.isdecimal() and len(n) >= _STUDENT_NUMBER_DIGITS for n in second.sample)
    is_doubtful = (are_many and len(layout.rows) >= _ENOUGH_ROWS) or (
        are_long and not first.is_numeric
    )
    if is_doubtful and not (first.is_distinct or words.are_students(first.sample)):
        one, other = first.at + 1, second.at + 1
        raise layout.origin.error(
            None,
            f"the students may be in {first} (graph.columns=[{one},{other}]) or in {second} "
            f"(graph.columns=[{other},{one}]); say which",
        )
    return Sides([first], [second])


def _one_of(layout: Layout, columns: list[Column]) -> Column:
    """Several columns may name one thing, as a code and a title do."""
    columns = [column for column in columns if column.sample] or columns
    first = columns[0]
    combined = set(zip(*(column.cells for column in columns), strict=True))
    if all(len(set(column.cells)) == len(combined) for column in columns):
        return first
    if all(column.name.endswith("name") for column in columns) and words.students([first.name]):
        return first.joined_with(columns[1:])  # a first and a last name
    codes = [column for column in columns if words.is_code(column.name)]
    is_one_thing = len({words.stem(column.name) for column in columns}) == 1
    if len(codes) == 1 and is_one_thing:
        return codes[0]
    raise _unclear(layout, f"{first} and {columns[1]} do not name the same things")


def _unclear(layout: Layout, cause: str) -> InputError:
    mend = "graph.columns=[STUDENT,EXAM] names the two columns of an enrolment"
    return layout.origin.error(layout.header and layout.header.line, f"{cause}; {mend}")
