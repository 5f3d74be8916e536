"""The question that a complete search answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.proofs.stepwise import Steps


@dataclass(frozen=True)
class Puzzle:
    """Can `graph` be colored with at most `k` colors, and each vertex of `choices` from its own?"""

    graph: Adjacency
    k: int
    choices: Mapping[int, frozenset[int]] = field(default_factory=dict)

    def on(self, vertices: np.ndarray) -> "Puzzle":
        places = enumerate(vertices.tolist() if self.choices else ())
        choices = {at: self.choices[vertex] for at, vertex in places if vertex in self.choices}
        return Puzzle(self.graph.induced(vertices), self.k, choices)


@dataclass(frozen=True)
class Answer:
    """A coloring, int64 [vertices], or vertices that have none. With neither, it is left open."""

    colors: np.ndarray | None = None
    uncolorable: np.ndarray | None = None


Decider = Callable[[Puzzle], Steps[Answer]]
