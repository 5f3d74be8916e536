"""DIMACS text: `c` comments, one `p edge VERTICES EDGES` line, then `e U V` lines."""

import warnings
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qtorch.errors import InputError, InputWarning
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.text import is_count, line_error, numbered_fields, warn_of_loops

# Vertex weights, and the geometry that generators record.
_IGNORED_LINES = (b"n", b"d", b"v", b"x")
_HEADER_FORM = "the DIMACS header 'p edge VERTICES EDGES'"


class Header(NamedTuple):
    line: int
    vertices: int
    edges: int


def read_dimacs(data: bytes, file: str) -> Graph:
    lines = numbered_fields(data)
    header = read_header(lines, file)
    ends = array("i")
    line, vertices = header.line, header.vertices
    for line, fields in lines:
        # Some published files start their edge lines with `p`.
        if fields[0] in (b"e", b"E", b"p"):
            if len(fields) < 3 or not (is_count(fields[1]) and is_count(fields[2])):
                raise line_error(file, line, "an edge 'e U V'", fields)
            first, second = int(fields[1]), int(fields[2])
            if not (0 < first <= vertices and 0 < second <= vertices):
                raise line_error(file, line, f"vertices from 1 to {vertices}", fields)
            ends.append(first - 1)
            ends.append(second - 1)
        elif not (_is_comment(fields) or fields[0] in _IGNORED_LINES):
            raise line_error(file, line, "an edge 'e U V'", fields)
    pairs = np.array(ends, dtype=np.int32).reshape(-1, 2)
    _check_whole(file, line, len(pairs), header)
    warn_of_loops(file, int((pairs[:, 0] == pairs[:, 1]).sum()))
    return Graph.numbered(Adjacency.from_pairs(vertices, pairs))


def read_header(lines: Iterator[tuple[int, list[bytes]]], file: str) -> Header:
    """Consumes `lines` up to and including the `p` line."""
    line = 1
    for line, fields in lines:
        if _is_comment(fields):
            continue
        if fields[0].lower() != b"p" or len(fields) < 4 or not all(map(is_count, fields[2:4])):
            raise line_error(file, line, _HEADER_FORM, fields)
        header = Header(line, int(fields[2]), int(fields[3]))
        check_size(f"{file}, line {line}", header.vertices, header.edges)
        return header
    raise InputError(f"{file}, line {line}: the file ends before {_HEADER_FORM}")


def _is_comment(fields: list[bytes]) -> bool:
    return fields[0].startswith((b"c", b"C", b"%", b"#"))


def _check_whole(file: str, last_line: int, found: int, header: Header) -> None:
    if found >= header.edges:
        return
    shortfall = (
        f"{file}, line {last_line}: the file ends after {found} of the {header.edges} edges "
        f"that line {header.line} announces"
    )
    if 2 * found != header.edges:
        raise InputError(f"{shortfall}; get a whole copy, or correct that line")
    message = f"{shortfall}; reading it as a header that counts both directions of each edge"
    warnings.warn(message, InputWarning, stacklevel=2)
