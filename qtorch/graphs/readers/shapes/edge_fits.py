"""What speaks for an edge list, and for the readings that look most like one."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from qtorch.graphs.readers.fits import Evidence, Fit, Listing, fit_of
from qtorch.graphs.readers.numbers import whole_number
from qtorch.graphs.readers.shapes import whole_numbers
from qtorch.graphs.readers.shapes.counts import declared_vertices
from qtorch.graphs.readers.shapes.edge_ends import (
    Ends,
    columns_option,
    end_columns,
    odd_row,
    stray_column,
)
from qtorch.graphs.readers.shapes.edge_rows import read_edges
from qtorch.graphs.readers.shapes.entries import find_flags, read_entries
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout

_MOST_COLUMNS = 5


def edge_fits(layout: Layout) -> Iterator[Fit]:
    ends, are_named = end_columns(layout)
    fault = odd_row(layout) or (None if are_named else stray_column(layout, ends))
    if not (fault or are_named) and _are_of_two_sorts(*ends):
        fault = layout.rows[0].line, f"only one of {ends[0]} and {ends[1]} has whole numbers"
    evidence = Evidence.POSSIBLE if fault else Evidence.USUAL
    option = layout.origin.way_to("edge_list")
    if len(layout.columns) > 2 and not layout.table.typed:
        option = columns_option(ends)
    read = partial(read_edges if are_named else _read_by_position, layout, ends)
    yield Fit("an edge list", option, evidence, read, fault)
    is_headed = layout.header is not None and len(layout.header.cells) >= len(layout.columns)
    if len(layout.columns) > 2 and not (are_named and is_headed):
        yield from _after_an_index(layout, ends, first_two_fit=fault is None)
    if not are_named and (better := _better_ends(layout, ends)) is not None:
        yield _edges_in(layout, better, Evidence.POSSIBLE if fault else Evidence.RIVAL)
    if fault is None and (flags := find_flags(layout, *ends)) is not None:
        read = partial(read_entries, layout, ends)
        # Names of two kinds are more likely to be an enrolment's.
        is_one_kind = ends[0].meets(ends[1]) and not words.groups(layout.names[: ends[1].at + 1])
        evidence = flags.evidence if is_one_kind or are_named else Evidence.RIVAL
        yield fit_of(layout.origin, "matrix_entries", evidence, read)
    if not are_named and fault is None and _may_be_groups(layout, ends):
        yield fit_of(layout.origin, "groups", Evidence.RIVAL)


def _read_by_position(layout: Layout, ends: Ends) -> Listing:
    listing = read_edges(layout, ends)
    if any(c.title and c not in ends and not words.is_attribute(c.name) for c in layout.content):
        listing.warnings.append(f"taking {ends[0]} and {ends[1]}; graph.columns=[A,B] names others")
    return listing


def _after_an_index(layout: Layout, ends: Ends, first_two_fit: bool) -> Iterator[Fit]:
    """The first column may number the rows, or a relation may stand between the ends."""
    index, second = ends
    if second.at + 1 >= len(layout.columns) or index.at > second.at:
        return
    third = layout.columns[second.at + 1]
    numbers = [column.integers for column in (index, second, third)]
    is_index = numbers[0] is not None and whole_numbers.counts_rows(numbers[0])
    is_index |= words.is_code(index.name) and index.is_distinct and len(layout.rows) > 1
    later, evidence = (second, third), Evidence.POSSIBLE
    if words.is_attribute(third.name):
        return
    if first_two_fit:
        if not is_index or numbers[1] is None or numbers[2] is None:
            return
        counter = np.arange(len(layout.rows)) if numbers[0] is None else numbers[0]
        if not whole_numbers.may_follow_an_index(counter, numbers[1], numbers[2]):
            return
        evidence = Evidence.RIVAL
    elif index.meets(third) and not second.meets(third):
        later = index, third
    elif is_index and second.meets(third) and index.shapes.isdisjoint(second.shapes):
        is_whole = not (odd_row(layout) or stray_column(layout, later, after=index.at))
        evidence = Evidence.USUAL if is_whole else Evidence.POSSIBLE
    elif not index.is_distinct or index.meets(second):
        return
    yield _edges_in(layout, later, evidence)


def _are_of_two_sorts(first: Column, second: Column) -> bool:
    """Fractions beside whole numbers are weights, or lists with commas."""
    are_numbers = first.is_numeric and second.is_numeric and not first.meets(second)
    return are_numbers and _has_fractions(first) != _has_fractions(second)


def _edges_in(layout: Layout, ends: Ends, evidence: Evidence) -> Fit:
    name = f"an edge list in {ends[0]} and {ends[1]}"
    return Fit(name, columns_option(ends), evidence, partial(read_edges, layout, ends))


def _better_ends(layout: Layout, ends: Ends) -> Ends | None:
    """Two columns that share more of their names than the first two do, and never in one row."""
    columns = [
        c for c in layout.content[:_MOST_COLUMNS] if c.is_full and not words.is_attribute(c.name)
    ]
    pairs = [pair for pair in combinations(columns, 2) if pair != ends and _are_loopless(*pair)]
    best = max(pairs, key=lambda pair: _shared(*pair), default=None)
    if best is None or _shared(*best) <= 2 * _shared(*ends):
        return best if best and _has_fractions(ends[0]) > any(map(_has_fractions, best)) else None
    # Without a header, the leaves of a star share numbers with their weights.
    return (
        best
        if layout.header
        or (len(ends[0].values) > 1 and not _shared(*ends) and _shared(*best) > 1 / 3)
        else None
    )


def _shared(first: Column, second: Column) -> float:
    return len(first.values & second.values) / max(len(first.values | second.values), 1)


def _are_loopless(first: Column, second: Column) -> bool:
    return all(map(str.__ne__, first.sample, second.sample))


def _has_fractions(column: Column) -> bool:
    return column.is_numeric and any(
        whole_number(cell) is None for cell in set(column.sample) - marks.MISSING
    )


def _may_be_groups(layout: Layout, ends: Ends) -> bool:
    """Whether further whole numbers behave more like vertices than like weights."""
    further = [each for each in layout.content if each not in ends and each.sample]
    further = [each for each in further if each.is_numeric and not words.is_attribute(each.name)]
    if not further or not ends[1].is_numeric or declared_vertices(layout):
        return False
    if not all(value.isdecimal() or value in marks.MISSING for c in further for value in c.values):
        return False
    if not all(column.is_full and marks.MISSING.isdisjoint(column.values) for column in further):
        return layout.header is None or words.is_series([ends[1].name, further[0].name])
    first, second, third = (column.integers for column in (*ends, further[-1]))
    if first is None or second is None or third is None:
        return False
    rows = zip(*(column.sample for column in (*ends, *further)), strict=True)
    are_sets = len(further) > 1 and all(len(set(row)) == len(row) for row in rows)
    is_wide = layout.header is None and len(further) + 2 > max(len(layout.rows), 4)
    if is_wide or (are_sets and all(column.meets(ends[1]) for column in further)):
        return True
    return whole_numbers.avoids_its_ends(first, second, third)
