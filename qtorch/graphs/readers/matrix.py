"""An adjacency matrix as a table, with or without names above it and beside it."""

from collections.abc import Hashable, Sequence

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.numbers import as_labels, is_number
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.table import Row, Table, read_table

_MARKS = dict.fromkeys(["", "-", "false", "no"], False) | dict.fromkeys(["x", "true", "yes"], True)
# A square of numbers up to this width may also be a short edge list with weights.
_WIDEST_EDGE_LIST = 4


def read_matrix(source: Source) -> Graph:
    return matrix_graph(source, read_table(source))


def is_matrix(table: Table) -> bool:
    rows = _without_title(table.rows)
    if len(rows) < 3:
        return False
    if _names_on_both_sides(rows) is not None:
        return all(_is_edge(cell) is not None for cell in rows[1].cells[1:])
    width = len(rows[0].cells)
    body = rows if all(map(is_number, rows[0].cells)) else rows[1:]
    if width < 3 or not all(len(row.cells) == width for row in body):
        return False
    values = {cell for row in body for cell in row.cells}
    if not all(map(is_number, values)):
        return False
    if {float(value.replace(",", ".")) for value in values} <= {0, 1}:
        return len(body) == width or width > _WIDEST_EDGE_LIST
    mirrored = [list(column) for column in zip(*(row.cells for row in body), strict=True)]
    return len(body) == width and (
        width > _WIDEST_EDGE_LIST or mirrored == [row.cells for row in body]
    )


def matrix_graph(source: Source, table: Table) -> Graph:
    rows = _without_title(table.rows)
    if not rows:
        raise source.error(1, "the file ends before the matrix")
    names, skipped = _names_on_both_sides(rows), 1
    if names is None:
        names, skipped = rows[0].cells if len(rows) == len(rows[0].cells) + 1 else None, 0
    labels: Sequence[Hashable] = range(len(rows)) if names is None else as_labels(names)
    if len(set(labels)) < len(labels):
        raise source.error(rows[0].line, "two columns have the same name; give each its own")
    ends = []
    for vertex, row in enumerate(rows if names is None else rows[1:]):
        cells = row.cells[skipped:]
        if len(cells) > len(labels) or (len(cells) < len(labels) and not skipped):
            problem = f"{len(cells)} values in a matrix of {len(labels)} rows"
            raise source.error(row.line, f"{problem}; get a whole copy, or set graph.format=")
        for column, cell in enumerate(cells):
            if (is_edge := _is_edge(cell)) is None:
                raise source.unexpected(row.line, "a number", [cell.encode()])
            ends += [vertex, column] if is_edge else []
    return Graph.from_pairs(labels, ends, "adjacency matrix", source.file)


def _is_edge(cell: str) -> bool | None:
    return bool(float(cell.replace(",", "."))) if is_number(cell) else _MARKS.get(cell.lower())


def _without_title(rows: list[Row]) -> list[Row]:
    return rows[next((at for at, row in enumerate(rows) if row.filled > 1), 0) :]


def _names_on_both_sides(rows: list[Row]) -> list[str] | None:
    """The corner may be empty, a word or, as R writes it, missing."""
    names, top = [row.cells[0] for row in rows[1:]], rows[0].cells
    if top == names or (top[1:] == names and not is_number(top[0])):
        return names if len(set(names)) == len(names) or not all(map(is_number, names)) else None
    return None
