"""CaDiCaL, from python-sat, in pieces of counted conflicts."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

# The work of adding a clause, and of a conflict, a propagation and a clause in one call.
ADDING, CONFLICT, PROPAGATION, PASS = 700, 12_000, 130, 4
FEWEST_CONFLICTS = 100
# The clauses that it learns included.
BYTES_PER_CLAUSE = 400
# No budget limits these phases, which take seconds on a large formula and gain nothing here.
_OPTIONS = {"inprocessing": 0, "lucky": 0, "walk": 0}


class SatSolver:
    def __init__(self) -> None:
        from pysat.solvers import Cadical195

        self._solver = Cadical195()
        self._solver.configure(_OPTIONS)
        self.clauses = self._variables = 0
        self._conflicts, self._counted = FEWEST_CONFLICTS, 0

    def new_variables(self, count: int) -> np.ndarray:
        self._variables += count
        return np.arange(self._variables - count, self._variables) + 1

    def add(self, clauses: Iterable[list[int]]) -> None:
        add_clause = self._solver.add_clause
        for clause in clauses:
            add_clause(clause)
            self.clauses += 1

    def solve(self, work: float) -> tuple[bool | None, float]:
        """Whether the clauses can be satisfied, if about `work` tells; and the work done."""
        self._solver.conf_budget(self._conflicts)
        # On the main thread, python-sat would take Ctrl-C for itself and leave the solver broken.
        with ThreadPoolExecutor(1) as elsewhere:
            verdict = elsewhere.submit(self._solver.solve_limited).result()
        counts, before = self._solver.accum_stats(), self._counted
        self._counted = CONFLICT * counts["conflicts"] + PROPAGATION * counts["propagations"]
        spent = self._counted - before + PASS * self.clauses + 200_000
        if verdict is None:
            self._conflicts = max(int(self._conflicts * min(work / spent, 2)), FEWEST_CONFLICTS)
        return verdict, spent

    def model(self) -> np.ndarray:
        """bool [1 + variables], by variable. There is no variable 0, which is false."""
        literals = np.array(self._solver.get_model(), dtype=np.int64)
        is_true = np.zeros(1 + self._variables, dtype=bool)
        is_true[literals[literals > 0]] = True
        return is_true

    def add_at_most(self, literals: list[int], most: int) -> None:
        from pysat.card import CardEnc

        def encode() -> list[list[int]]:
            encoded = CardEnc.atmost(literals, most, top_id=self._variables)
            self._variables = max(self._variables, encoded.nv)
            return encoded.clauses

        with ThreadPoolExecutor(1) as elsewhere:
            self.add(elsewhere.submit(encode).result())
