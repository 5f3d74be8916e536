"""Edge lists and tables of edges: SNAP, KONECT, CSV and TSV, with numbers or names."""

import re
from collections import Counter

import numpy as np

from qtorch.errors import InputError, counted
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.columns import (
    Columns,
    edge_columns,
    enrolment_columns,
    find_columns,
    plain_names,
)
from qtorch.graphs.readers.matrix import is_matrix, matrix_graph
from qtorch.graphs.readers.numbers import (
    as_labels,
    is_count,
    is_number,
    leading_pairs,
    renumbered,
    row_width,
)
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.table import BLANKS, Row, Table, find_delimiter, read_table

_LEADING_COMMENTS = re.compile(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+")
# Below this size every file goes the careful way, which also tells a matrix from a list.
_LARGE_BYTES = 2**16


def read_edge_list(source: Source) -> Graph:
    if (graph := _read_plain_numbers(source)) is not None:
        return graph
    table = read_table(source)
    if not table.rows:
        raise source.error(1, "the file ends before its first edge")
    if source.options.format is None and source.options.columns is None and is_matrix(table):
        return matrix_graph(source, table)
    if (counts := _counts_row(table)) is not None:
        table = Table(table.rows[1:], table.delimiter)
    columns = find_columns(source, table, edge_columns)
    if columns.header and columns.header.cell(1) == str(len(columns.rows)):
        counts = int(size) if is_count((size := columns.header.cells[0]).encode()) else None
    if columns.header and enrolment_columns(plain_names(columns.header)):
        source.warn("each row is read as an edge; for an enrolment, set graph.format=enrolment")
    _check_widths(source, table, columns)
    names, pairs = _named_pairs(source, columns)
    labels = as_labels(names)
    if labels is names or len(names) > len(np.unique(pairs)):
        return Graph.from_pairs(labels, pairs, table.format, source.file)
    return _numbered_graph(source, np.array(labels, dtype=np.int64)[pairs], table.format, counts)


def _read_plain_numbers(source: Source) -> Graph | None:
    """A large file of numbers alone, below any comments and a header that names two ends."""
    if len(source.lines) < _LARGE_BYTES or set(source.options.given) - {"format", "encoding"}:
        return None
    comments = _LEADING_COMMENTS.match(source.lines)
    block = source.lines[comments.end() if comments else 0 :]
    head = block[:_LARGE_BYTES].decode("latin-1").split("\n")[:-1]
    delimiter = find_delimiter(head)
    separator = None if delimiter in (BLANKS, "\t") else delimiter
    if head and edge_columns(plain_names(Row(1, head[0].split(separator)))) == (0, 1):
        block = block[len(head[0]) :]
    if row_width(block, separator) > 4 or (pairs := leading_pairs(block, separator)) is None:
        return None
    if delimiter == "\t" and re.search(rb"\t\t|\n\t", block):
        return None
    return _numbered_graph(source, pairs, Table([], delimiter).format, None)


def _counts_row(table: Table) -> int | None:
    """The vertices, if the first row is 'VERTICES VERTICES EDGES' above rows of two."""
    first, rest = table.rows[0].cells, table.rows[1:]
    fits = len(first) == 3 and first[0] == first[1] and first[2] == str(len(rest))
    is_counts = fits and first[0].isdecimal() and all(len(row.cells) == 2 for row in rest)
    return int(first[0][:30]) if is_counts else None


def _numbered_graph(source: Source, pairs: np.ndarray, format: str, size: int | None) -> Graph:
    """A first row 'VERTICES EDGES' looks like an edge, and shows only by being true."""
    if size is None and len(pairs) > 1 and source.options.header is None:
        (vertices, edges), rest = pairs[0].tolist(), pairs[1:]
        if edges == len(rest) and 0 <= rest.min() <= rest.max() <= vertices - (rest.min() == 0):
            source.warn(
                f"taking the first line, '{vertices} {edges}', for the numbers of vertices and "
                "edges; graph.header=false reads it as an edge"
            )
            size, pairs = vertices, rest
    if size is not None and pairs.size:
        check_size(source.file, size)
        first = int(pairs.min() > 0)
        if pairs.min() < 0 or pairs.max() >= first + size:
            raise InputError(f"{source.file}: its edges go beyond the {size} vertices announced")
        return Graph.from_pairs(range(first, first + size), pairs - first, format, source.file)
    return Graph.from_pairs(*renumbered(pairs), format, source.file)


def _check_widths(source: Source, table: Table, columns: Columns) -> None:
    """A row with more cells than the others has a separator inside a name, or is no edge."""
    widths = Counter(len(row.cells) for row in columns.rows if row.filled > 1)
    usual = widths.most_common(1)[0][0] if widths else 2
    if table.delimiter != BLANKS:
        widest = max(len(columns.header.cells), usual) if columns.header else usual
        odd = [row for row in columns.rows if len(row.cells) > widest]
    else:
        odd = [row for row in columns.rows if len(row.cells) != usual]
        extras = {cell for row in columns.rows for cell in row.cells[2:]}
        names = {cell for row in columns.rows for cell in row.cells[:2]}
        if not odd and source.options.columns is None and not all(map(is_number, extras)):
            mend = "set graph.delimiter= if names have blanks, or else graph.columns=[1,2]"
            if columns.header is None or extras & names:
                raise source.error(columns.rows[0].line, f"rows have {usual} words; {mend}")
    if odd:
        raise source.error(
            odd[0].line,
            f"{counted(len(odd[0].cells), 'field')} where other rows have {usual}; quote names "
            "that hold a separator, or set graph.format= (groups, metis) or graph.delimiter=",
        )


def _named_pairs(source: Source, columns: Columns) -> tuple[list[str], np.ndarray]:
    """A row that names one vertex adds it without an edge."""
    places: dict[str, int] = {}
    ends, alone = [], []
    for row in columns.rows:
        names = [name for column in columns.pair if (name := row.cell(column))]
        found = [places.setdefault(name, len(places)) for name in names]
        if len(found) == 2:
            ends += found
        else:
            alone.append(row)
    if alone and not ends:
        raise source.error(alone[0].line, "no row has two cells; set graph.delimiter=")
    if alone:
        source.warn(
            f"{counted(len(alone), 'row')} without two ends, first {alone[0].cells[0]!r:.40} in "
            f"line {alone[0].line}; a name that stands alone is read as a vertex"
        )
    source.warn_of_lookalikes(places)
    return list(places), np.array(ends, dtype=np.int64).reshape(-1, 2)
