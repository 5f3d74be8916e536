"""Decides a puzzle with a SAT solver, on a subgraph that grows outward from a clique.

What rules a coloring out mostly lies near a large clique. There the proof is many times shorter
than on the whole graph, and names few vertices.
"""

import math

import numpy as np

from qtorch.problems.bounds import QUICK_BUDGET, large_clique
from qtorch.proofs.coloring.formula import Formula, palette_of
from qtorch.proofs.coloring.puzzle import Answer, Puzzle
from qtorch.proofs.coloring.sat_solver import BYTES_PER_CLAUSE
from qtorch.proofs.stepwise import Steps

# With more, the solver's own housekeeping would delay a stop.
MOST_CLAUSES = 2_000_000
# Likewise, the search for a clique to start from.
MOST_SEARCHED_EDGES = 500_000
# The first subgraph has this many vertices beside twice the clique's. Each next is so much larger.
FIRST_VERTICES, GROWTH = 30, 1.4
# The work of the longest call of the solver, and the least that a subgraph gets before it grows.
LONGEST_CALL = PATIENCE = 3e7


def solve_by_sat(puzzle: Puzzle, memory: float, clique: np.ndarray | None = None) -> Steps[Answer]:
    """Leaves the answer open if the subgraph that fits in `memory` bytes can be colored."""
    size, most_clauses = puzzle.graph.num_vertices, min(MOST_CLAUSES, memory / BYTES_PER_CLAUSE)
    if not size:
        return Answer(colors=np.empty(0, dtype=np.int64))
    palette = palette_of(puzzle)
    surplus = len(palette) - puzzle.k
    # The clauses that count the colors in use are made in one piece.
    if 20 * surplus * puzzle.k + len(palette) * len(set(puzzle.choices.values())) >= most_clauses:
        return Answer()
    if clique is None and puzzle.graph.num_edges > MOST_SEARCHED_EDGES:
        clique = np.empty(0, dtype=np.int64)
    elif clique is None:
        clique = large_clique(puzzle.graph)
        yield min(QUICK_BUDGET, 2000 * size) + 50 * puzzle.graph.num_edges
    if len(clique) > puzzle.k:
        return Answer(uncolorable=clique[: puzzle.k + 1])

    room = min(size, int(most_clauses / len(palette)))
    if not room:
        return Answer()
    formula = Formula(puzzle, palette, clique.tolist(), room)
    wanted, adding, spent = 2 * len(clique) + FIRST_VERTICES, 0.0, 0.0
    yield 200_000 + 200 * size + 3000 * surplus * puzzle.k

    def can_grow() -> bool:
        return len(formula.vertices) < room and formula.solver.clauses < most_clauses

    while True:
        while can_grow() and len(formula.vertices) < wanted:
            adding += (work := formula.add_vertex())
            yield work
        verdict, until = None, spent + max(PATIENCE, 2 * adding)
        while verdict is None and (spent < until or not can_grow()):
            verdict, work = formula.solver.solve(min(1e6 + spent / 4, LONGEST_CALL))
            spent += work
            yield work
        if verdict is False:
            return Answer(uncolorable=np.array(formula.vertices))
        if verdict and not can_grow():
            return Answer(colors=formula.colors() if len(formula.vertices) == size else None)
        wanted = math.ceil(GROWTH * wanted)
