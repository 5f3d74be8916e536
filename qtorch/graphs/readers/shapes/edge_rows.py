"""Tables with an edge to a row: two ends, and columns that are plainly attributes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from qtorch.errors import counted
from qtorch.graphs.readers.fits import Evidence, Fit, Listing, fit_of
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.shapes import whole_numbers
from qtorch.graphs.readers.shapes.counts import declared_vertices, with_numbered_vertices
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import Column, shape
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import pair_listing
from qtorch.graphs.readers.tables.table import BLANKS, Row

Ends = tuple[Column, Column]
Fault = tuple[int, str]
# Fewer rows than these may keep a third name out of the first two columns by chance.
_FEW_ROWS, _MANY_ROWS = 6, 20


def end_columns(layout: Layout) -> tuple[Ends, bool]:
    """The columns that would be the ends, and whether the user or the header says so."""
    if chosen := layout.chosen_columns():
        return chosen, True
    if pair := words.ends(layout.names) or _likely_ends(layout):
        return (layout.columns[pair[0]], layout.columns[pair[1]]), True
    used = [column for column in layout.content if column.sample]
    unnamed = [column for column in used if not words.is_attribute(column.name)]
    first, second, *_ = next(each for each in (unnamed, used, layout.columns) if len(each) > 1)
    return (first, second), False


def _likely_ends(layout: Layout) -> words.Pair | None:
    """'u' and 'v', or any column beside one like 'clashes with', with no such names after it."""
    if len(layout.content) < 2 or words.students(layout.names[:1], surely=True):
        return None
    first, second, *further = layout.content
    has_more = any(not column.is_numeric and column.meets(second) for column in further)
    if words.neighbors(layout.names) == [second.at] and not has_more:
        return first.at, second.at
    return words.short_ends(layout.names)


def edge_fits(layout: Layout) -> Iterator[Fit]:
    ends, are_named = end_columns(layout)
    fault = _odd_row(layout) or (None if are_named else _stray_column(layout, ends))
    evidence = Evidence.POSSIBLE if fault else Evidence.USUAL
    option = layout.origin.way_to("edge_list")
    if len(layout.columns) > 2 and not layout.table.typed:
        option = _columns_option(ends)
    yield Fit("an edge list", option, evidence, partial(read_edges, layout, ends), fault)
    is_headed = layout.header is not None and len(layout.header.cells) >= len(layout.columns)
    if len(layout.columns) > 2 and not (are_named and is_headed):
        yield from _after_an_index(layout, ends, first_two_fit=fault is None)
    if not are_named and fault is None and _may_be_groups(layout, ends):
        yield fit_of(layout.origin, "groups", Evidence.RIVAL)


def read_chosen_edges(layout: Layout) -> Listing:
    """The user has said that this is an edge list, but not that its names have no separators."""
    ends, are_named = end_columns(layout)
    fault = _odd_row(layout, may_be_ragged=True)
    has_words = not all(column.is_numeric for column in layout.columns[2:])
    if fault is None and layout.table.delimiter == BLANKS and has_words and not are_named:
        fault = _stray_column(layout, ends)
    if fault is not None:
        raise layout.origin.error(fault[0], f"{fault[1]}, or set {_columns_option(ends)}")
    return read_edges(layout, ends)


def read_edges(layout: Layout, ends: Ends) -> Listing:
    """A row that names one vertex adds it without an edge."""
    layout.refuse_doubt()
    table, (firsts, seconds), rows = layout.table, _end_cells(layout, ends), layout.rows
    declared = declared_vertices(layout) if len(layout.columns) <= 3 else None
    skipped = declared.rows if declared else 0
    titles, alone = _titles_and_names([] if declared else layout.above, layout, ends)
    if rows and _is_footer(layout, ends):
        titles, rows = [*titles, rows[-1]], rows[:-1]
    names = list(chain.from_iterable(zip(firsts, seconds, strict=True)))[
        2 * skipped : 2 * len(rows)
    ]
    mentioned: list[str] = []
    if alone or "" in names:
        mentioned = [row.cells[-1] for row in alone] + list(filter(None, names))
        pairs = list(zip(names[::2], names[1::2], strict=True))
        alone += [row for row, pair in zip(rows[skipped:], pairs, strict=True) if not all(pair)]
        names = list(chain.from_iterable(filter(all, pairs)))
    if alone and not names:
        mend = (
            "set graph.columns=" if len(layout.names) > 1 or table.typed else "set graph.delimiter="
        )
        raise layout.origin.error(alone[0].line, f"no row has two cells for an edge's ends; {mend}")
    if not (rows or table.typed or end_columns(layout)[1]):
        raise layout.origin.error(None, "the file ends before its first edge")
    listing = pair_listing(table, names, table.format, mentioned)
    listing.warnings += [f"skipped line {row.line}, which looks like a caption" for row in titles]
    if alone:
        listing.warnings.append(
            f"{counted(len(alone), 'row')} without two ends, first {alone[0].cells[0]!r:.40} in "
            f"{layout.origin.unit} {alone[0].line}; a name that stands alone is read as a vertex"
        )
    if table.typed or alone or not (listing.labels and isinstance(listing.labels[0], int)):
        return listing
    pairs_of_numbers = np.array(listing.labels, dtype=np.int64)[listing.ends].reshape(-1, 2)
    is_bare = len(layout.columns) == 2 and table.is_plain and not (layout.header or declared)
    numbered = with_numbered_vertices(
        layout.origin, pairs_of_numbers, table.format, is_bare, declared
    )
    return replace(numbered, warnings=listing.warnings + numbered.warnings)


def _columns_option(ends: Ends) -> str:
    return f"graph.columns=[{ends[0].at + 1},{ends[1].at + 1}]"


def _end_cells(layout: Layout, ends: Ends) -> tuple[list[str], list[str]]:
    """Among words, NA is a name. Among numbers, it is a gap."""
    cells = ends[0].cells, ends[1].cells
    if layout.table.typed or not all(column.is_numeric for column in ends):
        return cells
    values = ends[0].values | ends[1].values
    if values.isdisjoint(marks.MISSING) or not all(map(is_number, values - marks.MISSING)):
        return cells
    first, second = (["" if cell in marks.MISSING else cell for cell in each] for each in cells)
    return first, second


def _is_footer(layout: Layout, ends: Ends) -> bool:
    """A last row like '12 rows' is a phrase, where no name is."""
    if layout.rows[-1].filled > 1 or layout.table.typed or layout.table.header is False:
        return False
    phrases = {name for column in ends for name in column.values if " " in name}
    return phrases == {layout.rows[-1].cells[-1]} and _mentions(ends, *phrases) == 1


def _mentions(ends: Ends, name: str) -> int:
    return sum(column.cells.count(name) for column in ends)


def _titles_and_names(above: list[Row], layout: Layout, ends: Ends) -> tuple[list[Row], list[Row]]:
    """Each row of one cell above the first edge is a title, or a vertex without edges."""
    shapes, titles, names = ends[0].shapes | ends[1].shapes, [], []
    for row in above:
        name = row.cells[-1]
        if layout.table.header is False or any(name in column.values for column in ends):
            names.append(row)
        elif shape(name) not in shapes or layout.rows[0].line > above[-1].line + 1:
            titles.append(row)
        elif shape(name).lower() == "word":
            raise layout.origin.error(
                row.line,
                f"{name!r:.40} may be a title or a vertex; put a # before a title, or set "
                "graph.header=false",
            )
        else:
            names.append(row)
    return titles, names


def _odd_row(layout: Layout, may_be_ragged: bool = False) -> Fault | None:
    """A row with more cells than the others has a separator inside a name, or is no edge."""
    rows, table, widths = layout.rows, layout.table, layout.widths
    if len(widths) < 2 and (table.delimiter != BLANKS or 1 not in widths):
        return None
    usual = max((width for width in widths if width > 1), key=widths.__getitem__, default=2)
    are_weights = all(column.is_numeric for column in layout.columns[2:])
    if table.delimiter == BLANKS:
        is_lenient = layout.origin.options.columns is not None or (may_be_ragged and are_weights)
        is_counts = declared_vertices(layout) is not None
        odd = (row for row in rows[is_counts:] if len(row.cells) != usual)
        odd = (row for row in odd if not is_lenient or len(row.cells) < 2)
    elif layout.header is None and (may_be_ragged or table.typed or are_weights):
        return None
    else:
        widest = max(len(layout.header.cells), usual) if layout.header else usual
        odd = (row for row in rows if len(row.cells) > widest)
    if (row := next(odd, None)) is None:
        return None
    fields = f"{counted(len(row.cells), 'field')} where other rows have {usual}"
    mend = "" if table.typed else "; quote names that hold a separator, or set graph.delimiter="
    return row.line, fields + mend


def _stray_column(layout: Layout, ends: Ends, after: int = -1) -> Fault | None:
    """The first further column that is not plainly an attribute."""
    for column in layout.content:
        if column.at > after and column not in ends and not _is_attribute(layout, column, ends):
            names = ends[0].values | ends[1].values
            filled = [row for row in layout.rows if row.cell(column.at)]
            row = next((row for row in filled if row.cell(column.at) in names), filled[0])
            cause = f"{row.cell(column.at)!r:.40} in {column} is neither an end nor an attribute"
            if layout.table.delimiter == BLANKS and not column.is_numeric:
                cause += "; set graph.delimiter= if names have blanks"
            return row.line, cause
    return None


def _is_attribute(layout: Layout, column: Column, ends: Ends) -> bool:
    if not column.sample or words.is_attribute(column.name):
        return True
    first, second = ends
    is_one_kind = first.meets(second)
    # Ends of two kinds, and then more of one kind: a name and its list, or a relation in between.
    if not is_one_kind and first.shapes != second.shapes:
        return column.shapes.isdisjoint(first.shapes | second.shapes)
    if column.is_numeric:
        return True
    if column.meets(first) or column.meets(second):
        return False
    are_numbers = first.is_numeric and second.is_numeric
    if layout.table.delimiter == BLANKS and layout.header is None and not are_numbers:
        return False  # the words of a name
    if column.shapes.isdisjoint(first.shapes | second.shapes):
        return True
    if any(each.is_numeric for each in layout.columns[second.at + 1 : column.at] if each.sample):
        return True  # the members of a group would stand together
    if layout.header is not None:
        return is_one_kind and not words.is_series([second.name, column.name])
    enough = _MANY_ROWS if column.is_distinct else _FEW_ROWS
    return is_one_kind and column.is_full and len(layout.rows) >= enough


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
        is_whole = not (_odd_row(layout) or _stray_column(layout, later, after=index.at))
        evidence = Evidence.USUAL if is_whole else Evidence.POSSIBLE
    elif not index.is_distinct or index.meets(second):
        return
    name = f"an edge list in {later[0]} and {later[1]}"
    yield Fit(name, _columns_option(later), evidence, partial(read_edges, layout, later))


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
