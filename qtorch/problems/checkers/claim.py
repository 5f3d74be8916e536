"""What a checker is given, and how it objects."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.problems.allocation import Allocation
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Coloring, Problem

# What a checker of a bound on a cost has in place of a problem's name.
COST = "cost"


class WrongProof(Exception):
    """The evidence does not show the bound. The message says why."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise WrongProof(otherwise)


@dataclass(frozen=True)
class Claim:
    """That `proof` shows `bound` for `problem` on `graph`.

    Every result is checked, which must take no more than a few passes over the edges. `verify` is
    `thorough`, and may take some seconds. A bound is `on_cost`, or else on the colors or a clique.
    """

    graph: Adjacency
    problem: Problem
    bound: float
    proof: Evidence
    thorough: bool = False
    on_cost: bool = False

    @property
    def allocation(self) -> Allocation:
        if not isinstance(self.problem, Allocation):
            raise WrongProof("it needs the palette, the capacity or the cost that the run had")
        return self.problem

    @cached_property
    def vertices(self) -> np.ndarray:
        """int64: those of the proof, in its order."""
        vertices = self.integers("vertices")
        require(((vertices >= 0) & (vertices < self.graph.num_vertices)).all(), "no such vertex")
        return vertices

    @cached_property
    def subgraph(self) -> Adjacency:
        """The one on `vertices`, numbered by their places. They must differ."""
        require(len(np.unique(self.vertices)) == len(self.vertices), "a vertex is listed twice")
        return self.graph.induced(self.vertices)

    @property
    def choices(self) -> dict[int, frozenset[int]]:
        """The allowed colors of the vertices that have a list."""
        return self.problem.constraints.choices if isinstance(self.problem, Coloring) else {}

    def integers(self, key: str) -> np.ndarray:
        """int64: an entry of the proof, which may come from anyone's file."""
        numbers = np.array(self.proof[key])
        require(numbers.dtype.kind == "i" or not numbers.size, f"{key} must be whole numbers")
        return numbers.astype(np.int64)

    def has_edges(self, first: np.ndarray, second: np.ndarray) -> bool:
        """Whether each vertex of `first` is adjacent to its partner in `second`."""
        code = np.array([self.graph.num_vertices, 1])
        wanted = np.sort(np.stack([first, second], axis=1), axis=1) @ code
        return bool(np.isin(wanted, self.graph.edges @ code).all())
