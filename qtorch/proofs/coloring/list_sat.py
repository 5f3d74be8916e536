"""SAT with precolored vertices and lists as they are, however many colors those name."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.coloring.first_fit import first_fit
from qtorch.kernels.coloring.reductions import reduce
from qtorch.member import Outcome
from qtorch.problems import Bound
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.ascent import MOST_EDGES, Sat
from qtorch.proofs.coloring.puzzle import Puzzle
from qtorch.proofs.coloring.sat import solve_by_sat
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import Steps

# Local search is at its worst where lists are tight, so a small problem gets this much at once.
HEAD_START, FEW_EDGES = 5e7, 5000


class ListSat(Sat):
    """While the goal's `best` is empty, it asks whether the lists admit any coloring.

    Its solution then has -1 for the vertices without a list.
    """

    RISING = 1e8

    @classmethod
    def head_start(cls, instance: ColoringInstance) -> float:
        return HEAD_START if instance.graph.num_edges <= FEW_EDGES else 0

    @classmethod
    def fits(cls, instance: ColoringInstance) -> bool:
        ties = len(instance.choices) * (instance.graph.h_index + 1)
        return 200 * (instance.graph.num_edges + ties) <= min(instance.memory, 200 * MOST_EDGES)

    def nearness(self) -> float:
        return super().nearness() if self.has_goal() and len(self.goal.best) else 1

    def steps(self) -> Steps[None]:
        attempt = self._first_coloring()
        while not len(self.goal.best):
            yield self.go_on(attempt)
        yield from super().steps()

    def _first_coloring(self) -> Steps[None]:
        graph, choices = self.instance.graph, self.instance.choices
        listed, named = np.array(sorted(choices)), set().union(*set(choices.values()))
        puzzle = Puzzle(graph, len(named), choices).on(listed)
        answer = yield from solve_by_sat(puzzle, self.instance.memory)
        if answer.uncolorable is not None:
            proof = evidence(self.METHOD, listed[answer.uncolorable], colors=None)
            self.found = Outcome(work=0, bound=Bound(graph.num_vertices + 1, evidence=proof))
        elif answer.colors is not None:
            colors = np.full(graph.num_vertices, -1)
            colors[listed] = answer.colors
            self.found = Outcome(work=0, solution=colors)

    def attempt(self, k: int) -> Steps[None]:
        graph, choices = self.instance.graph, self.instance.choices
        peeled = _peeled(graph, np.array(sorted(choices)), k)
        core = np.setdiff1d(np.arange(graph.num_vertices), peeled)
        yield 100 * (graph.num_edges + k * len(choices)) + 300 * graph.num_vertices
        answer = yield from solve_by_sat(Puzzle(graph, k, choices).on(core), self.instance.memory)
        if answer.uncolorable is not None:
            self.rule_out(k, core[answer.uncolorable])
        elif answer.colors is not None:
            colors = np.full(graph.num_vertices, -1)
            used, colors[core] = np.unique(answer.colors, return_inverse=True)
            first_fit(graph.offsets, graph.neighbors, peeled[::-1].copy(), colors)
            names = np.concatenate([used, np.setdiff1d(np.arange(k), used)])
            self.found = Outcome(work=0, solution=names[colors])


def _peeled(graph: Adjacency, listed: np.ndarray, k: int) -> np.ndarray:
    """The vertices without a list that can be colored last. A new clique holds on to the others."""
    size = graph.num_vertices
    held = np.concatenate([listed, size + np.arange(k + 1)])
    ties = np.stack(np.meshgrid(held, size + np.arange(k + 1)), axis=-1).reshape(-1, 2)
    joined = Adjacency.from_pairs(size + k + 1, np.concatenate([graph.edges, ties]))
    return reduce(joined.offsets, joined.neighbors, k, -1)
