"""Which columns of a table of colors have the vertices. The graph's own labels show it."""

import re

from qtorch.errors import InputError
from qtorch.graphs.readers.assignments.color_names import ColorNames
from qtorch.graphs.readers.assignments.header import header_and_data
from qtorch.graphs.readers.assignments.vocabulary import (
    VertexNames,
    call_a_range,
    calls_colors,
    calls_vertices,
    forbids,
)
from qtorch.graphs.readers.numbers import without_point
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.cell_lists import SEPARATORS, pieces
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.table import Row, Table, trimmed


def assignment_rows(table: Table, names: VertexNames) -> tuple[list[Row], int]:
    """The data, with each row's vertex first and then its colors, and the cells of a vertex."""
    origin, (header, rows) = table.origin, header_and_data(table.rows, names)
    width = max(len(row.cells) for row in (*rows, header))
    columns = [Column(at, header.cell(at), rows) for at in range(width)]
    if width > min(names.width, 2) + 1 and header.cells and _is_index(columns, names):
        columns = columns[1:]
    vertex = _vertex_columns(origin, columns, names)
    others = [column for column in columns if column not in vertex]
    colors = _ticked_colors(origin, others, rows, names.palette) or _listed_colors(
        origin, others, rows, names
    )
    data = [
        Row(row.line, trimmed([*cells, *each]) or [""])
        for row, each in zip(rows, colors, strict=True)
        for cells in _vertices_of(row, vertex, names)
    ]
    return data, len(vertex)


def _vertices_of(row: Row, columns: list[Column], names: VertexNames) -> list[list[str]]:
    """After its color, a row may list several vertices, or none."""
    cells = [row.cell(column.at) for column in columns]
    if not any(map(str.isalnum, "".join(row.cells))) and not any(map(names.has, row.cells)):
        return []
    if len(cells) > 1 or names.has(cells[0]) or not columns[0].at:
        return [cells]
    return [[name] for name in pieces(cells[0], SEPARATORS)]


def _is_index(columns: list[Column], names: VertexNames) -> bool:
    """pandas saves it without a name. So is the corner of a matrix with colors above it."""
    first, second, *_ = columns
    is_color = second.name[-1:].isdigit() or names.has_colors(second.title)
    is_matrix = is_color and all(column.is_binary for column in columns[1:])
    return not first.title and first.integers is not None and not is_matrix


def _vertex_columns(origin: Origin, columns: list[Column], names: VertexNames) -> list[Column]:
    titles = [column.name for column in columns]
    if names.width == 1:
        return _columns_with_names(origin, columns, names, 1)
    pair = words.ends(titles) or words.short_ends(titles)
    ends = [columns[at] for at in pair] if pair else _columns_with_names(origin, columns, names, 2)
    if names.width > 2 and not any(titles) and len(columns) > 3:
        cause = "its third column may have colors, or the keys of parallel edges"
        raise origin.error(None, f"{cause}; add a header, with 'key' above any keys")
    return ends + [column for column in columns if column.name == "key"][: names.width - 2]


def _columns_with_names(
    origin: Origin, columns: list[Column], names: VertexNames, count: int
) -> list[Column]:
    """Where numbers fit either way round and no header tells, the vertex comes first."""
    open_columns = [column for column in columns if not calls_colors(column.name)]
    found = {column: sum(map(names.has, column.values)) for column in open_columns}
    called = [column for column in found if found[column] and calls_vertices(column.name)]
    called = called or [c for c in found if calls_vertices(c.name) and _has_lists(c, names)]
    worded = [column for column in found if found[column] and not _is_all_colors(column, names)]
    if count == 1 and called:
        return [max(called, key=lambda column: (column.name != "id", found[column]))]
    if len(worded) >= count:
        return worded[:count]
    if count == 1 and len(columns) == len(found) == 2 and _are_swapped(columns, names):
        origin.warn("reading the vertices from the second column, since not all of the first are")
        return columns[1:]
    is_untold = len(found) == len(columns) == 2 == count + 1 and all(c.title for c in columns)
    if is_untold and all(found[column] == len(column.values) > 0 for column in columns):
        cause = f"either of {columns[0]} and {columns[1]} may have the vertices"
        raise origin.error(None, f"{cause}; call one 'vertex', or the other 'color'")
    return (open_columns if len(open_columns) >= count else columns)[:count]


def _has_lists(column: Column, names: VertexNames) -> bool:
    return any(names.has(name) for cell in column.sample for name in pieces(cell, SEPARATORS))


def _are_swapped(columns: list[Column], names: VertexNames) -> bool:
    """One stray number is a slip, unless it is the 0 that colors count from."""
    first, second = columns
    strangers = [cell for cell in first.cells if not names.has(cell)]
    is_whole = second.is_full and second.is_distinct and all(map(names.has, second.values))
    are_colors = set(strangers) == {"0"} or 2 * len(strangers) > len(first.cells)
    return is_whole and are_colors and _is_all_colors(first, names)


def _is_all_colors(column: Column, names: VertexNames) -> bool:
    return all(map(names.has_colors, column.values - marks.MISSING))


def _listed_colors(
    origin: Origin, columns: list[Column], rows: list[Row], names: VertexNames
) -> list[list[str]]:
    """Cells past the header go on a list of colors. Any other column must plainly be a remark."""
    called = [column for column in columns if calls_colors(column.name)]
    filled, kept = [column for column in columns if column.values], []
    for column in (each for each in filled if forbids(each.name)):
        raise origin.error(None, f"{column} seems to forbid colors; list those that are allowed")
    if call_a_range([column.name for column in filled]):
        spans = ([row.cell(column.at) for column in filled] for row in rows)
        return [["-".join(map(without_point, span))] if any(span) else [] for span in spans]
    for column in filled:
        is_worded = not any(map(names.has_colors, column.values))
        is_remark = is_worded or _is_remark(column)
        if column in called or not column.title or len(columns) == 1:
            kept.append(column)
        elif is_worded and all(map(names.has, column.values)):
            raise origin.error(None, f"{column} names vertices too; give each a row of its own")
        elif called and not is_remark:
            mend = f"call it {called[0].title!r} too, or remove it"
            raise origin.error(None, f"{column} may have more colors; {mend}")
        elif not is_remark:
            kept.append(column)
    if not (kept or called):  # in a solution to verify, colors may have any names
        kept = filled[:1]
    gaps = {"", *marks.MISSING, *marks.NOTHING}
    gaps -= {gap for gap in gaps if names.has_colors(gap)}
    return [[cell for each in kept if (cell := row.cell(each.at)) not in gaps] for row in rows]


def _is_remark(column: Column) -> bool:
    is_figure = column.name in ("load", "seats", "position") or words.students([column.name])
    return bool(is_figure or words.is_attribute(column.name))


def _ticked_colors(
    origin: Origin, columns: list[Column], rows: list[Row], palette: ColorNames | None
) -> list[list[str]]:
    """Nothing, unless the table is a matrix with a mark for each allowed color."""
    named = [column for column in columns if palette and palette.are_in(column.title)]
    columns = [c for c in columns if c in named or (c.title and not _is_remark(c))]
    if len(columns) < 2 or not all(column.is_binary for column in columns):
        return []
    filled = [[cell for column in columns if (cell := row.cell(column.at))] for row in rows]
    cells = {cell for row in filled for cell in row}
    may_be_colors = all(map(palette.are_in if palette else str.isdecimal, cells))
    if may_be_colors and all(len(set(row)) == len(row) for row in filled):
        if not all(column.title.isdecimal() or column in named for column in columns):
            return []
        cause = "its 0 and 1 may be colors, or marks under the colors of its header"
        raise origin.error(None, f"{cause}; write x for a mark, or call the columns 'color'")
    colors = {c.at: match[1] for c in columns if (match := re.fullmatch(r"\D*(\d{1,9})", c.title))}
    if palette and not palette.are_numbers:
        colors = {column.at: column.title for column in columns}
        _check_titles(origin, columns, palette)
    if len(set(colors.values())) < len(columns) or marks.crosses_beside_ticks(cells):
        mend = f"head each with its color's {'name' if palette else 'number'}, and mark with x"
        raise origin.error(None, f"it marks the allowed colors in a column each; {mend}")
    ticked = [[color for at, color in colors.items() if marks.mark(row.cell(at))] for row in rows]
    if [] in ticked:
        line = rows[ticked.index([])].line
        raise origin.error(line, "no color is marked; mark one, or leave the row out")
    return ticked


def _check_titles(origin: Origin, columns: list[Column], palette: ColorNames) -> None:
    try:
        for column in columns:
            palette.listed([column.title])
    except InputError as error:
        raise origin.error(None, f"in its header, {error}") from None
