"""Vertex weights, from the forms that users give them in."""

import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np

from qtorch.errors import InputError, unknown
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import plain
from qtorch.graphs.matrices import is_instance

HEAVIEST = 1e100


def as_weights(values: Iterable[object]) -> np.ndarray:
    """float64 [vertices]. What is no number becomes NaN, to be refused if weights are asked for."""
    if _is_vector(values):
        return np.where(np.isinf(values), np.nan, values.astype(float))
    return np.array([_number(plain(each)) for each in values], dtype=float)


def _is_vector(values: object) -> TypeGuard[np.ndarray]:
    """A subclass, such as a masked array, may hold more than its numbers."""
    return type(values) is np.ndarray and values.ndim == 1 and np.can_cast(values.dtype, float)


def with_attributes(graph: Graph, of_vertices: Iterable[Mapping[Any, object]]) -> Graph:
    """Keeps each attribute that is a number somewhere. That called `weight` gives the weights."""
    columns: dict[str, np.ndarray] = {}
    for vertex, attributes in enumerate(of_vertices):
        for name, value in attributes.items():
            if isinstance(name, str) and not math.isnan(number := _number(plain(value))):
                if name not in columns:
                    columns[name] = np.full(graph.num_vertices, np.nan)
                columns[name][vertex] = number
    return replace(graph, attributes=columns, weights=columns.get("weight"))


def vertex_weights(graph: Graph, given: Any) -> np.ndarray:
    """float64 [vertices], all finite. `given` is None for the graph's own."""
    weights = graph.weights if given is None else _given_weights(graph, given)
    if weights is None:
        raise InputError(
            f"weighted=true, but {graph.name} has no vertex weights; give them as DIMACS "
            "'n VERTEX WEIGHT' lines, or as a node attribute called weight"
        )
    for vertex in np.flatnonzero(~np.isfinite(weights))[:1].tolist():
        found = "no number" if math.isnan(weights[vertex]) else f"{weights[vertex]:g}"
        raise InputError(
            f"the weight of vertex {graph.labels[vertex]!r} is {found}; give it a finite one"
        )
    if weights.max(initial=0) > HEAVIEST:
        raise InputError("weights above 1e100 cannot be added up safely; scale them down")
    return weights


def _number(value: Any) -> float:
    is_real = isinstance(value, Real) or (isinstance(value, Decimal) and value.is_finite())
    return float(value) if is_real and not abs(value) > sys.float_info.max else math.nan


def _given_weights(graph: Graph, given: Any) -> np.ndarray | None:
    if isinstance(given, str):
        if given in graph.attributes or (given == "weight" and graph.weights is not None):
            return graph.attributes.get(given, graph.weights)
        otherwise = "" if graph.attributes else "no vertex has an attribute that is a number"
        raise unknown("attribute for weights", given, graph.attributes, otherwise)
    return in_vertex_order(graph, given, "weights")


def in_vertex_order(graph: Graph, given: Any, what: str) -> np.ndarray:
    """float64 [vertices], from a dict or an array. Messages call its numbers `what`."""
    if is_instance(given, "networkx.classes.reportviews", "DiDegreeView", "NodeDataView"):
        given = dict(iter(given))
    if hasattr(given, "items"):
        by_vertex = {graph.vertex_of(label, what): each for label, each in given.items()}
        return as_weights(by_vertex.get(vertex) for vertex in range(graph.num_vertices))
    values = given.tolist() if hasattr(given, "tolist") and not _is_vector(given) else given
    if isinstance(values, bytes | set | frozenset) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be an array, a dict or an attribute's name, not {given!r}")
    if len(array := as_weights(values)) != graph.num_vertices:
        edgeless = "; Graph.from_edges(edges, vertices) adds vertices that have no edge"
        raise InputError(
            f"{len(array)} {what} for {graph.num_vertices} vertices; give one each"
            + edgeless * (not graph.ordered and len(array) > graph.num_vertices)
        )
    return array if graph.ordered else _by_vertex_number(graph, array, what)


def _by_vertex_number(graph: Graph, array: np.ndarray, what: str) -> np.ndarray:
    """The order in which edges happen to mention numbered vertices means nothing."""
    if not all(isinstance(label, Integral | float) for label in graph.labels):
        return array
    if set(graph.labels) == set(range(len(array))):
        return array[np.array(graph.labels, dtype=np.int64)]
    if set(graph.labels) == set(range(1, len(array) + 1)):
        by_number = array[np.array(graph.labels, dtype=np.int64) - 1]
        if not np.array_equal(by_number, array, equal_nan=True):
            raise InputError(
                f"the {what} may be those of the vertices 1 to {len(array)}, or follow the order "
                "in which the edges mention them; give a dict"
            )
    return array
