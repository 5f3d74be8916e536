"""The one place that decides what graph a Python object holds.

A type that says what it is, is taken at its word. Frames, and rows whose form is open, become a
table and are decided as files are. Nothing falls through to a default.
"""

import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_collection
from qtorch.graphs.matrices import dense, is_instance, is_sparse
from qtorch.graphs.readers.objects.arrays import array_graph, sparse_graph
from qtorch.graphs.readers.objects.frames import frame_table, is_frame
from qtorch.graphs.readers.objects.libraries import library_graph
from qtorch.graphs.readers.objects.mappings import mapping_graph
from qtorch.graphs.readers.objects.rows import rows_graph
from qtorch.graphs.readers.objects.wrappers import unwrapped
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.shapes import table_graph


def object_graph(given: Any, origin: Origin, shape: str | None = None) -> Graph:
    """`shape` is a key of `SHAPES`, if the user has named one."""
    if isinstance(given, Graph):
        return given
    if (graph := library_graph(given)) is not None:
        for option in origin.options.given:
            raise InputError(f"{option}= does not apply to a {type(given).__name__}; leave it out")
        return graph
    if is_frame(given):
        origin = Origin("the data frame", origin.options)
        return table_graph(frame_table(given, origin), shape)
    if is_sparse(given):
        return sparse_graph(given, origin, shape)
    if isinstance(given, np.ndarray) or is_instance(given, "torch", "Tensor"):
        return array_graph(dense(given), origin, shape)
    if is_instance(given, "pandas", "Series"):
        # Under a plain index, the values are rows. Any other index names them.
        is_plain = is_instance(given.index, "pandas", "RangeIndex") and given.index.name is None
        given = list(given) if is_plain else given.reset_index(allow_duplicates=True)
        return object_graph(given, origin, shape)
    if isinstance(given, Mapping):
        if (inner := unwrapped(given)) is not None:
            return object_graph(inner, origin, shape)
        return mapping_graph(given, origin, shape)
    if is_collection(given):
        rows = list(given)
        if _are_series_of_a_frame(rows):
            frame = sys.modules["pandas"].DataFrame([row for _, row in rows])
            return object_graph(frame, origin, shape)
        if (pairs := _items(rows)) is not None:
            return mapping_graph(pairs, origin.rearranged(), shape)
        return rows_graph(rows, origin, shape)
    raise InputError(
        f"cannot make a graph of {type(given).__name__}; give a networkx graph, a data frame, a "
        "matrix, an edge list, a path or a name"
    )


def _are_series_of_a_frame(rows: list[Any]) -> bool:
    """What `iterrows` gives."""
    return bool(rows) and all(
        type(row) is tuple
        and len(row) == 2
        and is_instance(row[1], "pandas", "Series")
        and row[1].index.equals(rows[0][1].index)
        for row in rows
    )


def _items(rows: list[Any]) -> dict[Any, Any] | None:
    """What `dict.items()` gives. A list cannot be a vertex, so these pairs are no edges."""
    if not rows or not all(
        type(row) in (tuple, list)
        and len(row) == 2
        and isinstance(row[0], Hashable)
        and is_collection(row[1])
        and not isinstance(row[1], Hashable)
        for row in rows
    ):
        return None
    if any(is_frame(value) for _, value in rows):
        raise InputError("these are groups of a data frame; give the frame itself")
    items = {key: list(v) if is_instance(v, "pandas", "Series") else v for key, v in rows}
    if len(items) < len(rows):
        raise InputError("two of the lists belong to one name; join them")
    return items
