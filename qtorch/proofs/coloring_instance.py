"""What a proof for colorings works on."""

from collections.abc import Mapping

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels import RandomStream
from qtorch.member import MOST_PROOF_BYTES
from qtorch.problems.reduction import DOMINATION_BUDGET, Reduction


class ColoringInstance:
    """The whole graph. A proof may take `memory` bytes, and draws from `random` if it must.

    A line graph comes with the `ends` of its edges, integer [vertices, 2]. Only a proof that is
    made for lists is given `choices`.
    """

    def __init__(
        self,
        graph: Adjacency,
        random: RandomStream,
        memory: float = MOST_PROOF_BYTES,
        ends: np.ndarray | None = None,
        choices: Mapping[int, frozenset[int]] | None = None,
    ) -> None:
        self.graph, self.random, self.memory = graph, random, min(memory, MOST_PROOF_BYTES)
        self.ends, self.choices = ends, choices or {}
        self._reductions: dict[int, Reduction] = {}

    def reduced(self, k: int) -> Reduction:
        """The graph has a coloring with `k` colors if each component of this core has one."""
        if k not in self._reductions:
            latest = list(self._reductions.items())[-2:]
            self._reductions = dict([*latest, (k, Reduction(self.graph, max(k, 1)))])
        return self._reductions[k]

    @property
    def latest_reduction(self) -> Reduction | None:
        """One that costs nothing, for a proof that can do with the core for any `k`."""
        return next(reversed(self._reductions.values()), None)

    def work_to_reduce(self, k: int | None = None) -> float:
        edges = self.graph.num_edges
        return 0 if k in self._reductions else 20 * edges + min(DOMINATION_BUDGET, 100 * edges)

    def subgraph(self, vertices: np.ndarray) -> Adjacency:
        """On `vertices`, in ascending order. For a few of them, it does not go over all edges."""
        graph, degrees = self.graph, self.graph.degrees[vertices]
        if not 0 < 10 * degrees.sum() < graph.num_edges:
            return graph.induced(vertices)
        skips = np.repeat(graph.offsets[vertices] - (np.cumsum(degrees) - degrees), degrees)
        around = graph.neighbors[skips + np.arange(len(skips))]
        places = np.searchsorted(vertices[:-1], around)
        pairs = np.stack([np.repeat(np.arange(len(vertices)), degrees), places], axis=1)
        return Adjacency.from_pairs(len(vertices), pairs[vertices[places] == around])
