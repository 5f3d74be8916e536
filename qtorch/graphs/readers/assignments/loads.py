"""Files of vertex,load rows."""

import re
from pathlib import Path

import numpy as np

from qtorch.errors import InputError, suggestion
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.assignments.tables import naming_table
from qtorch.graphs.readers.assignments.vocabulary import MOST_COMPARED, VertexNames, calls_vertices
from qtorch.graphs.readers.numbers import is_number, quantity
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.table import Row
from qtorch.graphs.readers.tables.totals import without_total_row
from qtorch.graphs.terms import Terms

_LOAD = re.compile(
    r"(num(ber)?(of)?|n)?(load|weight|size|seat|student|candidate|enroll?ment|demand|count)s?"
)


def read_loads(path: Path, graph: Graph) -> np.ndarray:
    """float64 [vertices]. Every vertex needs a row, since a load left out would go unnoticed."""
    source, names = Source(path, ReadOptions()), VertexNames(graph.labels)
    header, rows = _header_and_data(naming_table(source, names).rows, names)
    width = max(len(row.cells) for row in (header, *rows))
    vertex, load = _columns(
        source, [Column(at, header.cell(at), rows) for at in range(width)], names
    )
    loads, terms = np.full(graph.num_vertices, np.nan), Terms.for_graph(graph)
    for row in rows:
        cells, cell = [row.cell(column.at) for column in vertex], row.cell(load.at)
        name = ",".join(cells)
        if not (labels := names.find(cells)):
            mend = suggestion(name, names.texts[:MOST_COMPARED]) or "check its spelling"
            raise source.error(row.line, f"{terms.lacks(name)}; {mend}")
        if (number := quantity(cell)) is None or number < 0:
            raise source.error(
                row.line, f"the load of {name!r} is {cell!r:.40}; give a number from 0"
            )
        places = [graph.places[label] for label in labels]
        if not np.isnan(before := loads[places[0]]) and before != number:
            raise source.error(row.line, f"{name!r} has two loads; give it one")
        loads[places] = number
    _warn_of_thousands(source, load)
    if len(missing := np.flatnonzero(np.isnan(loads))):
        vertices, first = terms.vertices(len(missing)), graph.labels[missing[0]]
        raise InputError(f"{source.file} has no load for {vertices}, first {first!r}; add a row")
    return loads


def _warn_of_thousands(source: Source, loads: Column) -> None:
    """Among whole numbers, 1.200 is more likely a German's 1200."""
    pointed = [cell for cell in loads.cells if not cell.isdecimal()]
    are_grouped = all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell) for cell in pointed)
    if 0 < len(pointed) < len(loads.cells) and are_grouped:
        source.warn(f"reading {pointed[0]} as a fraction; write thousands without a point")


def _header_and_data(rows: list[Row], names: VertexNames) -> tuple[Row, list[Row]]:
    """Rows without a number are titles and a header, as long as they name no vertex."""
    if rows and not any(map(names.has, rows[-1].cells[:1])):
        rows = without_total_row(rows)
    header = Row(0, [])
    for at, row in enumerate(rows):
        is_called = any(_LOAD.fullmatch(words.plain(cell)) for cell in row.cells[1:])
        if any(map(is_number, row.cells)) or (any(map(names.has, row.cells)) and not is_called):
            return header, rows[at:]
        header = row if row.filled > 1 else header
    return header, []


def _columns(
    source: Source, columns: list[Column], names: VertexNames
) -> tuple[list[Column], Column]:
    count = min(names.width, 2)
    if len(columns) > count + 1 and not columns[0].title and columns[1].title:
        columns = columns[1:]  # the index that pandas saves
    if len(columns) <= count:
        raise source.error(None, "expected rows of a vertex and its load")

    def fit(column: Column) -> tuple[bool, bool, int]:
        found = sum(map(names.has, column.cells))
        return not _LOAD.fullmatch(column.name), found > 0 and calls_vertices(column.name), found

    vertex = sorted(sorted(columns, key=fit, reverse=True)[:count], key=lambda each: each.at)
    others = [column for column in columns if column not in vertex]
    called = [column for column in others if _LOAD.fullmatch(column.name)]
    loads = called or [each for each in others if each.sample and each.is_numeric] or others[:1]
    if len(loads) > 1:
        cause = f"either of {loads[0]} and {loads[1]} may have the loads"
        raise source.error(None, f"{cause}; call only the right one 'load'")
    return vertex, loads[0]
