"""The line of counts that some lists of numbered edges start with."""

import re
from typing import NamedTuple

import numpy as np

from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import renumbered
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.tables.layout import Layout

_COUNT = re.compile(r"[0-9]{1,18}")
# In a longer list, a first edge does not count the others by chance.
_FEW_EDGES = 10
_OF_EDGES_ALONE = (".csv", ".tsv", ".edges", ".edgelist")


class Declared(NamedTuple):
    """The counts take up `rows` of the body. A lone number `may_count_edges` instead."""

    vertices: int
    rows: int = 0
    may_count_edges: bool = False


def declared_vertices(layout: Layout) -> Declared | None:
    """From 'N', 'N' above 'EDGES', 'N N EDGES', or 'N EDGES' as a header or above weights."""
    rows, above = layout.rows, [",".join(row.cells) for row in layout.above]
    if not rows or layout.table.typed or not all(map(_COUNT.fullmatch, rows[-1].cells[:2])):
        return None
    if layout.header is not None:
        cells = layout.header.cells
        is_counts = len(cells) == 2 and _COUNT.fullmatch(cells[0]) and cells[1] == str(len(rows))
        return Declared(int(cells[0])) if is_counts else None
    if layout.table.header is False:
        return None
    if above and _COUNT.fullmatch(above[0]) and above[1:] in ([], [str(len(rows))]):
        return Declared(int(above[0]), may_count_edges=above == [str(len(rows))])
    first, count = rows[0].cells, str(len(rows) - 1)
    if first[1:] not in ([first[0], count], [count]) or not _COUNT.fullmatch(first[0]):
        return None
    is_apart = {len(row.cells) for row in rows[1:]} == {5 - len(first)}  # by its width
    return Declared(int(first[0]), 1) if is_apart else None


def with_numbered_vertices(
    origin: Origin, pairs: np.ndarray, format: str, is_bare: bool, declared: Declared | None = None
) -> Listing:
    """`pairs` is int64 [rows, 2], and `is_bare` if the file has nothing else.

    Then a first row 'VERTICES EDGES' looks like an edge, and shows only by being true.
    """
    warnings = []
    if is_bare and origin.options.header is None and _starts_with_counts(origin, pairs):
        warnings.append(
            f"taking the first line, '{pairs[0, 0]} {pairs[0, 1]}', for the numbers of vertices "
            "and edges; graph.header=false reads it as an edge"
        )
        declared, pairs = Declared(int(pairs[0, 0])), pairs[1:]
    if declared is not None and declared.may_count_edges:
        if _fits(pairs, declared.vertices) and len(np.unique(pairs)) < declared.vertices:
            raise origin.error(
                None,
                f"its first line, {declared.vertices}, may count the vertices or the edges; write "
                "both counts there, or set graph.header=false to read it as a vertex",
            )
        declared = None
    if declared is None:
        return Listing(*renumbered(pairs), format)
    check_size(origin.file, declared.vertices)
    check_declared(origin.file, declared.vertices, pairs.size)
    if not _fits(pairs, declared.vertices):
        raise origin.error(
            None,
            f"its edges go beyond the {declared.vertices} vertices announced; correct the first "
            "line, or set graph.header=false to read it as data",
        )
    first = int(pairs.min() > 0)
    return Listing(range(first, first + declared.vertices), pairs - first, format, None, warnings)


def _fits(pairs: np.ndarray, vertices: int) -> bool:
    low = pairs.min()
    return bool(low >= 0 and pairs.max() <= vertices - (low == 0))


def _starts_with_counts(origin: Origin, pairs: np.ndarray) -> bool:
    (vertices, edges), rest = pairs[0].tolist(), pairs[1:]
    if not edges or edges != len(rest) or not _fits(rest, vertices):
        return False
    # Below counts, the edges start at the first vertex, and the last may well have none.
    is_typical = vertices not in rest and rest[0, 0] <= 1 and origin.suffix not in _OF_EDGES_ALONE
    if edges < min(_FEW_EDGES, vertices) and not is_typical:
        is_repeat = any({vertices, edges} == set(pair) for pair in rest.tolist())
        if not (is_repeat and len(np.unique(rest)) == vertices):
            raise origin.error(
                None,
                f"its first line, '{vertices} {edges}', may count the vertices and edges "
                "(graph.header=true) or be an edge (graph.header=false); say which",
            )
    return True
