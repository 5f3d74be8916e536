"""graph6 and sparse6: six bits to a character.

networkx would make an object of each vertex that a few characters declare.
"""

import re

import numpy as np

from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.source import Source


def read_graph6(source: Source) -> Graph:
    lines = [(line, fields[0]) for line, fields in source.numbered_fields()]
    line, code = lines[source.choose_graph(len(lines))]
    code, where = re.sub(rb"^>>(graph|sparse)6<<", b"", code), f"{source.file}, line {line}"
    parts = re.fullmatch(rb"(:?)(?:~~([?-~]{6})|~([?-}][?-~]{2})|([?-}]))([?-~]*)", code)
    if parts is None:
        raise source.unexpected(line, "a graph in graph6 or sparse6", [code])
    size = int(_numbers(_bits(parts[2] or parts[3] or parts[4])[None])[0])
    check_size(where, size)
    if parts[1]:
        pairs = _sparse_pairs(_bits(parts[5]), size)
        check_declared(where, size, pairs.size)
    elif len(parts[5]) != (needed := (size * (size - 1) // 2 + 5) // 6):
        cause = f"{size:,} vertices take {needed:,} characters, and it has {len(parts[5]):,}"
        raise source.error(line, f"not valid graph6 ({cause}); get a whole copy")
    else:
        pairs = _dense_pairs(_bits(parts[5]), size)
    return Graph.from_pairs(range(size), pairs, "graph6", source.file)


def _bits(characters: bytes) -> np.ndarray:
    return np.unpackbits(np.frombuffer(characters, np.uint8)[:, None] - 63, axis=1)[:, 2:].ravel()


def _numbers(bits: np.ndarray) -> np.ndarray:
    """int64 [rows], from bits [rows, digits] with the highest first."""
    numbers = np.zeros(len(bits), dtype=np.int64)
    for digit in bits.T:
        numbers = 2 * numbers + digit
    return numbers


def _dense_pairs(bits: np.ndarray, size: int) -> np.ndarray:
    """The upper triangle, column by column."""
    starts = np.arange(size, dtype=np.int64) * np.arange(-1, size - 1) // 2
    filled = np.flatnonzero(bits[: size * (size - 1) // 2])
    columns = starts.searchsorted(filled, side="right") - 1
    return np.stack([filled - starts[columns], columns], axis=1)


def _sparse_pairs(bits: np.ndarray, size: int) -> np.ndarray:
    """Each record may step to the next vertex. Then it jumps to its number or is an edge to it."""
    width = max((size - 1).bit_length(), 1) + 1
    records = bits[: len(bits) // width * width].reshape(-1, width)
    steps, others = records[:, 0].cumsum(dtype=np.int64), _numbers(records[:, 1:])
    jumped = np.maximum.accumulate(np.concatenate([[0], others - steps]))[:-1]
    vertices = steps + jumped
    is_edge = (others <= vertices) & (vertices < size)
    return np.stack([others[is_edge], vertices[is_edge]], axis=1)
