"""Which of the numbers beside an input's edges are weights, and what each edge then weighs."""

import re

import numpy as np

from qtorch.errors import InputError, counted, unknown
from qtorch.graphs import notices
from qtorch.graphs.edge_values import ABSENT, EdgeValues
from qtorch.graphs.graph import Graph

_WEIGHT = re.compile(r"(edge)?weights?|w|wt|gewicht|poids|peso")
_BOOKKEEPING = re.compile(r"id|edgeid|key|index|idx|row|unnamed|no|nr")
_SOMETHING_ELSE = re.compile(
    rf"({_BOOKKEEPING.pattern}|time|timestamp|ts|date|datetime|year|month|week|day|hour|minute"
    r"|second|duration|term|semester|round|distance|dist|length|len|minlen|km|m|mile|meter|metre"
    r"|separation|gap|capacity|speed|lat|latitude|lon|lng|longitude|x|y|z|type|kind|label|name|code"
    r"|sign|layer|port|vlan|colou?r|channel|slot|room|age|width|penwidth|fontsize|arrowsize"
    r"|thickness|db|dbm|rssi)s?"
)
_TIMESTAMP = 10**8


def chosen_column(graph: Graph, given: str | None) -> str | None:
    """The column that `given` names, or else the one that plainly has weights, if any does."""
    values = graph.edge_values
    names = list(values.columns) if values else []
    if given is not None:
        alike = [name for name in names if name.casefold() == given.casefold()]
        if given in names or len(alike) == 1:
            return given if given in names else alike[0]
        own = ["students"] * (graph.groups is not None and graph.groups.are_students)
        mend = "" if names or own else "no edge has a number beside it"
        raise unknown("column for edge_weights", given, [*own, *names, "none"], mend)
    if values is None:
        return None
    called = [name for name in names if _WEIGHT.fullmatch("".join(_words(name)))]
    likely = called or [name for name in names if _may_be_weights(graph, values, name)]
    if len(likely) > 1 and not all(map(str.isdecimal, likely)):
        ways = " or ".join(f"edge_weights={name}" for name in likely[:4])
        raise InputError(
            f"{graph.name} has several numbers for an edge; say which weighs it: {ways}"
        )
    others = [name for name in names if not all(map(_BOOKKEEPING.fullmatch, _words(name)))]
    for name in likely[1:2] if likely else others[:1]:
        instead = f"the weights are {source_of(values, likely[0])}" if likely else "each weighs 1"
        notices.warn(
            f"{graph.name}: edges are not weighed by {source_of(values, name)}, and {instead}; "
            f"edge_weights={name} would use it"
        )
    return likely[0] if likely else None


def source_of(values: EdgeValues, name: str) -> str:
    if values.kind == "matrix":
        return "the matrix's entries"
    if name.isdecimal():
        return "the number after each edge" if name == "3" else f"column {name}"
    return f"the {values.kind} {name}"


def column_weights(graph: Graph, values: EdgeValues, name: str) -> tuple[np.ndarray, np.ndarray]:
    """float64 [edges], and whether the input lists each edge.

    Parallel edges add up. A pair and its reverse do if any such differ.
    """
    edges = graph.adjacency.edge_numbers(values.pairs)
    kept, source = edges >= 0, source_of(values, name)
    edges, pairs, numbers = (
        edges[kept],
        values.pairs[kept],
        values.columns[name][kept].astype(float),
    )

    def edge_at(place: int) -> str:
        return ", ".join(repr(graph.labels[end]) for end in graph.adjacency.edges[place])

    if (absent := numbers == ABSENT).any():
        numbers[absent] = 1
        lacking, first = counted(int(absent.sum()), "edge"), edge_at(edges[absent][0])
        notices.warn(
            f"{graph.name}: {source} is missing for {lacking}, first {first}; each weighs 1"
        )
    sides = 2 * edges + (pairs[:, 0] > pairs[:, 1])
    forth, back = np.bincount(sides, numbers, 2 * graph.num_edges).reshape(-1, 2).T
    listings = np.bincount(sides, minlength=2 * graph.num_edges).reshape(-1, 2)
    has_both = listings.all(axis=1)
    weights: np.ndarray = forth + back
    if (faulty := ~(np.isfinite(numbers) & (numbers >= 0))).any():  # no sum may hide it
        weights[edges[faulty]] = numbers[faulty]
    elif (differs := has_both & ~np.isclose(forth, back, 1e-9, 0)).any():
        notices.warn(
            f"{graph.name}: the edge {edge_at(int(differs.argmax()))} has another weight than its "
            "reverse, so the two directions of every edge are added"
        )
    else:
        weights[has_both] = forth[has_both]
    return weights, listings.sum(axis=1) > 0


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).casefold()) or [
        name
    ]


def _may_be_weights(graph: Graph, values: EdgeValues, name: str) -> bool:
    """Without a name, only the numbers can show that they are times, or a multigraph's keys."""
    if not name.isdecimal():
        return not any(map(_SOMETHING_ELSE.fullmatch, _words(name)))
    numbers = values.columns[name]
    if not (numbers == np.floor(numbers)).all():
        return True
    edges = graph.adjacency.edge_numbers(values.pairs[numbers == 0])
    return bool(numbers.min() < _TIMESTAMP and len(np.unique(edges[edges >= 0])) < graph.num_edges)
