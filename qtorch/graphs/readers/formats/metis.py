"""METIS: 'VERTICES EDGES [FORMAT [WEIGHTS]]', then a line of neighbors for each vertex."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.edge_values import Columns, numbers_of
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.numbers import is_count
from qtorch.graphs.readers.source import Source

_SPARE_LINES = 8  # empty ones at the end, and comments
_HEADER_FORM = "the METIS header 'VERTICES EDGES [FORMAT]' (or set graph.format=)"


def read_metis(source: Source) -> Graph:
    return _graph(source, *_read_lists(source))


def _graph(
    source: Source, pairs: np.ndarray, size: int, weights: np.ndarray | None, values: Columns
) -> Graph:
    graph = Graph.from_pairs(range(1, size + 1), pairs, "METIS", source.file)
    return replace(graph.with_values(pairs, values, "attribute"), weights=weights)


def _read_lists(source: Source) -> tuple[np.ndarray, int, np.ndarray | None, Columns]:
    """The pairs as they are listed, the number of vertices, their weights and the edges'."""
    # An empty line is a vertex without neighbors, so only those around the content are dropped.
    lines = [
        (number, line.split())
        for number, line in enumerate(source.lines.rstrip().split(b"\n"), 1)
        if not line.lstrip().startswith(b"%")
    ]
    start = next((at for at, (_, fields) in enumerate(lines) if fields), None)
    line, header = (1, []) if start is None else lines[start]
    if start is None or not 2 <= len(header) <= 4 or not all(map(is_count, header)):
        raise source.unexpected(line, _HEADER_FORM, header)
    size, edges, code, weight_count = [*map(int, header), *[0, 1][len(header) - 2 :]]
    if str(code).strip("01") or code > 111 or not weight_count:
        raise source.unexpected(line, _HEADER_FORM, header)
    check_size(f"{source.file}, line {line}", size, edges)
    has_size, has_weights, has_edge_weights = map(int, f"{code:03}")
    skipped, rows = has_size + has_weights * weight_count, lines[start + 1 :]
    if len(rows) > size:
        raise source.error(rows[size][0], f"METIS has only {size} lines here; set graph.format=")
    check_declared(source.file, size, source.lines.count(b"\n"))

    ends, weights, edge_weights = [], np.ones(size), []
    for vertex, (line, fields) in enumerate(rows):
        neighbors = fields[skipped :: 1 + has_edge_weights]
        whole = len(fields) == skipped + len(neighbors) * (1 + has_edge_weights)
        if not whole or not all(is_count(each) and 0 < int(each) <= size for each in neighbors):
            raise source.unexpected(line, f"METIS neighbors from 1 to {size}", fields)
        if has_weights:
            weights[vertex] = int(fields[has_size]) if is_count(fields[has_size]) else np.nan
        if has_edge_weights:
            edge_weights += fields[skipped + 1 :: 2]
        for neighbor in neighbors:
            ends += [vertex, int(neighbor) - 1]
    pairs = np.array(ends, dtype=np.int32).reshape(-1, 2)
    if 2 * edges not in (len(pairs), len(pairs) + np.count_nonzero(pairs[:, 0] == pairs[:, 1])):
        raise source.error(
            line,
            f"the METIS header announces {edges} edges, but the lines name {len(pairs)} neighbors "
            "and not twice as many; get a whole copy, or set graph.format=",
        )
    values = {"weight": numbers_of(edge_weights)} if has_edge_weights else {}
    return pairs, size, weights if has_weights else None, values


def may_be_metis(source: Source) -> bool:
    """Whether the first line counts the others, of which there are enough to rule out chance."""
    header = re.match(rb"(?:%[^\n]*\n)*+ *(\d{1,18}) +\d+[ \d]*\n", source.head)
    if header is None or (size := int(header[1])) < 3:
        return False
    return abs(source.lines.count(b"\n", header.end()) - size) <= _SPARE_LINES


def mirrored_metis(source: Source) -> Graph | None:
    """METIS has no mark, but its counts add up, and each edge stands at both of its ends.

    No table does that by chance, though the lines of a ring would pass for edges.
    """
    with suppress(InputError):
        pairs, size, weights, values = _read_lists(source)
        codes = pairs @ np.array([[size, 1], [1, size]])
        if np.array_equal(*np.sort(codes, axis=0).T) and (pairs[:, 0] != pairs[:, 1]).any():
            return _graph(source, pairs, size, weights, values)
    return None
