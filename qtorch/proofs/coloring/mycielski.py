"""A generalized Mycielskian, or cone, over a clique needs one more color, and so does each cone
over that (Stiebitz, 1985). This takes such a tower apart from its top.
"""

from typing import NamedTuple

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.coloring.cones import cone_under
from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.bounds import dsatur_coloring, large_clique
from qtorch.problems.evidence import evidence
from qtorch.problems.reduction import Reduction
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import Steps, Stepwise, within

# Taking off one cone goes along each path of two edges, and cannot pause.
MOST_EDGES, MOST_PATHS, BYTES_PER_EDGE = 500_000, 50_000_000, 2000
# Each cone at least triples the edges that the checker must look up.
MOST_TOWER_EDGES = 2**18
# How many apexes a level tries, in one pass after another; and the work for one more color.
BREADTHS, PATIENCE = (1, 4, 16, 64), 2e8
EAGERNESS = 20


class Tower(NamedTuple):
    """As the evidence has it; see problems/checkers/mycielski.py."""

    vertices: np.ndarray
    clique: int
    layers: list[int]


class Mycielski(Stepwise[ColoringInstance]):
    """Seeks a tower that needs one color more than the bound, until it finds none."""

    CLAIM = 0.02

    def __init__(self, instance: ColoringInstance) -> None:
        super().__init__(instance)
        self._has_gained = False

    @classmethod
    def fits(cls, instance: ColoringInstance) -> bool:
        return instance.graph.num_edges <= min(MOST_EDGES, instance.memory / BYTES_PER_EDGE)

    @classmethod
    def overhead(cls, instance: ColoringInstance) -> float:
        return 20 * instance.graph.num_edges

    def eagerness(self, stalled: float) -> float:
        return EAGERNESS if self._has_gained else 1

    def steps(self) -> Steps[None]:
        while tower := (yield from within(PATIENCE, self._next_tower())):
            proof = evidence("mycielski", tower.vertices, clique=tower.clique, layers=tower.layers)
            bound = Bound(tower.clique + len(tower.layers), evidence=proof)
            if not tower.layers:
                bound = Bound(tower.clique, clique=tower.vertices)
            self.found = Outcome(work=0, bound=bound)
            self._has_gained |= bool(tower.layers)
            yield 0

    def _next_tower(self) -> Steps[Tower | None]:
        colors, graph = int(self.goal.bound) + 1, self.instance.graph
        for breadth in BREADTHS:
            if tower := (yield from find_tower(graph, colors, breadth, MOST_TOWER_EDGES)):
                return tower
        return None


def find_tower(whole: Adjacency, colors: int, breadth: int, room: int) -> Steps[Tower | None]:
    """One that needs `colors` colors and has about `room` edges at most.

    An apex is adjacent to a whole layer, so the vertices of highest degree are tried first.
    """
    core = Reduction(whole, max(colors - 1, 1)).core
    graph = whole.induced(core)
    yield 100_000 + 300 * whole.num_edges
    paths = int(graph.degrees @ graph.degrees)
    if not 0 < paths <= MOST_PATHS or dsatur_coloring(graph).max() + 1 < colors:
        return None
    clique = large_clique(graph)
    yield 200_000 + 300 * graph.num_edges + min(5 * paths, 10**7)
    if len(clique) >= colors:
        return Tower(core[clique], len(clique), [])
    most_layers = (room // (colors * (colors - 1) // 2) + 1) // 2
    tails = np.repeat(np.arange(len(core), dtype=np.int32), graph.degrees)
    for apex in np.argsort(-graph.degrees, kind="stable")[:breadth]:
        layers, kept, work = cone_under(graph.offsets, graph.neighbors, apex, most_layers)
        yield work
        kept &= tails < graph.neighbors
        base = Adjacency(len(core), np.stack([tails[kept], graph.neighbors[kept]], axis=1))
        if not base.num_edges:
            continue
        below = yield from find_tower(base, colors - 1, breadth, room // (2 * len(layers) - 1))
        if below:
            vertices = np.append(layers[:, below.vertices], apex)
            return Tower(core[vertices], below.clique, [*below.layers, len(layers)])
    return None
