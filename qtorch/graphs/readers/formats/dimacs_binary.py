"""DIMACS binary: a preamble's length, the preamble, then the lower triangle as rows of bits."""

import numpy as np

from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.formats.dimacs import note_weight, read_header, with_weights
from qtorch.graphs.readers.numbers import is_count
from qtorch.graphs.readers.source import Source, numbered_fields


def read_dimacs_binary(source: Source) -> Graph:
    first_line, _, rest = source.data.partition(b"\n")
    if not is_count(first_line.strip()):
        raise source.unexpected(1, "the length of a DIMACS binary preamble", first_line.split())
    length = int(first_line)
    if len(rest) < length:
        raise source.error(1, "the file ends inside its preamble; get a whole copy")
    preamble = numbered_fields(rest[:length], first_line=2)
    header = read_header(preamble, source)
    weights: dict[int, float] = {}
    for line, fields in preamble:
        if fields[0] == b"n":
            note_weight(source, header, line, fields, weights)

    body = np.frombuffer(rest, dtype=np.uint8)[length:]
    if len(body) != (needed := _triangle_bytes(header.vertices)):
        raise source.error(
            header.line,
            f"{header.vertices} vertices take {needed} bytes after the preamble, but the file has "
            f"{len(body)}; get a whole copy",
        )
    check_size(source.file, header.vertices, int(np.bitwise_count(body).sum()))
    earlier = [
        np.unpackbits(body[_triangle_bytes(row) :][: row // 8 + 1], count=row + 1).nonzero()[0]
        for row in range(header.vertices)
    ]
    pairs = np.empty((sum(map(len, earlier)), 2), dtype=np.int32)
    pairs[:, 0] = np.concatenate([[], *earlier])
    pairs[:, 1] = np.arange(header.vertices).repeat([len(row) for row in earlier] or 0)
    graph = Graph.from_pairs(range(1, header.vertices + 1), pairs, "DIMACS binary", source.file)
    return with_weights(graph, weights)


def _triangle_bytes(rows: int) -> int:
    """Row r, counted from 0, takes r // 8 + 1 bytes."""
    blocks, remainder = divmod(rows, 8)
    return 4 * blocks * (blocks + 1) + remainder * (blocks + 1)
