"""Dicts whose keys say what their values are, such as {"name": ..., "graph": ...}."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_collection
from qtorch.graphs.limits import check_declared
from qtorch.graphs.readers.objects.node_link import is_node_link

_CONTENTS = ("graph", "adjacency", "adj", "neighbors", "neighbours", "matrix", "data", "students")
_COUNTS = ("n", "num_nodes", "num_vertices", "n_nodes", "nodes", "vertices", "node_count")
_MOST_KEYS = 12


def unwrapped(given: Mapping[Any, Any]) -> object:
    """The graph inside, in a form of its own, or None if `given` is no such dict."""
    if len(given) > _MOST_KEYS or not all(isinstance(key, str) for key in given):
        return None
    count = next((given[key] for key in _COUNTS if isinstance(given.get(key), Integral)), None)
    parts = {key: value for key, value in given.items() if is_collection(value)}
    if count is not None:
        check_declared("the dict", count, 0)
    if "edge_index" in parts:
        return Graph.from_edge_index(parts["edge_index"], count)
    if count is not None and len(parts) == 1 and _are_pairs(edges := next(iter(parts.values()))):
        first = int(any(count in pair[:2] for pair in edges))
        return {"nodes": list(range(first, first + count)), "edges": edges}
    if is_node_link(given) or "columns" in given or "schema" in given:
        return None
    if len(parts) == 1:
        ((key, value),) = parts.items()
        is_deep = (
            isinstance(value, Mapping | list)
            and bool(value)
            and all(map(is_collection, _values(value)))
        )
        return value if key in _CONTENTS and is_deep else None
    return _names_and_more(*parts.values()) if len(parts) == 2 else None


def _values(value: Any) -> Any:
    return value.values() if isinstance(value, Mapping) else value


def _are_pairs(value: object) -> bool:
    return isinstance(value, list) and all(
        isinstance(e, list | tuple) and len(e) in (2, 3) for e in value
    )


def _names_and_more(one: Any, other: Any) -> object:
    """A list of names, with a list of pairs of them or with their matrix."""
    for names, rows in ((one, other), (other, one)):
        if not (isinstance(names, list) and isinstance(rows, list) and names and rows):
            continue
        if any(map(is_collection, names)) or not all(isinstance(row, list | tuple) for row in rows):
            continue
        known = set(names)
        is_flat = not any(is_collection(item) for row in rows for item in row[:2])
        if _are_pairs(rows) and is_flat and all(len(known & {*row[:2]}) == 2 for row in rows):
            return {"nodes": names, "edges": rows}
        if {len(rows), *map(len, rows)} == {len(names)}:
            return Graph.from_matrix(rows, names)
    return None
