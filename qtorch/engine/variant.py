"""The form of a problem that a run is asked to solve: weights, the complement, constraints."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from qtorch.checks import check_choice, check_flag, check_integer
from qtorch.engine.allocating import allocation
from qtorch.errors import InputError, listed
from qtorch.graphs import Graph, notices
from qtorch.graphs.line_graph import edge_copies, edge_names, line_attributes, line_graph
from qtorch.graphs.square import squared
from qtorch.graphs.terms import Terms
from qtorch.graphs.weights import vertex_weights
from qtorch.problems import Clique, Coloring, Problem
from qtorch.problems.allocation import MINIMIZE
from qtorch.problems.constraints import Constraints
from qtorch.solvers import Solver, registry

# These leave the best possible value as it is, so the catalog's still holds.
_SAME_OPTIMUM = {"warm_start", "balance", "palette", "loads"}


@dataclass(frozen=True, kw_only=True)
class Variant:
    """Keywords of `solve`; docs/python.md and docs/constraints.md describe them."""

    complement: bool = False
    weighted: bool = False
    weights: object = None
    precolored: Mapping[Hashable, Hashable] | None = None
    allowed: Mapping[Hashable, Iterable[Hashable]] | None = None
    warm_start: object = None
    balance: bool = False
    edges: bool = False
    distance: int = 1
    minimize: str = "colors"
    palette: object = None
    capacity: object = None
    edge_weights: object = None
    loads: object = None

    def __post_init__(self) -> None:
        for name in ("complement", "weighted", "balance", "edges"):
            check_flag(name, getattr(self, name))
        check_integer("distance", self.distance, 1, 2)
        check_choice("minimize", self.minimize, MINIMIZE)

    @classmethod
    def take_from(cls, keywords: dict[str, Any]) -> "Variant":
        names = [each.name for each in fields(cls) if each.name in keywords]
        return cls(**{name: keywords.pop(name) for name in names})

    @property
    def names(self) -> list[str]:
        given = [each.name for each in fields(self) if self._differs(each.name, each.default)]
        return list(dict.fromkeys("weighted" if name == "weights" else name for name in given))

    def _differs(self, name: str, default: object) -> bool:
        value = getattr(self, name)
        return value is not None if default is None else value != default

    def check_solver(self, solver: type[Solver]) -> None:
        for name in self.names:
            if not solver.solves(name):
                able = " or ".join(each for each, kind in registry().items() if kind.solves(name))
                shown = "weights (weighted)" if name == "weighted" else name
                mend = f"leave it out, or use {able}"
                if name == "weighted" and solver.solves("loads"):
                    mend += "; what a vertex adds to its color's load is given as loads"
                raise InputError(f"{solver.name} cannot use {shown}; {mend}")

    def pose(self, graph: Graph, problem: str, k: int | None) -> tuple[Graph, Problem]:
        """The graph to search and the problem on it.

        That is the line graph for edges, the square for a distance of 2, and for weights the
        vertices that weigh more than nothing.
        """
        if set(self.names) - _SAME_OPTIMUM:
            graph = replace(graph, best_known={})
        if problem == "clique":
            return self._pose_clique(graph)
        given: list[Any] = [self.precolored, self.allowed, self._earlier()]
        ends, variant = None, self
        if self.edges:
            ends = graph.adjacency.edges.repeat(edge_copies(graph), axis=0)
            numbers = line_attributes(graph) if isinstance(self.loads, str) else {}
            graph = replace(line_graph(graph), attributes=numbers)
            variant = self._for_lines(graph)
            given = [_by_edge_label(graph, each, each is self.allowed) for each in given]
        given[2] = _without_strangers(graph, given[2])
        if self.distance == 2:
            graph, ends = squared(graph), None
        if {"minimize", "palette", "capacity"}.intersection(self.names):
            posed = allocation(variant, graph, k, given, ends)
            return replace(graph, best_known={}) if posed.needs_costs else graph, posed
        for name in {"edge_weights", "loads"}.intersection(self.names):
            raise InputError(
                f"{name} count only with minimize, capacity or palette; leave them out"
            )
        precolored, allowed, start = given
        return graph, Coloring(
            Constraints.from_labels(graph, k, precolored, allowed, start, self.balance), ends
        )

    def _earlier(self) -> object:
        earlier = getattr(self.warm_start, "solution", self.warm_start)
        if earlier is None and self.warm_start is not None and self.minimize == "changes":
            raise InputError("warm_start is a result without a solution; give one that has one")
        return earlier

    def _for_lines(self, lines: Graph) -> "Variant":
        """Loads and weights, by the labels of `lines`."""
        loads, weights = self.loads, self.edge_weights
        if hasattr(weights, "items"):
            meant = edge_names(lines.labels)
            weights = {_pair_of_edges(meant, pair): each for pair, each in weights.items()}
        if hasattr(loads, "items"):
            loads = _by_edge_label(lines, loads, True, "loads")
        return replace(self, loads=loads, edge_weights=weights)

    def _pose_clique(self, graph: Graph) -> tuple[Graph, Problem]:
        if self.weights is None and not self.weighted:
            return graph, Clique(None, self.complement)
        weights = vertex_weights(graph, self.weights)
        if len(useful := np.flatnonzero(weights > 0)) < graph.num_vertices:
            labels = [graph.labels[vertex] for vertex in useful.tolist()]
            graph = Graph(graph.adjacency.induced(useful), labels, graph.name, graph.source)
        return graph, Clique(weights[useful], self.complement)


def _without_strangers(graph: Graph, earlier: Any) -> Any:
    """Vertices may have gone since an earlier coloring. If all have, it is another graph's."""
    if not hasattr(earlier, "items"):
        return earlier
    kept = {label: color for label, color in earlier.items() if label in graph.places}
    if not kept or len(kept) == len(earlier):
        return earlier
    gone, terms = (
        [label for label, _ in earlier.items() if label not in kept],
        Terms.for_graph(graph),
    )
    skipped = terms(f"warm_start: skipped {terms.vertices(len(gone))} that the graph lacks")
    notices.warn(f"{skipped}: {listed(gone, 10)}")
    return kept


def _pair_of_edges(meant: Mapping[Any, list[Hashable]], pair: Any) -> Any:
    return (
        tuple(meant.get(edge, [edge])[0] for edge in pair)
        if isinstance(pair, tuple | frozenset)
        else pair
    )


def _by_edge_label(lines: Graph, by_edge: Any, to_every_copy: bool, what: str = "colors") -> Any:
    """An edge may be named in either direction, and parallel ones without their keys."""
    if not hasattr(by_edge, "items"):
        return by_edge
    meant = edge_names(lines.labels)
    labeled: dict[Hashable, Any] = {}
    for edge, value in by_edge.items():
        for label in meant.get(edge, [edge])[: None if to_every_copy else 1]:
            earlier = labeled.setdefault(label, value)
            if earlier is not value and not np.array_equal(earlier, value):
                raise InputError(f"the edge {label!r} is given twice, with different {what}")
    return labeled
