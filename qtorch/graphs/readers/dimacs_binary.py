"""DIMACS binary: a preamble's length, the preamble, then the lower triangle as rows of bits."""

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.dimacs import read_header
from qtorch.graphs.readers.text import is_count, line_error, numbered_fields, warn_of_loops


def read_dimacs_binary(data: bytes, file: str) -> Graph:
    first_line, _, rest = data.partition(b"\n")
    if not is_count(first_line.strip()):
        raise line_error(file, 1, "the length of a DIMACS binary preamble", first_line.split())
    length = int(first_line)
    if len(rest) < length:
        raise InputError(f"{file}, line 1: the file ends inside its preamble; get a whole copy")
    header = read_header(numbered_fields(rest[:length], first_line=2), file)
    body = np.frombuffer(rest, dtype=np.uint8)[length:]
    if len(body) != (needed := _triangle_bytes(header.vertices)):
        raise InputError(
            f"{file}, line {header.line}: {header.vertices} vertices take {needed} bytes after "
            f"the preamble, but the file has {len(body)}; get a whole copy"
        )
    upper = np.zeros((header.vertices, header.vertices), dtype=bool)
    for vertex in range(header.vertices):
        row = body[_triangle_bytes(vertex) : _triangle_bytes(vertex + 1)]
        upper[: vertex + 1, vertex] = np.unpackbits(row, count=vertex + 1)
    warn_of_loops(file, int(upper.trace()))
    return Graph.numbered(Adjacency.from_matrix(upper))


def _triangle_bytes(rows: int) -> int:
    """Row r, counted from 0, takes r // 8 + 1 bytes."""
    blocks, remainder = divmod(rows, 8)
    return 4 * blocks * (blocks + 1) + remainder * (blocks + 1)
