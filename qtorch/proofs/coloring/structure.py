"""What a graph's structure settles in one pass: edge colorings, odd cycles and chordal graphs."""

import numpy as np

from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.ascent import MOST_EDGES
from qtorch.proofs.coloring.chordal import chordal_clique
from qtorch.proofs.coloring.edge_coloring import color_edges
from qtorch.proofs.coloring.odd_cycle import odd_cycle
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import Steps, Stepwise

BYTES_PER_VERTEX = 500


class Structure(Stepwise[ColoringInstance]):
    SAVED = ("is_over",)
    CLAIM = 0.1

    def __init__(self, instance: ColoringInstance) -> None:
        super().__init__(instance)
        self.is_over = False

    def is_done(self) -> bool:
        return self.is_over

    @classmethod
    def fits(cls, instance: ColoringInstance) -> bool:
        return BYTES_PER_VERTEX * instance.graph.num_vertices <= instance.memory

    @classmethod
    def head_start(cls, instance: ColoringInstance) -> float:
        return 1e6 + instance.graph.num_vertices * (2000 if instance.ends is None else 50_000)

    def steps(self) -> Steps[None]:
        graph, ends = self.instance.graph, self.instance.ends
        if self.goal.bound == 2 and (cycle := (yield from odd_cycle(graph))):
            self.found = Outcome(work=0, bound=Bound(3, evidence=evidence("odd_cycle", cycle)))
            yield 0
        if ends is not None:
            self.found = Outcome(work=0, solution=(yield from color_edges(ends)))
        elif graph.num_edges <= MOST_EDGES:
            yield from self._chordal()
        self.is_over = True

    def _chordal(self) -> Steps[None]:
        instance, reduction = self.instance, self.instance.latest_reduction
        core = np.arange(instance.graph.num_vertices) if reduction is None else reduction.core
        clique = core[(yield from chordal_clique(instance.subgraph(core)))]
        if len(clique) >= self.goal.bound:
            colors = instance.reduced(len(clique)).extend(self.goal.best)
            self.found = Outcome(work=0, bound=Bound(len(clique), clique), solution=colors)
