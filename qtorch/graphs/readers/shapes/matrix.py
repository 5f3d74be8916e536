"""Finds an adjacency matrix in a table, with or without names above and beside it."""

import re
from collections.abc import Callable, Iterator

from qtorch.graphs.readers.fits import Evidence, Fit, Listing, fit_of
from qtorch.graphs.readers.numbers import is_number, without_point
from qtorch.graphs.readers.shapes.grid import Grid
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.header import HEADER_WITHIN
from qtorch.graphs.readers.tables.table import Row, Table
from qtorch.graphs.readers.tables.totals import without_margins

# Each way in which a table is a square of marks, with whatever speaks for it.
Grids = Iterator[tuple[Grid, Evidence | None]]

_R_COLUMN = re.compile(r"(?i)[VX]([1-9][0-9]{0,8})")
# The forms in which a name may head its column: as it is, retyped, or made valid by R.
_SPELLINGS: tuple[Callable[[str], str], ...] = (
    without_point,
    str.casefold,
    lambda name: re.sub(r"^x(?=\d)", "", words.plain(name)),
)
# A square up to this size may also be a few edges with weights.
_WIDEST_EDGES = 4
_MOST_TITLES = 3


def matrix_fits(table: Table) -> Iterator[Fit]:
    widest = max((len(row.cells) for row in table.rows[:HEADER_WITHIN]), default=0)
    if len(table.rows) <= 3 * widest + HEADER_WITHIN:
        for grid, evidence in _grids(table, is_chosen=False):
            if evidence is not None:
                yield fit_of(table.origin, "matrix", evidence, grid.listing)
                return


def read_matrix(table: Table) -> Listing:
    if grids := list(_grids(table, is_chosen=True)):
        return max(grids, key=lambda each: (each[0].is_mostly_marks, each[1] or 0))[0].listing()
    width = max(len(row.cells) for row in table.rows)
    raise table.origin.error(
        table.rows[0].line,
        f"{len(table.rows)} rows of up to {width} cells are no square matrix; get a whole copy, or "
        "set another graph.format=",
    )


def _grids(table: Table, is_chosen: bool) -> Grids:
    rows = table.rows
    wide = [at for at, row in enumerate(rows[:HEADER_WITHIN]) if len(row.cells) > 1] or [0]
    tops = [] if table.header is False else [0] if table.typed else wide[: _MOST_TITLES + 1]
    yield from _triangle(table)
    for at in tops:
        top, body = without_margins(rows[at], rows[at + 1 :])
        if at != tops[0] and len(body) < len(top.cells) - 2:
            continue
        last = max(len(row.cells) for row in (top, *body)) - 1
        for side in dict.fromkeys([0, last]):
            if framed := _Framed.of(table, top, body, side):
                yield from framed.grids(is_chosen, is_below_a_title=at != tops[0])
        if at == tops[0]:
            yield from _named_above(table, top, body, is_chosen)
        if sum(map(is_number, rows[at].cells)) > 1:  # data, and no title
            break
    if not table.header:
        yield from _unnamed(table, rows[wide[0] :], is_chosen)


class _Framed:
    """Rows with their `names` in one column, below `titles` for the others, which go by place."""

    def __init__(self, table: Table, top: list[str], rows: list[Row], side: int) -> None:
        self._table, self._rows, self._corner = table, rows, Row(0, top).cell(side)
        self._names = [row.cell(side) for row in rows]
        self._titles = {at: title for at, title in enumerate(top) if at != side}
        self._are_words = not all(map(is_number, self._names))
        self._is_of_students = bool(words.groups([words.plain(self._corner)]))
        self._is_of_edges = _names_ends(top)
        self._has_plain_corner = not self._corner or bool(words.header_words(self._corner))

    @classmethod
    def of(cls, table: Table, top: Row, rows: list[Row], side: int) -> "_Framed | None":
        rows = [row for row in rows if row.cell(side) or any(map(marks.mark, row.cells))]
        if rows and rows[0].filled == 1 and words.header_words(rows[0].cells[-1]):
            rows = rows[rows[0].cells[-1] not in top.cells :]  # pandas names the index in a row
        rows = _without_summaries(rows, top, side)
        names, titles = [row.cell(side) for row in rows], top.cells
        if not rows or "" in names or len(set(names)) < len(names):
            return None
        width = max(len(row.cells) for row in rows)
        is_ragged_twin = titles == names and len(names) > 2 and not is_number(names[0])
        is_short = 0 < len(titles) < width and (
            set(titles) == set(names) or not is_number(titles[0])
        )
        if side == 0 and len(titles) == len(names) and (is_short or is_ragged_twin):
            titles = ["", *titles]  # R leaves the corner out
        return cls(table, titles, rows, side) if width <= max(len(titles), side + 1) else None

    def grids(self, is_chosen: bool, is_below_a_title: bool) -> Grids:
        titles = list(self._titles.values())
        if (columns := self._columns_by_name()) is not None:
            grid = Grid(self._table, self._rows, columns, self._names)
            is_vouched = grid.size > 2 or not (is_number(self._corner) or is_below_a_title)
            if is_vouched and (is_chosen or self._has_entries(grid)):
                yield grid, self._by_names(grid)
            return
        are_titles = "" not in titles and len(set(titles)) == len(titles)
        if are_titles and not (is_number(self._corner) or self._is_of_edges or is_below_a_title):
            yield from (by_position := list(self._by_position(is_chosen)))
            if not any(evidence for _, evidence in by_position):
                yield from self._as_cross_table(is_chosen)

    def _has_entries(self, grid: Grid) -> bool:
        """Rows of neighbors have the names of the first row too, and under an odd corner."""
        if self._has_plain_corner:
            return grid.is_mostly_marks and (grid.size > 1 or grid.is_filled)
        names = {self._corner, *self._names} if self._are_words else set()
        cells = grid.entry_cells - {""} if grid.is_mostly_marks else set()
        is_whole = grid.is_filled or not is_number(self._corner)
        return grid.size > 1 and is_whole and bool(cells) and names.isdisjoint(cells)

    def _columns_by_name(self) -> dict[int, int] | None:
        """Each row has its column, in any order, and any further column is an attribute."""
        for spelled in _SPELLINGS:
            vertices = {spelled(name): vertex for vertex, name in enumerate(self._names)}
            keys = {at: spelled(title) for at, title in self._titles.items() if title}
            columns = {at: vertices[key] for at, key in keys.items() if key in vertices}
            if len(columns) == len(set(columns.values())) == len(self._names):
                further = self._titles.keys() - columns.keys()
                is_whole = len(further) < len(columns) and all(map(self._is_attribute, further))
                return columns if is_whole else None
        return None

    def _is_attribute(self, at: int) -> bool:
        cells = {row.cell(at) for row in self._rows}
        is_called = words.is_attribute(words.plain(self._titles[at]))
        return is_called or not self._titles[at] or any(marks.mark(each) is None for each in cells)

    def _by_names(self, grid: Grid) -> Evidence | None:
        """Numbers may be the same on both sides just by counting."""
        if self._are_words:
            return Evidence.SHOWN
        evidence = _by_entries(grid, is_framed=not is_number(self._corner))
        if is_number(self._corner) and not grid.square.is_adjacency:
            return None
        return Evidence.RIVAL if evidence and self._is_of_students else evidence

    def _by_position(self, is_chosen: bool) -> Grids:
        """The names differ: one side is numbered, as by R and pandas, or abbreviated."""
        kept = {at: t for at, t in self._titles.items() if not words.is_attribute(words.plain(t))}
        names, titles = self._names, list(kept.values())
        if not 1 < len(titles) == len(names):
            return
        numbers = [int(match[1]) - 1 for each in titles if (match := _R_COLUMN.fullmatch(each))]
        is_from_r = sorted(numbers) == list(range(len(names)))
        is_counted = any(names == [str(at + one) for at in range(len(names))] for one in (0, 1))
        columns = dict(zip(kept, numbers if is_from_r else range(len(names)), strict=True))
        grid = Grid(self._table, self._rows, columns, titles if is_counted > is_from_r else names)
        if not (is_chosen or grid.is_mostly_marks):
            return
        is_mirrored = grid.square.is_symmetric and grid.square.is_adjacency
        if is_from_r:
            yield grid, _by_entries(grid, is_framed=True)
        elif self._are_words and set(names) & set(titles):
            # A name that is spelled in two ways, unless this is a cross table.
            if is_mirrored and grid.square.has_empty_diagonal:
                yield grid, Evidence.RIVAL
        elif self._is_of_students:
            yield grid, None
        elif is_mirrored and grid.size >= _WIDEST_EDGES:
            yield grid, Evidence.SHOWN
        else:
            yield grid, Evidence.RIVAL if is_mirrored or grid.square.has_empty_diagonal else None

    def _as_cross_table(self, is_chosen: bool) -> Grids:
        """One of edges has only their first ends beside it, and their second ends above."""
        everyone = list(dict.fromkeys([*self._names, *self._titles.values()]))
        places = {name: place for place, name in enumerate(everyone)}
        columns = {at: places[title] for at, title in self._titles.items()}
        grid = Grid(self._table, self._rows, columns, everyone)
        is_shared = len(everyone) < len(self._names) + len(columns)
        is_of_sources = _names_ends([self._corner, "target"])
        if not grid.is_all_marks or not (is_shared or is_of_sources or is_chosen):
            return
        is_tally = marks.are_binary(grid.entry_cells)
        is_overlapping = len(everyone) + 1 < len(self._names) + len(columns)
        is_cornered = (
            is_of_sources
            or self._has_plain_corner
            or (is_overlapping and is_tally and "0" in grid.entry_cells)
        )
        if is_shared and is_cornered and self._are_words and not self._is_of_students:
            yield (
                grid,
                Evidence.SHOWN
                if is_of_sources or is_overlapping or not self._corner
                else Evidence.RIVAL,
            )
        else:
            is_likely = is_tally and len(columns) > 1 and (is_of_sources or not self._corner)
            yield grid, Evidence.RIVAL if is_likely and (is_shared or is_of_sources) else None


def _without_summaries(rows: list[Row], top: Row, side: int) -> list[Row]:
    """Below a whole square, a legend or a row of counts has no column, and other cells."""
    titles = set(top.cells[1:]) - {""}
    square, extra = rows[: len(titles)], rows[len(titles) :]
    if (
        side
        or not 0 < len(extra) < 4
        or len(titles) < 3
        or {row.cells[0] for row in square} != titles
    ):
        return rows
    entries = {cell for row in square for cell in row.cells[1:]} | {""}
    is_unlike = (
        (row.filled == 1 and " " in row.cells[-1]) or not entries.issuperset(row.cells[1:])
        for row in extra
    )
    return square if marks.are_binary(entries) and all(is_unlike) else rows


def _names_ends(titles: list[str]) -> bool:
    """A wide table may have vertices that are called so."""
    names = [words.plain(title) for title in titles[:9]]
    return len(titles) < 9 and bool(words.ends(names) or words.short_ends(names))


def _named_above(table: Table, top: Row, rows: list[Row], is_chosen: bool) -> Grids:
    names = top.cells
    if len(rows) != len(names) or "" in names or any(len(row.cells) > len(names) for row in rows):
        return
    grid = Grid(table, rows, {at: at for at in range(len(names))}, names)
    if is_chosen or (len(set(names)) == len(names) and grid.is_filled and not _names_ends(names)):
        evidence = _by_entries(grid, is_framed=not all(map(is_number, names)))
        # A few students and as many exams are a square too.
        is_regular = grid.size > 2 and (grid.square.is_symmetric or grid.square.is_triangular)
        yield (
            grid,
            evidence and (evidence if is_regular or grid.size > _WIDEST_EDGES else Evidence.RIVAL),
        )


def _unnamed(table: Table, rows: list[Row], is_chosen: bool) -> Grids:
    """No header: a bare square, or one with its names beside it."""
    size, widths = len(rows), {len(row.cells) for row in rows}
    names = [row.cells[0] for row in rows]
    if max(widths) <= size:
        grid = Grid(table, rows, {at: at for at in range(size)}, None)
        if grid.is_filled or (is_chosen and widths == {size}):
            yield grid, _by_entries(grid, is_framed=False)
    if 1 < size == len(set(names)) and max(widths) <= size + 1 and "" not in names:
        grid = Grid(table, rows, {at + 1: at for at in range(size)}, names)
        if any(grid.entry_cells) and grid.is_filled and (is_chosen or grid.square.is_adjacency):
            is_sure = size > 2 and grid.square.is_adjacency
            yield grid, Evidence.SHOWN if is_sure else Evidence.RIVAL


def _triangle(table: Table) -> Grids:
    """The lower half of a bare matrix, down from its diagonal of zeros."""
    rows = table.rows
    if len(rows) > 2 and all(row.cells[at:] == ["0"] for at, row in enumerate(rows)):
        grid = Grid(table, rows, {at: at for at in range(len(rows))}, None)
        if marks.are_binary(grid.entry_cells):
            yield grid, Evidence.SHOWN


def _by_entries(grid: Grid, is_framed: bool) -> Evidence | None:
    """`is_framed` if the names around the entries are unlike those of edges."""
    square, is_large = grid.square, grid.size > _WIDEST_EDGES
    if square.is_adjacency:
        return Evidence.SHOWN if grid.size > 2 or square.is_binary else Evidence.RIVAL
    if is_framed and is_large and square.has_even_diagonal:
        return Evidence.SHOWN
    is_likely = is_large or (grid.size > 2 and (square.is_binary or square.is_symmetric))
    return Evidence.RIVAL if is_likely else None
