"""Matrix Market, with the banners and commented size lines of Network Repository.

SciPy's reader refuses those, and cannot name the line of a fault.
"""

from array import array
from dataclasses import replace

import numpy as np

from qtorch.graphs.edge_values import entry_column
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.numbers import is_count, is_number, leading_pairs, row_width
from qtorch.graphs.readers.source import Lines, Source, numbered_fields

# The places, and the values unless the file has a pattern only.
Entries = tuple[np.ndarray, np.ndarray]


def read_matrix_market(source: Source) -> Graph:
    banner = source.lines[:2000].lstrip().partition(b"\n")[0].lower().split()
    is_dense = b"array" in banner
    line, sizes = _size_line(source, 2 if is_dense else 3)
    if sizes[0] != sizes[1]:
        raise source.error(line, f"a graph's matrix is square, not {sizes[0]} x {sizes[1]}")
    check_size(f"{source.file}, line {line}", sizes[0], sizes[-1] // 2)
    block = b"".join(source.lines.split(b"\n", line)[line:])
    lines = (each for each in numbered_fields(block, line + 1) if not each[1][0].startswith(b"%"))
    if is_dense:
        pairs, values = _dense_entries(source, lines, line, sizes[0], banner[-1])
    else:
        pairs, values = _sparse_entries(source, block, lines, line, sizes[0], sizes[2])
    check_declared(source.file, sizes[0], pairs.size)
    graph = Graph.from_pairs(range(1, sizes[0] + 1), pairs, "Matrix Market", source.file)
    graph = graph.with_values(pairs, entry_column(values), "matrix")
    return replace(graph, repeats=None)  # a matrix has one entry in each place


def _size_line(source: Source, count: int) -> tuple[int, list[int]]:
    line, commented = 1, None
    for line, fields in source.numbered_fields():
        numbers = b" ".join(fields).lstrip(b"%").split()
        fits = len(numbers) == count and all(map(is_count, numbers))
        if fields[0].startswith((b"%", b"#")):
            commented = (line, list(map(int, numbers))) if fits else commented
        elif fits and (numbers[0] == numbers[1] or commented is None):
            return line, list(map(int, numbers))
        elif commented is not None:
            return commented
        else:
            raise source.unexpected(line, "the sizes 'ROWS COLUMNS ENTRIES'", fields)
    raise source.error(line, "the file ends before the sizes 'ROWS COLUMNS ENTRIES'")


def _sparse_entries(
    source: Source, block: bytes, lines: Lines, size_line: int, size: int, entries: int
) -> Entries:
    pairs = leading_pairs(block) if row_width(block) == 2 else None
    if pairs is not None and len(pairs) == entries and 0 < pairs.min() <= pairs.max() <= size:
        return pairs - 1, np.ones(0)
    ends, values, zeros, line = [], array("d"), 0, size_line
    for line, fields in lines:
        if len(fields) < 2 or not all(is_count(end) and 0 < int(end) <= size for end in fields[:2]):
            raise source.unexpected(line, f"a row and a column from 1 to {size}", fields)
        if not (value := _entry(source, line, fields[2:]) if len(fields) > 2 else 1):
            zeros += 1
        else:
            values.append(value)
            ends += [int(fields[0]) - 1, int(fields[1]) - 1]
    _check_count(source, line, len(ends) // 2 + zeros, entries)
    if zeros:
        source.warn(f"entries with the value 0 are no edges; there are {zeros:,}")
    return np.array(ends, dtype=np.int32), np.array(values)


def _dense_entries(
    source: Source, lines: Lines, size_line: int, size: int, symmetry: bytes
) -> Entries:
    """Values come column by column, and only those from the diagonal down if they are mirrored."""
    entries, line = array("d"), size_line
    for line, fields in lines:
        entries.append(_entry(source, line, fields))
    filled = np.array(entries) != 0
    values = np.array(entries)[filled]
    if symmetry not in (b"symmetric", b"hermitian", b"skew-symmetric"):
        _check_count(source, line, len(filled), size * size)
        return np.argwhere(np.reshape(filled, (size, size))), values
    skew = symmetry == b"skew-symmetric"
    _check_count(source, line, len(filled), size * (size + 1) // 2 - skew * size)
    return np.stack(np.triu_indices(size, skew), axis=1)[filled], values


def _entry(source: Source, line: int, fields: list[bytes]) -> float:
    """The first part that is not 0, of a number that may be complex."""
    for field in fields:
        if value := _value(source, line, field):
            return value
    return 0


def _value(source: Source, line: int, field: bytes) -> float:
    if not is_number(text := field.decode("latin-1")):
        raise source.unexpected(line, "a number", [field])
    return float(text.replace(",", "."))


def _check_count(source: Source, line: int, found: int, announced: int) -> None:
    if found != announced:
        raise source.error(
            line,
            f"the file has {found:,} entries, but its sizes announce {announced:,}; get a whole "
            "copy, or correct them",
        )
