"""What the engine needs to know about each problem."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qtorch.graphs import Adjacency, Graph
from qtorch.problems import bounds, verify


@dataclass(frozen=True)
class Bound:
    """No solution is better than `value`. A bound on colors comes with the largest clique found."""

    value: int
    clique: np.ndarray | None = None


class Problem(ABC):
    name: str
    sign: int  # 1 if smaller values are better, otherwise -1

    def reaches(self, value: int, target: int) -> bool:
        return self.sign * value <= self.sign * target

    @abstractmethod
    def quick_bound(self, graph: Adjacency) -> Bound:
        """A proven bound that costs little beside any search."""

    @abstractmethod
    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> Any:
        """A solver's solution as its user gets it."""

    @abstractmethod
    def verified_value(self, graph: Graph, solution: Any) -> int | None:
        """The value of a labeled solution, or None if it is not valid."""


class Coloring(Problem):
    name = "coloring"
    sign = 1

    def quick_bound(self, graph: Adjacency) -> Bound:
        clique = bounds.large_clique(graph)
        return Bound(len(clique), clique)

    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> dict[Hashable, int]:
        _, consecutive = np.unique(solution, return_inverse=True)
        return dict(zip(labels, consecutive.tolist(), strict=True))

    def verified_value(self, graph: Graph, solution: dict[Hashable, int]) -> int | None:
        return len(set(solution.values())) if verify.is_coloring(graph, solution) else None


class Clique(Problem):
    name = "clique"
    sign = -1

    def quick_bound(self, graph: Adjacency) -> Bound:
        return Bound(bounds.greedy_color_count(graph))

    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> list[Hashable]:
        return [labels[vertex] for vertex in np.flatnonzero(solution).tolist()]

    def verified_value(self, graph: Graph, solution: list[Hashable]) -> int | None:
        return len(solution) if verify.is_clique(graph, solution) else None


COLORING = Coloring()
CLIQUE = Clique()
