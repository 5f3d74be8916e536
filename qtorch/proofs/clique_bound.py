"""A clique needs a color for each of its vertices, so the largest one bounds the colors."""

from qtorch.graphs import Adjacency
from qtorch.kernels.clique.ordered_graph import OrderedGraph
from qtorch.member import Goal, Member, Outcome
from qtorch.problems import Bound


class CliqueBound(Member[Adjacency]):
    """Seeks a clique larger than the bound by exact search, until that is complete."""

    SAVED = ("cursor",)
    CLAIM = 0.03

    def __init__(self, graph: Adjacency) -> None:
        self._graph = OrderedGraph(graph)
        self.cursor = self._graph.new_cursor()

    @classmethod
    def overhead(cls, graph: Adjacency) -> float:
        return graph.num_edges

    def advance(self, goal: Goal, work: float) -> Outcome:
        clique = self._graph.search(self.cursor, goal.bound, int(work))
        return Outcome(work=work, bound=Bound(len(clique), clique) if len(clique) else None)

    def is_done(self) -> bool:
        return self._graph.is_exhausted(self.cursor)
