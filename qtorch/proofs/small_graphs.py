"""Settles a small graph in plain Python, in less time than a portfolio takes to start."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.problems import Bound, Clique, Coloring
from qtorch.problems.evidence import evidence
from qtorch.problems.overfull import overfull_bound
from qtorch.proofs.coloring.backtracking import SmallGraph
from qtorch.proofs.coloring.odd_cycle import odd_cycle
from qtorch.proofs.masks import MOST_VERTICES, largest_clique, masks_of
from qtorch.proofs.stepwise import Steps, within

# If this is not enough, it was wasted.
BUDGET = 2e7

# A solution as a solver holds it, and a bound that meets it or rules `k` out.
Settlement = tuple[np.ndarray, Bound]


def settle_coloring(graph: Adjacency, problem: Coloring, k: int | None) -> Settlement | None:
    constraints = problem.constraints
    if graph.num_vertices > MOST_VERTICES or constraints.choices or constraints.start is not None:
        return None
    return _within_budget(_fewest_colors(graph, problem.ends, k))


def settle_clique(graph: Adjacency, problem: Clique) -> Settlement | None:
    if graph.num_vertices > MOST_VERTICES or problem.weights is not None:
        return None
    return _within_budget(_largest_set(graph, problem.complement))


def _fewest_colors(graph: Adjacency, ends: np.ndarray | None, k: int | None) -> Steps[Settlement]:
    small = SmallGraph(graph)
    colors, clique = small.greedy(), (yield from small.clique())
    bound, value = Bound(len(clique), clique), int(colors.max()) + 1
    if bound.value == 2 < value and (cycle := (yield from odd_cycle(graph))):
        bound = Bound(3, clique, evidence("odd_cycle", cycle))
    if ends is not None:
        bound = bound.raised_to(overfull_bound(ends))
    while bound.value < value and (k is None or bound.value <= k):
        fewer = value - 1 if k is None else min(value - 1, k)
        answer = yield from small.color(fewer)
        if answer.colors is None:
            assert answer.uncolorable is not None
            proof = evidence("backtracking", np.sort(answer.uncolorable), colors=fewer)
            bound = Bound(fewer + 1, clique, proof)
        else:
            names, colors = np.unique(answer.colors, return_inverse=True)
            value = len(names)
    return colors, bound


def _largest_set(graph: Adjacency, complement: bool) -> Steps[Settlement]:
    matrix, size = graph.matrix(), graph.num_vertices
    if complement:
        matrix = ~(matrix | np.eye(size, dtype=bool))
    order = np.argsort(-matrix.sum(axis=1), kind="stable")
    found = yield from largest_clique(masks_of(matrix[order][:, order]), (1 << size) - 1)
    members = np.zeros(size, dtype=bool)
    members[order[found]] = True
    return members, Bound(len(found), evidence=evidence("backtracking"))


def _within_budget(steps: Steps[Settlement]) -> Settlement | None:
    limited = within(BUDGET, steps)
    try:
        while True:
            next(limited)
    except StopIteration as end:
        return end.value
