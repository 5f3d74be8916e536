"""Which two columns would be an edge's ends, and whether the others are plainly attributes."""

from qtorch.errors import counted
from qtorch.graphs.readers.shapes.counts import declared_vertices
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.table import BLANKS

Ends = tuple[Column, Column]
Fault = tuple[int, str]
# Fewer rows than these may keep a third name out of the first two columns by chance.
_FEW_ROWS, _MANY_ROWS = 6, 20


def columns_option(ends: Ends) -> str:
    return f"graph.columns=[{ends[0].at + 1},{ends[1].at + 1}]"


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


def odd_row(layout: Layout, may_be_ragged: bool = False) -> Fault | None:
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


def stray_column(layout: Layout, ends: Ends, after: int = -1) -> Fault | None:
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
