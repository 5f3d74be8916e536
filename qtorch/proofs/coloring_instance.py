"""What a proof for colorings works on."""

from qtorch.graphs import Adjacency
from qtorch.kernels import RandomStream
from qtorch.member import MOST_PROOF_BYTES
from qtorch.problems.reduction import Reduction


class ColoringInstance:
    """The whole graph. A proof may take `memory` bytes, and draws from `random` if it must."""

    def __init__(
        self, graph: Adjacency, random: RandomStream, memory: float = MOST_PROOF_BYTES
    ) -> None:
        self.graph, self.random, self.memory = graph, random, memory
        self._reductions: dict[int, Reduction] = {}

    def reduced(self, k: int) -> Reduction:
        """The graph has a coloring with `k` colors if each component of this core has one."""
        if k not in self._reductions:
            latest = list(self._reductions.items())[-2:]
            self._reductions = dict([*latest, (k, Reduction(self.graph, max(k, 1)))])
        return self._reductions[k]
