"""What an edge weighs and a vertex loads, when a palette is to be used well."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from qtorch.errors import InputError, counted, unknown
from qtorch.graphs import notices
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_collection
from qtorch.graphs.named_groups import NamedGroups
from qtorch.graphs.own_weights import chosen_column, column_weights, source_of
from qtorch.graphs.readers.assignments.loads import read_loads
from qtorch.graphs.weights import HEAVIEST, as_weights, in_vertex_order

ONE_EACH = "1 each"
_OPTIONS = {
    ONE_EACH: "none",
    "the number after each edge": "3",
    **dict.fromkeys(["the matrix's entries", "the vertex weights"], "weight"),
    **dict.fromkeys(["students", "shared students"], "students"),
    **dict.fromkeys(["groups", "shared groups"], "groups"),
}


@dataclass(frozen=True, eq=False)
class Measure:
    """`values` are float64, finite and not negative. `source` tells the user their origin."""

    values: np.ndarray
    source: str


def edge_weights(graph: Graph, given: Any = None) -> Measure:
    """In the order of `graph.adjacency.edges`: shared students, the input's own weights, or 1.

    `given` may name a column or an attribute, be "none", or map pairs of labels to weights.
    """
    given = str(given) if type(given) is int else given  # a column's place
    if hasattr(given, "items"):
        measure = Measure(_by_pair(graph, given), "the given weights")
    elif given is not None and not isinstance(given, str):
        raise InputError(
            f"edge_weights must be a column's name, 'none' or a dict of pairs, not {given!r:.60}"
        )
    elif graph.groups is not None and given in (None, _noun(graph.groups)):
        shared = _shared(graph, graph.groups)
        measure = _filled(Measure(shared, f"shared {_noun(graph.groups)}"), shared > 0)
    elif given != "none" and (name := chosen_column(graph, given)) and (own := graph.edge_values):
        weights, is_listed = column_weights(graph, own, name)
        measure = _filled(Measure(weights, source_of(own, name)), is_listed)
    else:
        measure = Measure(np.ones(graph.num_edges), ONE_EACH)
    for edge in _faults(measure.values):
        first, second = (graph.labels[end] for end in graph.adjacency.edges[edge])
        raise _refusal(
            f"the weight of the edge {first!r}, {second!r}", measure, edge, "edge_weights"
        )
    return measure


def vertex_loads(graph: Graph, given: Any = None) -> Measure:
    """For each vertex: its students, its weight, or 1.

    `given` may name an attribute or a file of vertex,load rows, be "none", a dict or an array.
    """
    measure = _loads(graph, given)
    for vertex in _faults(measure.values):
        raise _refusal(f"the load of {graph.labels[vertex]!r}", measure, vertex, "loads")
    return measure


def option_for(source: str) -> str | None:
    """The `edge_weights` or `loads` that has this source, if a word can ask for it."""
    if named := re.fullmatch(r"(?:the )?(?:column|attribute) (.+)", source, re.S):
        return named[1]
    return _OPTIONS.get(source)


def names_a_file(graph: Graph, loads: str) -> bool:
    """A word of the graph's own wins over a file of the same name."""
    own = ["none", *graph.attributes, *["weight"] * (graph.weights is not None)]
    return loads not in own and not (graph.groups is not None and loads == _noun(graph.groups))


def _loads(graph: Graph, given: Any) -> Measure:
    if isinstance(given, os.PathLike) or (isinstance(given, str) and names_a_file(graph, given)):
        return _from_file(graph, given)
    if not (given is None or isinstance(given, str)):
        return Measure(in_vertex_order(graph, given, "loads"), "the given loads")
    if graph.groups is not None and given in (None, _noun(graph.groups)):
        counts = np.bincount(graph.groups.members, minlength=graph.num_vertices)
        return Measure(counts.astype(float), _noun(graph.groups))
    if given in (None, "weight") and graph.weights is not None:
        return Measure(graph.weights, "the vertex weights")
    if given is not None and given in graph.attributes:
        return Measure(graph.attributes[given], f"the attribute {given}")
    return Measure(np.ones(graph.num_vertices), ONE_EACH)


def _from_file(graph: Graph, given: str | os.PathLike[str]) -> Measure:
    text = os.fspath(given)
    path = Path(os.path.expanduser(text))  # noqa: PTH111
    if not os.path.exists(path):  # noqa: PTH110
        choices = ["none", *graph.attributes]
        mend = (
            f"give a file of vertex,load rows, or {' or '.join(f'loads={c}' for c in choices[:6])}"
        )
        raise unknown("file or attribute for loads", text, choices, mend)
    return Measure(read_loads(path, graph), f"the file {path.name}")


def _noun(groups: NamedGroups) -> str:
    return "students" if groups.are_students else "groups"


def _filled(measure: Measure, is_listed: np.ndarray) -> Measure:
    """The input has no number for a pair at distance 2, and 0 would let it conflict for free."""
    if added := int(np.count_nonzero(~is_listed)):
        pairs = counted(added, "pair")
        notices.warn(f"the input has no weight for {pairs} at distance 2; each weighs 1")
    return Measure(np.where(is_listed, measure.values, 1.0), measure.source)


def _shared(graph: Graph, groups: NamedGroups) -> np.ndarray:
    counts = np.zeros(graph.num_edges)
    for _, pairs in groups.pairs():
        edges = graph.adjacency.edge_numbers(pairs)
        counts += np.bincount(edges[edges >= 0], minlength=graph.num_edges)
    return counts


def _by_pair(graph: Graph, given: Any) -> np.ndarray:
    """An edge that is left out weighs 1."""
    keys, values = [], []
    for key, value in given.items():
        if not (is_collection(key) and len(pair := tuple(key)) == 2):
            raise InputError(f"edge_weights needs pairs of vertices as its keys, not {key!r:.60}")
        keys.append(pair)
        values.append(value)
    ends = [graph.vertex_of(label, "edge_weights") for pair in keys for label in pair]
    edges = graph.adjacency.edge_numbers(np.array(ends, dtype=np.int64))
    numbers, weights = as_weights(values), np.ones(graph.num_edges)
    for at in np.flatnonzero((edges < 0) & (numbers != 0))[:1].tolist():
        raise InputError(f"edge_weights: the graph has no edge {keys[at]!r}; leave it out")
    kept = np.flatnonzero(edges >= 0)
    weights[edges[kept]] = numbers[kept]
    differs = ~np.isclose(weights[edges[kept]], numbers[kept], 1e-9, 0, equal_nan=True)
    for at in kept[differs][:1].tolist():
        raise InputError(f"edge_weights: {keys[at]!r} and its reverse differ; give one of them")
    if missing := graph.num_edges - len(np.unique(edges[kept])):
        notices.warn(f"edge_weights leaves out {counted(missing, 'edge')}; each weighs 1")
    return weights


def _faults(values: np.ndarray) -> list[int]:
    first: list[int] = np.flatnonzero(~((values >= 0) & (values <= HEAVIEST)))[:1].tolist()
    return first


def _refusal(what: str, measure: Measure, at: int, option: str) -> InputError:
    found = "no number" if np.isnan(value := measure.values[at]) else f"{value:g}"
    mend = f"give it one from 0 to 1e100, or set {option}=none"
    return InputError(f"{what} is {found} ({measure.source}); {mend}")
