"""The form of a problem that a run is asked to solve: weights, the complement, constraints."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from qtorch.checks import check_flag
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.line_graph import edge_copies, edge_names, line_graph
from qtorch.graphs.weights import vertex_weights
from qtorch.problems import Clique, Coloring, Problem
from qtorch.problems.constraints import Constraints
from qtorch.solvers import Solver, registry

# These leave the best possible value as it is, so the catalog's still holds.
_SAME_OPTIMUM = {"warm_start", "balance"}


@dataclass(frozen=True, kw_only=True)
class Variant:
    """Keywords of `solve`; docs/python.md and docs/constraints.md describe them."""

    complement: bool = False
    weighted: bool = False
    weights: object = None
    precolored: Mapping[Hashable, int] | None = None
    allowed: Mapping[Hashable, Iterable[int]] | None = None
    warm_start: object = None
    balance: bool = False
    edges: bool = False

    def __post_init__(self) -> None:
        for name in ("complement", "weighted", "balance", "edges"):
            check_flag(name, getattr(self, name))

    @classmethod
    def take_from(cls, keywords: dict[str, Any]) -> "Variant":
        names = [each.name for each in fields(cls) if each.name in keywords]
        return cls(**{name: keywords.pop(name) for name in names})

    @property
    def names(self) -> list[str]:
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        given = [name for name, value in values if value is not None and value is not False]
        return list(dict.fromkeys("weighted" if name == "weights" else name for name in given))

    def check_solver(self, solver: type[Solver]) -> None:
        for name in self.names:
            if not solver.solves(name):
                able = " or ".join(each for each, kind in registry().items() if kind.solves(name))
                shown = "weights (weighted)" if name == "weighted" else name
                raise InputError(f"{solver.name} cannot use {shown}; leave it out, or use {able}")

    def pose(self, graph: Graph, problem: str, k: int | None) -> tuple[Graph, Problem]:
        """The graph to search and the problem on it.

        That is the line graph for edges, and for weights the vertices that weigh more than nothing.
        """
        if set(self.names) - _SAME_OPTIMUM:
            graph = replace(graph, best_known={})
        if problem == "clique":
            return self._pose_clique(graph)
        earlier = getattr(self.warm_start, "solution", self.warm_start)
        given: list[Any] = [self.precolored, self.allowed, earlier]
        ends = None
        if self.edges:
            ends = graph.adjacency.edges.repeat(edge_copies(graph), axis=0)
            graph = line_graph(graph)
            given = [_by_edge_label(graph, each, each is self.allowed) for each in given]
        precolored, allowed, start = given
        return graph, Coloring(
            Constraints.from_labels(graph, k, precolored, allowed, start, self.balance), ends
        )

    def _pose_clique(self, graph: Graph) -> tuple[Graph, Problem]:
        if self.weights is None and not self.weighted:
            return graph, Clique(None, self.complement)
        weights = vertex_weights(graph, self.weights)
        if len(useful := np.flatnonzero(weights > 0)) < graph.num_vertices:
            labels = [graph.labels[vertex] for vertex in useful.tolist()]
            graph = Graph(graph.adjacency.induced(useful), labels, graph.name, graph.source)
        return graph, Clique(weights[useful], self.complement)


def _by_edge_label(lines: Graph, by_edge: Any, to_every_copy: bool) -> Any:
    """An edge may be named in either direction, and parallel ones without their keys."""
    if not hasattr(by_edge, "items"):
        return by_edge
    meant = edge_names(lines.labels)
    labeled: dict[Hashable, Any] = {}
    for edge, value in by_edge.items():
        for label in meant.get(edge, [edge])[: None if to_every_copy else 1]:
            earlier = labeled.setdefault(label, value)
            if earlier is not value and not np.array_equal(earlier, value):
                raise InputError(f"the edge {label!r} is given twice, with different colors")
    return labeled
