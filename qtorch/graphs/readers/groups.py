"""Enrolments: the members of each group, such as one student's exams, form a clique."""

from collections.abc import Iterable

import numpy as np

from qtorch.errors import counted
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph, Reading
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.columns import enrolment_columns, find_columns
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.table import read_table


def read_groups(source: Source) -> Graph:
    """One group to a line, as in Toronto's .stu files."""
    rows = read_table(source).rows[bool(source.options.header) :]
    return _cliques(source, ([cell for cell in row.cells if cell] for row in rows), "groups")


def read_enrolment(source: Source) -> Graph:
    """A table with a row for each student and exam, in that order unless its header tells."""
    columns = find_columns(source, read_table(source), enrolment_columns)
    groups: dict[str, list[str]] = {}
    without_member = []
    for row in columns.rows:
        group, member = (row.cell(column) for column in columns.pair)
        if member and not group:
            raise source.error(row.line, f"{member!r} has no student; fill in every row")
        if columns.header and len(row.cells) > len(columns.header.cells):
            raise source.error(row.line, "more cells than the header has; quote such names")
        if member:
            groups.setdefault(group, []).append(member)
        else:
            without_member.append(row.line)
    if without_member:
        rows = counted(len(without_member), "row")
        source.warn(f"skipped {rows} without an exam, first line {without_member[0]}")
    return _cliques(source, groups.values(), "enrolment")


def _cliques(source: Source, groups: Iterable[list[str]], format: str) -> Graph:
    places: dict[str, int] = {}
    distinct, repeated = set(), 0
    for names in groups:
        members = frozenset(places.setdefault(name, len(places)) for name in names)
        distinct.add(members)
        repeated += len(names) - len(members)
    if not places:
        raise source.error(1, "the file ends before its first group")
    source.warn_of_lookalikes(places)
    sizes = np.array([len(group) for group in distinct])
    check_size(source.file, len(places), int((sizes * (sizes - 1) // 2).sum()))
    everyone = np.array([member for group in distinct for member in group])
    adjacency = Adjacency.from_groups(len(places), everyone, sizes)
    return Graph(adjacency, as_labels(list(places)), reading=Reading(format, 0, repeated))
