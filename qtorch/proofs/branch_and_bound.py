"""A clique is the heaviest once branch and bound has been through all that could outweigh it."""

from qtorch.member import SHORTEST_SLICE, Goal, Member, Outcome
from qtorch.proofs.clique_instance import CliqueInstance

# For an independent set, it needs the complement of what the reductions leave.
MOST_COMPLEMENT_VERTICES = 2000
# It settles a sparse graph in a few passes over its edges, so it goes first there.
SPARSE_DENSITY, HEAD_START_PER_EDGE = 0.05, 500


class BranchAndBound(Member[CliqueInstance]):
    """The goal's value must never fall, as what was pruned is not visited again."""

    SAVED = ("cursor",)

    def __init__(self, instance: CliqueInstance) -> None:
        self._graph = instance.ordered
        self.cursor = self._graph.new_cursor()

    @classmethod
    def fits(cls, instance: CliqueInstance) -> bool:
        return not instance.complement or instance.graph.num_vertices <= MOST_COMPLEMENT_VERTICES

    @classmethod
    def head_start(cls, instance: CliqueInstance) -> float:
        graph = instance.graph
        is_sparse = 2 * graph.num_edges < SPARSE_DENSITY * graph.num_vertices**2
        leads = is_sparse and not instance.complement
        return SHORTEST_SLICE + leads * HEAD_START_PER_EDGE * graph.num_edges

    def advance(self, goal: Goal, work: float) -> Outcome:
        clique = self._graph.search(self.cursor, goal.value, int(work))
        solution = clique if len(clique) else None
        return Outcome(work=work, solution=solution, is_exhaustive=self.is_done())

    def is_done(self) -> bool:
        return self._graph.is_exhausted(self.cursor)
