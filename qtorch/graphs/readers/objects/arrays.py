"""Arrays and tensors: a square is a matrix, and two or three columns are edges."""

from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.matrices import nonzero_places
from qtorch.graphs.readers.fits import refusal_of
from qtorch.graphs.readers.objects.frames import value_table
from qtorch.graphs.readers.objects.rows import (
    has_fractional_weights,
    pairs_graph,
    refuse_neighbors,
    rows_graph,
    square_graph,
)
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.shapes import table_graph


def array_graph(array: np.ndarray, origin: Origin, shape: str | None) -> Graph:
    if array.dtype.names:
        return table_graph(value_table(origin, array.tolist(), array.dtype.names), shape)
    is_numeric = array.dtype.kind in "biufc"
    if is_numeric and shape == "matrix":
        return Graph.from_matrix(array)
    if array.ndim != 2 and (is_numeric or array.ndim != 1):
        raise InputError(f"cannot make a graph of an array of shape {list(array.shape)}")
    if not is_numeric or shape or origin.options.for_tables:
        return rows_graph(array.tolist(), origin, shape)
    rows, width = array.shape
    if rows == width == 2 and array.dtype.kind in "iu" and array.max() > 1 and array.trace():
        raise refusal_of(origin, "matrix", "edge_list", "edge_index", cause="a 2 x 2 array")
    if rows == width:
        return square_graph(array, origin)
    if rows == 2 and not has_fractional_weights(array):
        raise refusal_of(origin, "edge_index", "edge_list", cause=f"it is 2 x {width}")
    if width in (2, 3):
        return _edges(array, origin)
    return rows_graph(array.tolist(), origin, None)


def sparse_graph(matrix: Any, origin: Origin, shape: str | None) -> Graph:
    if shape in ("enrolment", "enrolment_matrix"):
        (_, exams), places = nonzero_places(matrix)
        places = places[places[:, 0].argsort(kind="stable")]
        groups = np.split(places[:, 1], np.flatnonzero(np.diff(places[:, 0])) + 1)
        taken = dict(
            zip(np.unique(places[:, 0]).tolist(), map(np.ndarray.tolist, groups), strict=False)
        )
        return Graph.from_groups(taken, range(exams), are_students=True)
    if shape not in (None, "matrix"):
        raise origin.error(None, f"a sparse matrix is a matrix or an enrolment, and no {shape}")
    return Graph.from_matrix(matrix)


def _edges(array: np.ndarray, origin: Origin) -> Graph:
    """A third column has the weights. NaN, which makes the ends floats too, is no end."""
    ends = array[:, :2]
    known = ends[ends == ends]
    if array.dtype.kind == "c" or not (np.isfinite(known) & (known == np.floor(known))).all():
        cause = "its first two columns are not whole numbers"
        raise refusal_of(origin, "edge_list", cause=cause)
    is_binary = array.size and np.isin(array, (0, 1)).all()
    if is_binary and (array.dtype.kind == "b" or (ends[:, 0] == ends[:, 1]).any()):
        raise refusal_of(origin, "enrolment", "edge_list", cause="it holds only 0 and 1")
    if array.shape[1] == 3 and array.dtype.kind in "iu":
        refuse_neighbors(array.tolist(), origin)
    pairs = ends.tolist()
    if array.dtype.kind == "f":
        pairs = [[int(end) if end == end else None for end in pair] for pair in pairs]
    if array.shape[1] == 2:
        return pairs_graph(pairs, origin)
    return Graph.from_edges((*pair, w) for pair, w in zip(pairs, array[:, 2].tolist(), strict=True))
