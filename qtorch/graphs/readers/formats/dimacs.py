"""DIMACS text: `c` comments, one `p edge VERTICES EDGES` line, then `e U V` lines.

PACE is the same without the `e`.
"""

import re
from array import array
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from qtorch.graphs.edge_values import Unread, columns_of
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.numbers import (
    is_count,
    is_number,
    later_columns,
    leading_pairs,
    row_width,
)
from qtorch.graphs.readers.source import Lines, Source

# Some published files start their edge lines with `p`, and directed ones with `a`.
_EDGE_LINES = (b"e", b"E", b"p", b"a")
# The geometry that generators record.
_IGNORED_LINES = (b"d", b"v", b"x")
_HEADER_FORM = "the DIMACS header 'p edge VERTICES EDGES'"


class Header(NamedTuple):
    line: int
    vertices: int
    edges: int


def read_dimacs(source: Source) -> Graph:
    lines = source.numbered_fields()
    header = read_header(lines, source)
    weights: dict[int, float] = {}
    pairs, values = _plain_edges(source, header) or _edges_line_by_line(
        source, header, lines, weights
    )
    _check_whole(source, len(pairs), header)
    check_declared(source.file, header.vertices, pairs.size + len(weights))
    is_pace = len(pairs) and not re.search(rb"(?m)^[ \t]*[eEap][ \t]+\d", source.lines)
    labels = range(1, header.vertices + 1)
    graph = Graph.from_pairs(labels, pairs - 1, "PACE" if is_pace else "DIMACS", source.file)
    return with_weights(graph.with_values(pairs - 1, values) if values else graph, weights)


def read_header(lines: Lines, source: Source) -> Header:
    """Consumes `lines` up to and including the `p` line."""
    line = 1
    for line, fields in lines:
        if _is_comment(fields):
            continue
        if fields[0].lower() != b"p" or len(fields) < 4 or not all(map(is_count, fields[2:4])):
            raise source.unexpected(line, _HEADER_FORM, fields)
        header = Header(line, int(fields[2]), int(fields[3]))
        check_size(f"{source.file}, line {line}", header.vertices, header.edges)
        return header
    raise source.error(line, f"the file ends before {_HEADER_FORM}")


def note_weight(
    source: Source, header: Header, line: int, fields: list[bytes], weights: dict[int, float]
) -> None:
    """An `n VERTEX WEIGHT` line. A weight that is no number matters only if weights are used."""
    if len(fields) < 3 or not is_count(fields[1]) or not 0 < int(fields[1]) <= header.vertices:
        raise source.unexpected(line, f"'n VERTEX WEIGHT' for 1 to {header.vertices}", fields)
    text = fields[2].decode("latin-1")
    weights[int(fields[1]) - 1] = float(text) if is_number(text) and "," not in text else np.nan


def with_weights(graph: Graph, weights: dict[int, float]) -> Graph:
    """A vertex without an `n` line weighs 1, as the format defines."""
    if not weights:
        return graph
    filled = np.ones(graph.num_vertices)
    filled[list(weights)] = list(weights.values())
    return replace(graph, weights=filled)


def _plain_edges(source: Source, header: Header) -> tuple[np.ndarray, Unread] | None:
    """The usual file, with nothing but edges after its header, is read in one piece."""
    block = b"\n" + b"".join(source.lines.split(b"\n", header.line)[header.line :])
    pairs = leading_pairs(block := block.replace(b"\ne ", b"\n"))
    if pairs is None or not 0 < pairs.min() <= pairs.max() <= header.vertices:
        return None
    return pairs, partial(later_columns, block, 0, ()) if row_width(block) > 2 else {}


def _edges_line_by_line(
    source: Source, header: Header, lines: Lines, weights: dict[int, float]
) -> tuple[np.ndarray, Unread]:
    ends, thirds = array("i"), {}
    for line, fields in lines:
        if fields[0] in (b"n", b"N"):
            note_weight(source, header, line, fields, weights)
        elif not (_is_comment(fields) or fields[0] in _IGNORED_LINES):
            pair = fields[1:4] if fields[0] in _EDGE_LINES else fields[:3]
            if len(pair) < 2 or not (is_count(pair[0]) and is_count(pair[1])):
                raise source.unexpected(line, "an edge 'e U V'", fields)
            first, second = int(pair[0]), int(pair[1])
            if not (0 < first <= header.vertices and 0 < second <= header.vertices):
                raise source.unexpected(line, f"vertices from 1 to {header.vertices}", fields)
            if len(pair) > 2:
                thirds[len(ends)] = [pair[2]]
            ends.extend((first, second))
    values = columns_of([thirds.get(at, ()) for at in range(0, len(ends), 2)]) if thirds else {}
    return np.array(ends, dtype=np.int32).reshape(-1, 2), values


def _is_comment(fields: list[bytes]) -> bool:
    return fields[0].startswith((b"c", b"C", b"%", b"#"))


def _check_whole(source: Source, found: int, header: Header) -> None:
    if found >= header.edges:
        return
    shortfall = (
        f"the file ends after {found} of the {header.edges} edges that line {header.line} announces"
    )
    if 2 * found != header.edges:
        last_line = source.lines.rstrip().count(b"\n") + 1
        raise source.error(last_line, f"{shortfall}; get a whole copy, or correct that line")
    source.warn(f"{shortfall}; reading it as a header that counts both directions of each edge")
