"""When there is no coloring, the fewer vertices show that, the sooner its user can mend it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.problems import Bound
from qtorch.proofs.coloring.puzzle import Decider, Puzzle
from qtorch.proofs.coloring.sat import solve_by_sat
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import Steps, within

METHODS = ("backtracking", "sat", "palette")
# The work of all trials, of one, and of a slice.
BUDGET, TRIAL, SLICE = 3e9, 2e8, 2e7


class Shrinking:
    """Leaves vertices out of a bound's evidence while `decide` finds the rest uncolorable."""

    def __init__(
        self,
        graph: Adjacency,
        k: int | None,
        choices: Mapping[int, frozenset[int]],
        decide: Decider,
        method: str,
    ) -> None:
        self._most_colors = min(k or graph.num_vertices, graph.num_vertices)
        self._graph, self._choices, self._decide, self._method = graph, choices, decide, method
        self._steps: Steps[None] | None = None

    def is_due(self, bound: Bound) -> bool:
        """`minimal` is set in the end: whether any one vertex less would leave a coloring."""
        if bound.value <= self._most_colors:
            return False
        proof = bound.proof()
        return proof["method"] in METHODS and "minimal" not in proof

    def advance(self, bound: Bound, work: float = SLICE) -> Bound:
        if self._steps is None or bound is not self._bound:
            self._bound: Bound = bound
            self._steps = self._shrink()
        while work > 0 and (step := next(self._steps, None)) is not None:
            work -= step
        return self._bound

    def _shrink(self) -> Steps[None]:
        is_minimal = yield from within(BUDGET, self._leave_out())
        self._revise(minimal=bool(is_minimal))

    def _leave_out(self) -> Steps[bool]:
        """Tries runs of vertices, ever shorter. Returns whether each that is left is needed."""
        proof = self._bound.proof()
        vertices = np.array(proof["vertices"])
        if (k := proof["colors"]) is None:  # each vertex has a list, so other colors are no use
            k = len(set().union(*{self._choices[vertex] for vertex in vertices.tolist()}))
        puzzle = Puzzle(self._graph, k, self._choices).on(vertices)
        kept, length = np.arange(len(vertices)), len(vertices)
        is_minimal = True
        while length > 1:
            length = max(min(length, len(kept)) // 3, 1)
            untried = kept[np.argsort(puzzle.graph.induced(kept).degrees, kind="stable")]
            while len(untried := untried[np.isin(untried, kept)]):
                rest, untried = np.setdiff1d(kept, untried[:length]), untried[length:]
                answer = yield from within(TRIAL, self._decide(puzzle.on(rest)))
                yield 100_000 + 20 * puzzle.graph.num_edges
                if answer is not None and answer.uncolorable is not None:
                    kept = np.sort(rest[answer.uncolorable])
                    self._revise(method=self._method, vertices=np.sort(vertices[kept]).tolist())
                elif length == 1 and (answer is None or answer.colors is None):
                    is_minimal = False
        return is_minimal

    def _revise(self, **entries: object) -> None:
        self._bound = replace(self._bound, evidence=self._bound.proof() | entries)


def shrinking_by_sat(instance: ColoringInstance, k: int | None) -> Shrinking:
    decide = partial(solve_by_sat, memory=instance.memory)
    return Shrinking(instance.graph, k, instance.choices, decide, "sat")
