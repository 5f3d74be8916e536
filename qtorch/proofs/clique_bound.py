"""A clique needs a color for each of its vertices, so the largest one bounds the colors."""

from qtorch.kernels.clique.ordered_graph import OrderedGraph
from qtorch.member import Goal, Member, Outcome
from qtorch.problems import Bound
from qtorch.proofs.coloring_instance import ColoringInstance


class CliqueBound(Member[ColoringInstance]):
    """Seeks a clique larger than the bound by exact search, until that is complete."""

    SAVED = ("cursor",)
    CLAIM = 0.03

    def __init__(self, instance: ColoringInstance) -> None:
        self._graph = OrderedGraph(instance.graph)
        self.cursor = self._graph.new_cursor()

    @classmethod
    def overhead(cls, instance: ColoringInstance) -> float:
        return instance.graph.num_edges

    def advance(self, goal: Goal, work: float) -> Outcome:
        clique = self._graph.search(self.cursor, goal.bound, int(work))
        return Outcome(work=work, bound=Bound(len(clique), clique) if len(clique) else None)

    def is_done(self) -> bool:
        return self._graph.is_exhausted(self.cursor)
