"""A graph as its user knows it: structure, labels, a name and what the literature says of it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from qtorch.graphs.adjacency import Adjacency


@dataclass(frozen=True)
class BestKnown:
    value: int
    proven: bool


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Vertex i of `adjacency` is called `labels[i]`; `best_known` is keyed by problem name."""

    adjacency: Adjacency
    labels: Sequence[Hashable]
    name: str = "graph"
    source: str = "memory"
    best_known: Mapping[str, BestKnown] = field(default_factory=dict)

    @classmethod
    def numbered(cls, adjacency: Adjacency) -> "Graph":
        """Labels the vertices from 1, as DIMACS does."""
        return cls(adjacency, range(1, adjacency.num_vertices + 1))

    @property
    def num_vertices(self) -> int:
        return self.adjacency.num_vertices

    @property
    def num_edges(self) -> int:
        return self.adjacency.num_edges

    def __repr__(self) -> str:
        return f"Graph({self.name!r}, {self.num_vertices} vertices, {self.num_edges} edges)"
