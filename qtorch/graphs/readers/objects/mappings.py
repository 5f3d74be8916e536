"""Dicts: of neighbors, of groups, of edges, of a frame's columns or rows, or of nodes and links."""

from collections.abc import Mapping
from itertools import chain
from numbers import Number
from typing import Any

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_collection
from qtorch.graphs.matrices import is_instance
from qtorch.graphs.readers.fits import refusal_of
from qtorch.graphs.readers.objects.frame_dicts import FrameDict, Lists, split_table
from qtorch.graphs.readers.objects.node_link import is_node_link, node_link_graph
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.shapes import table_graph
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import difference
from qtorch.graphs.readers.tables.values import row_of


def mapping_graph(given: Mapping[Any, Any], origin: Origin, shape: str | None) -> Graph:
    if shape is None and is_node_link(given):
        return node_link_graph(given, origin)
    has_pairs = given and all(isinstance(key, tuple) and len(key) in (2, 3) for key in given)
    if has_pairs and (shape == "edge_list" or (shape is None and _are_edges(given, origin))):
        return Graph.from_edges(
            (*key[:2], *([v] if v is not None else key[2:])) for key, v in given.items()
        )
    if (table := split_table(given, origin)) is not None:
        return table_graph(table, shape)

    lists: Lists = {key: _as_collection(key, value) for key, value in given.items()}
    frame = FrameDict(lists, has_series=any(map(_is_series, given.values())))
    if shape == "adjacency_list" and not frame.is_headed:
        return _from_neighbors(lists)
    if shape in ("groups", "enrolment") and not (frame.is_shown or _has_zeros(lists)):
        return Graph.from_groups(lists, are_students=shape == "enrolment")
    if frame.is_shown or shape or origin.options.for_tables:
        return table_graph(frame.table(origin, shape), shape)
    _refuse_rivals(_without_weights(lists), frame, origin)
    return _from_neighbors(lists)


def _from_neighbors(lists: Lists) -> Graph:
    graph = Graph.from_neighbors(bare := _without_weights(lists))
    if bare is lists:
        return graph
    return graph.with_details(
        (vertex, other, item[item[0] is other])
        for vertex in lists
        for other, item in zip(bare[vertex], lists[vertex], strict=True)
    )


def _as_collection(key: object, value: Any) -> Any:
    if is_instance(value, "pandas", "Series"):
        return value.to_dict() if value.index.is_unique else value.tolist()
    if value is None or isinstance(value, Mapping | set | frozenset):
        return value or []
    if not is_collection(value):
        raise InputError(
            f"a dict must give each vertex a list of neighbors, and {key!r} has {value!r:.40}; for "
            "one edge to an entry, use Graph.from_edges(d.items())"
        )
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _is_series(value: object) -> bool:
    return is_instance(value, "pandas", "Series") or is_instance(value, "polars", "Series")


def _are_edges(given: Mapping[Any, Any], origin: Origin) -> bool:
    """Tuples are edges if they have weights or attributes, and vertices if they have neighbors."""
    values = list(given.values())
    if not any(map(is_collection, values)):
        return True
    if not all(isinstance(value, Mapping) for value in values):
        return False
    if not any(values):
        cause = "its keys are tuples, with nothing under them"
        raise refusal_of(origin, "edge_list", "adjacency_list", cause=cause)
    return all(isinstance(name, str) for value in values for name in value)


def _without_weights(lists: Lists) -> Lists:
    """Each neighbor may come with a weight, as in ('b', 2.5), unless the vertices are tuples."""
    items = list(chain.from_iterable(lists.values()))
    if not items or not all(isinstance(item, tuple | list) and len(item) == 2 for item in items):
        return lists
    has_tuples = any(isinstance(key, tuple) for key in lists)
    if has_tuples and (type(items[0][0]) is not tuple or any(_is_key(i, lists) for i in items)):
        return lists
    places = [
        place
        for place in (0, 1)
        if all(isinstance(item[1 - place], Number | Mapping | None) for item in items)
    ]
    # Programs that keep a heap put the weight first.
    place = max(
        places, key=lambda at: all(_is_key(item[at], lists) for item in items), default=None
    )
    return lists if place is None else {v: [item[place] for item in lists[v]] for v in lists}


def _is_key(item: object, lists: Lists) -> bool:
    try:
        return item in lists
    except TypeError:
        return False


def _has_zeros(lists: Lists) -> bool:
    """A 0 or a NaN under a neighbor may be its weight, or say that it is none."""
    values = (value for v in lists.values() if isinstance(v, Mapping) for value in v.values())
    return any(isinstance(value, Number) and (not value or value != value) for value in values)


def _refuse_rivals(lists: Lists, frame: FrameDict, origin: Origin) -> None:
    named = list(chain.from_iterable(lists.values()))
    is_apart = bool(named) and not any(_is_key(name, lists) for name in named)
    if frame.may_be_columns(is_apart):
        cause = "its values have one length, as the columns of a table do"
        raise refusal_of(origin, "adjacency_list", "columns", *["groups"] * is_apart, cause=cause)
    if _has_zeros(lists):
        other = "enrolment" if is_apart else "matrix"
        raise refusal_of(origin, "adjacency_list", other, cause="some of its entries are 0")
    if is_apart and _are_of_another_kind(lists, named):
        raise refusal_of(origin, "adjacency_list", "groups", cause="no key is among its values")


def _are_of_another_kind(lists: Lists, named: list[Any]) -> bool:
    """Neighbors are things of the keys' own kind, and a student's exams are not."""
    keys, names = row_of(lists), row_of(named)
    are_tuples = all(isinstance(name, tuple) for name in named)
    if are_tuples and not any(isinstance(key, tuple) for key in lists):
        return True
    if max(map(len, lists.values())) < 2:
        return False
    if difference(set(keys), set(names)):
        return len(lists) > 1 or words.are_students(keys)
    # Numbers are all of one kind. Lists that overlap and differ in length look like choices.
    are_numbers = all(isinstance(name, Number) for name in (*lists, *named))
    return are_numbers and len(set(names)) < len(names) and len({*map(len, lists.values())}) > 1
