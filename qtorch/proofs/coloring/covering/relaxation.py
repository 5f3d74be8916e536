"""The linear program that covers vertices with as few sets as it can, in fractions, by HiGHS.

It only suggests weights. Whoever draws a bound from them weighs the sets again, in integers.
"""

import numpy as np

from qtorch.proofs.coloring.covering.sets import UNIT
from qtorch.proofs.stepwise import Steps

# Each restart costs a factorization, so it pauses less often than the rest.
STEP, MOST_STEPS = 30_000_000, 1000


class Relaxation:
    """At most `k` sets of `table` are to hold the vertices that are not `covered`.

    `scipy.optimize.linprog` can neither pause nor start warm, so this uses the class beneath it.
    """

    def __init__(self, table: np.ndarray, covered: np.ndarray, k: int) -> None:
        from scipy.optimize._highspy import _core

        self.table, self.covered, self.k = table, covered, k
        self._highs, self._paused = _core._Highs(), _core.HighsModelStatus.kIterationLimit
        size, count, real = len(covered), len(table), ~covered[table]
        sizes, members = real.sum(axis=1), table[real].astype(np.int32)
        self._pivot = 5000 + 4 * len(members) + 200 * size
        options = {
            "output_flag": False,
            "presolve": "off",
            "solver": "simplex",
            "objective_bound": k + 0.002,
            "simplex_iteration_limit": STEP // self._pivot + 20,
        }
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
        no_entries = 0, np.zeros(size, dtype=np.int32), members[:0], np.empty(0)
        self._highs.addRows(size, 1.0 - covered, np.full(size, np.inf), *no_entries)
        starts, ones = (np.cumsum(sizes) - sizes).astype(np.int32), np.ones(count)
        entries = len(members), starts, members, np.ones(len(members))
        self._highs.addCols(count, ones, 0 * ones, np.inf * ones, *entries)

    def solve(self, allowed: np.ndarray, taken: list[int]) -> Steps[tuple[np.ndarray, np.ndarray]]:
        """The sets' shares and the weights, given the rows that may and that must be used."""
        highs, count = self._highs, len(self.table)
        lower, upper = np.zeros(count), np.zeros(count)
        lower[taken], upper[taken], upper[allowed] = 1, np.inf, np.inf
        highs.changeColsBounds(count, np.arange(count, dtype=np.int32), lower, upper)
        for _ in range(MOST_STEPS):
            highs.run()
            yield 500_000 + (max(highs.getInfo().simplex_iteration_count, 0) + 20) * self._pivot
            if highs.getModelStatus() != self._paused:
                break
        solution = highs.getSolution()
        if len(solution.col_value) != count or len(solution.row_dual) != len(self.covered):
            return lower, np.zeros(len(self.covered), dtype=np.int64)
        duals = np.nan_to_num(solution.row_dual).clip(0, 1)
        return np.nan_to_num(solution.col_value), (duals * UNIT).astype(np.int64)
