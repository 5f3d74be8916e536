"""The form of a problem that a run is asked to solve: weights, the complement, constraints."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from qtorch.checks import check_flag
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.convert import as_weights
from qtorch.graphs.line_graph import line_graph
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
    weights: Any = None
    precolored: Mapping[Hashable, int] | None = None
    allowed: Mapping[Hashable, Iterable[int]] | None = None
    warm_start: Any = None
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
        """The graph to search, which is the line graph for edges, and the problem on it."""
        if set(self.names) - _SAME_OPTIMUM:
            graph = replace(graph, best_known={})
        if problem == "clique":
            return graph, Clique(self._checked_weights(graph), self.complement)
        earlier = getattr(self.warm_start, "solution", self.warm_start)
        given: list[Any] = [self.precolored, self.allowed, earlier]
        if self.edges:
            graph = line_graph(graph)
            given = [_in_either_direction(graph, each) for each in given]
        precolored, allowed, start = given
        return graph, Coloring(
            Constraints.from_labels(graph, k, precolored, allowed, start, self.balance)
        )

    def _checked_weights(self, graph: Graph) -> np.ndarray | None:
        if self.weights is None and not self.weighted:
            return None
        weights = graph.weights if self.weights is None else _in_vertex_order(graph, self.weights)
        if weights is None:
            raise InputError(
                f"weighted=true, but {graph.name} has no vertex weights; give them as DIMACS "
                "'n VERTEX WEIGHT' lines"
            )
        for vertex in np.flatnonzero(~((weights > 0) & np.isfinite(weights)))[:1].tolist():
            found = "no number" if math.isnan(weights[vertex]) else f"{weights[vertex]:g}"
            raise InputError(
                f"the weight of vertex {graph.labels[vertex]!r} is {found}; weights must be "
                "positive and finite"
            )
        if weights.max(initial=0) > 1e100:
            raise InputError("weights above 1e100 cannot be added up safely; scale them down")
        return weights


def _in_vertex_order(graph: Graph, weights: Any) -> np.ndarray:
    if hasattr(weights, "items"):
        by_vertex = {graph.vertex_of(label, "weights"): each for label, each in weights.items()}
        return as_weights(by_vertex.get(vertex) for vertex in range(graph.num_vertices))
    values = weights.tolist() if hasattr(weights, "tolist") else weights
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"weights must be an array or a dict, not {weights!r}")
    if len(array := as_weights(values)) != graph.num_vertices:
        raise InputError(f"{len(array)} weights for {graph.num_vertices} vertices; give one each")
    return array


def _in_either_direction(lines: Graph, by_edge: Any) -> Any:
    if not hasattr(by_edge, "items"):
        return by_edge
    return {
        edge[::-1] if isinstance(edge, tuple) and edge[::-1] in lines.places else edge: value
        for edge, value in by_edge.items()
    }
