"""What the engine needs to know about each problem."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from qtorch.graphs import Adjacency, Graph
from qtorch.problems import bounds, verify
from qtorch.problems.constraints import Constraints
from qtorch.problems.evidence import Bound, evidence
from qtorch.problems.overfull import overfull_bound

# A larger coloring would swell every checkpoint and result, and is not kept as evidence.
MOST_LISTED_VERTICES = 50_000


class Problem(ABC):
    name: str
    sign: int  # 1 if smaller values are better, otherwise -1
    # For a coloring, "colors" or the name of the cost that is its value.
    minimize: str | None = None

    @property
    def has_cost(self) -> bool:
        return self.minimize not in (None, "colors")

    def most_colors(self, k: int | None) -> int | None:
        """The most that a solution may have, if a run is given `k`."""
        return k

    def agrees(self, recounted: float, claimed: float) -> bool:
        """Whether a solver's value is the one that `verified_value` gives."""
        return recounted == claimed

    def reaches(self, value: float, target: float) -> bool:
        return self.sign * value <= self.sign * target

    def beats(self, value: float | None, other: float | None) -> bool:
        """None stands for no solution."""
        return value is not None and (other is None or not self.reaches(other, value))

    @abstractmethod
    def quick_bound(self, graph: Adjacency) -> Bound:
        """A proven bound that costs little beside any search."""

    @abstractmethod
    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> Any:
        """A solver's solution as its user gets it."""

    @abstractmethod
    def unlabel(self, solution: Any, graph: Graph) -> np.ndarray:
        """The reverse of `label`."""

    @abstractmethod
    def verified_value(self, graph: Graph, solution: Any) -> float | None:
        """The value of a labeled solution, or None if it is not valid."""

    @abstractmethod
    def fingerprint(self) -> bytes:
        """Whatever, beside the graph, decides which solutions are valid and which are better."""


class Coloring(Problem):
    """The value is the number of different colors.

    If the graph is a line graph, `ends`, integer [vertices, 2], has the edge behind each vertex.
    """

    name = "coloring"
    sign = 1
    minimize: str = "colors"

    def __init__(
        self, constraints: Constraints | None = None, ends: np.ndarray | None = None
    ) -> None:
        self.constraints, self.ends = constraints or Constraints(), ends

    def quick_bound(self, graph: Adjacency) -> Bound:
        clique = bounds.large_clique(graph)
        fixed = {min(each): at for at, each in self.constraints.choices.items() if len(each) == 1}
        by_fixed = Bound(len(fixed), evidence=evidence("precolored", list(fixed.values())))
        bound = Bound(len(clique), clique).raised_to(by_fixed)
        return bound if self.ends is None else bound.raised_to(overfull_bound(self.ends))

    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> dict[Hashable, int]:
        if not self.constraints.choices:
            _, solution = np.unique(solution, return_inverse=True)
        return dict(zip(labels, solution.tolist(), strict=True))

    def unlabel(self, solution: dict[Hashable, int], graph: Graph) -> np.ndarray:
        return np.array([solution[label] for label in graph.labels], dtype=np.int64)

    def verified_value(self, graph: Graph, solution: dict[Hashable, int]) -> float | None:
        valid = verify.is_coloring(graph, solution) and all(
            solution[graph.labels[vertex]] in colors
            for vertex, colors in self.constraints.choices.items()
        )
        return len(set(solution.values())) if valid else None

    def fingerprint(self) -> bytes:
        choices = self.constraints.choices.items()
        return repr([(vertex, sorted(colors)) for vertex, colors in choices]).encode()


class Clique(Problem):
    """The value is the number of members, or the sum of their `weights`: float64 [vertices].

    With `complement`, the members must be independent in the graph.
    """

    name = "clique"
    sign = -1

    def __init__(self, weights: np.ndarray | None = None, complement: bool = False) -> None:
        self.weights, self.complement = weights, complement

    def weigh(self, vertices: np.ndarray) -> float:
        """The sum is rounded once, so that it does not depend on the order."""
        if self.weights is None:
            return len(vertices)
        total = math.fsum(self.weights[vertices].tolist())
        return int(total) if total.is_integer() and total < 2**53 else total

    def quick_bound(self, graph: Adjacency) -> Bound:
        partition = bounds.clique_cover if self.complement else bounds.smallest_last_coloring
        return self.coloring_bound(np.arange(graph.num_vertices), partition(graph))

    def coloring_bound(self, vertices: np.ndarray, colors: np.ndarray) -> Bound:
        """Some best solution lies within `vertices`, and has at most one of each color.

        `colors` is int64 [vertices], or [2 * vertices] if a second color of each follows.
        """
        folds = 2 if len(colors) > len(vertices) else 1
        copies = np.tile(vertices, folds)
        weights = None if self.weights is None else self.weights[copies]
        value = self.weigh(copies[bounds.heaviest_of_each(colors, weights)])
        if folds == 2:
            value = value // 2 if weights is None or not (weights % 1).any() else value / 2
        if len(vertices) > MOST_LISTED_VERTICES:
            return Bound(value)
        entries = dict(zip(("colors", "second_colors"), np.split(colors, folds), strict=False))
        proof = evidence("coloring", vertices, **entries, complement=self.complement)
        return Bound(value, evidence=proof)

    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> list[Hashable]:
        return [labels[vertex] for vertex in np.flatnonzero(solution).tolist()]

    def unlabel(self, solution: list[Hashable], graph: Graph) -> np.ndarray:
        return verify.membership(graph, solution)

    def verified_value(self, graph: Graph, solution: list[Hashable]) -> float | None:
        check = verify.is_independent if self.complement else verify.is_clique
        if not check(graph, solution):
            return None
        return self.weigh(np.flatnonzero(verify.membership(graph, solution)))

    def fingerprint(self) -> bytes:
        return bytes([self.complement]) + (b"" if self.weights is None else self.weights.tobytes())


COLORING = Coloring()
CLIQUE = Clique()
