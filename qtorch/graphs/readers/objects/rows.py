"""Lists of rows: edges, a matrix, groups, each vertex's neighbors, or the records of a frame."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_collection, plain
from qtorch.graphs.readers.fits import refusal_of
from qtorch.graphs.readers.objects.frames import is_header, record_table, tuple_table, value_table
from qtorch.graphs.readers.objects.node_link import elements_apart, node_link_graph
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.shapes import table_graph
from qtorch.graphs.readers.squares import Square

# Fewer lists than these may mirror one another by chance.
_ENOUGH_LISTS = 4
_NUMBERS = (int, float, np.number, np.bool_)


def rows_graph(given: list[Any], origin: Origin, shape: str | None) -> Graph:
    if given and all(isinstance(row, Mapping) for row in given):
        if all(isinstance(row.get("data"), dict) for row in given):  # Cytoscape's elements
            return node_link_graph(elements_apart(given), origin)
        return table_graph(record_table(origin, given), shape)
    if given and hasattr(given[0], "_fields"):
        return table_graph(tuple_table(origin, given), shape)
    rows = [row if type(row) in (tuple, list) else _as_row(row) for row in given]
    if shape == "adjacency_list" and all(type(item) is int for row in rows for item in row):
        return Graph.from_neighbors(rows)
    if shape or origin.options.for_tables or (rows and is_header(rows[0])):
        return table_graph(value_table(origin, rows), shape) if rows else Graph.from_edges([])
    widths = set(map(len, rows))
    if widths == {len(rows)} and (graph := _as_matrix(rows, origin)) is not None:
        return graph
    if (weighted := _weighted_neighbors(rows)) is not None:
        details = ((u, v, weight) for u, row in enumerate(rows) for v, weight in row)
        return Graph.from_neighbors(weighted).with_details(details)
    if widths <= {2}:
        return pairs_graph(rows, origin)
    if widths <= {2, 3} and all(_is_attribute(item) for row in rows for item in row[2:]):
        return Graph.from_edges(rows)
    if _are_neighbors(rows) == 0 and len(widths) > 1 and len(rows) >= _ENOUGH_LISTS:
        return Graph.from_neighbors(rows)
    refuse_neighbors(rows, origin)
    if all(isinstance(row, Set) for row in given):
        return Graph.from_groups(rows)
    if _may_be_edge_index(rows):
        raise refusal_of(origin, "edge_index", "edge_list", "groups", cause="it has two long rows")
    if min(widths) < 2:
        cause = "some rows have fewer than two items"
        raise refusal_of(origin, "groups", "adjacency_list", cause=cause)
    return table_graph(value_table(origin, rows, sign="pairs"))


def pairs_graph(pairs: Sequence[Sequence[Any]], origin: Origin) -> Graph:
    """The neighbors in a ring come in pairs too. A triangle is the same either way."""
    if len(pairs) > 3:
        refuse_neighbors(pairs, origin)
    if pairs and all(_is_pair(edge) and isinstance(weight, _NUMBERS) for edge, weight in pairs):
        return Graph.from_edges((*edge, count) for edge, count in pairs)  # the items of a Counter
    return Graph.from_edges(pairs)


def square_graph(array: np.ndarray, origin: Origin) -> Graph:
    """Three edges with weights are a square too."""
    if len(array) == 3 and array.dtype.kind in "iuf" and not Square(array).is_adjacency:
        first, second = ends = array[:, :2].T
        if ((ends >= 0) & (ends == np.floor(ends))).all() and (first != second).all():
            if has_fractional_weights(array):
                return Graph.from_edges((int(u), int(v), w) for u, v, w in array.tolist())
            raise refusal_of(origin, "matrix", "edge_list", cause="it is 3 x 3")
    return Graph.from_matrix(array)


def has_fractional_weights(array: np.ndarray) -> bool:
    """Fractions in the third column alone are weights."""
    is_whole = (array == np.floor(array)).all(axis=0) if array.dtype.kind == "f" else [True]
    return list(is_whole) == [True, True, False]


def refuse_neighbors(rows: Sequence[Sequence[Any]], origin: Origin) -> None:
    if _are_neighbors(rows) is not None:
        edges = ["edge_list"] * (min(map(len, rows)) > 1)
        cause = "each row lists the rows that list it"
        raise refusal_of(origin, "adjacency_list", *edges, "groups", cause=cause)


def _is_pair(item: object) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2


def _weighted_neighbors(rows: list[Sequence[Any]]) -> list[list[Any]] | None:
    """Row i may have a (neighbor, weight) for each edge of vertex i."""
    if not all(isinstance(row, list) and all(map(_is_pair, row)) for row in rows):
        return None
    lists = [[neighbor for neighbor, _ in row] for row in rows]
    return lists if _are_neighbors(lists) == 0 else None


def _as_row(row: Any) -> Sequence[Any]:
    if not is_collection(row) or isinstance(row, Mapping):
        raise InputError(f"an edge must be a pair of labels, not {row!r:.60}")
    return row.tolist() if hasattr(row, "tolist") else list(row)


def _is_attribute(item: object) -> bool:
    return item is None or isinstance(item, Mapping | float)


def _as_matrix(rows: list[Sequence[Any]], origin: Origin) -> Graph | None:
    """Two rows of two are two edges, and tuples are edges unless they are plainly a matrix."""
    if not all(isinstance(plain(item), _NUMBERS) for row in rows for item in row):
        return None
    array = np.array(rows)
    if array.dtype.kind not in "biuf":
        return None
    if len(rows) == 2:
        return Graph.from_matrix(array) if array.dtype.kind == "b" or not array.any() else None
    has_repeats = any(len(set(row)) < len(row) for row in array.tolist())
    if Square(array).is_adjacency or Square(array).is_binary:
        return square_graph(array, origin)
    if isinstance(rows[0], list) and (len(rows) < 4 or has_repeats):
        return square_graph(array, origin)
    return None


def _may_be_edge_index(rows: list[Sequence[Any]]) -> bool:
    """A third number that is far from the others is a weight."""
    if len(rows) != 2 or not 0 < len(rows[0]) == len(rows[1]):
        return False
    if not all(isinstance(item, int | np.integer) for row in rows for item in row):
        return False
    ends, last = [end for row in rows for end in row[:2]], [row[-1] for row in rows]
    return isinstance(rows[0], list) or len(rows[0]) > 3 or min(last) <= max(ends) + 1


def _are_neighbors(rows: Sequence[Sequence[Any]]) -> int | None:
    """The first vertex's number, if row i lists the neighbors of vertex i and all are mirrored."""

    def is_mirrored(vertex: int, other: object, first: int) -> bool:
        if not isinstance(other, int | np.integer) or not first <= other < first + len(rows):
            return False
        return other != vertex and vertex in rows[other - first]

    for first in (0, 1) if any(map(len, rows)) else ():
        numbered = enumerate(rows, first)
        if all(is_mirrored(vertex, other, first) for vertex, row in numbered for other in row):
            return first
    return None
