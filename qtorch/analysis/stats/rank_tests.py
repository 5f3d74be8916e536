"""SciPy's tests, all two-sided, with what ties and small samples ask of them.

SciPy is imported late, since that takes a second and a sweep's own table has no test.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

LEVEL = 0.05
# Enough to try every split of eight runs against eight. Larger samples get that many at random.
_SPLITS = 20_000
_MOST_PERMUTED = 200


def holm(chances: Sequence[float]) -> list[float]:
    """The p-values of one family of tests, corrected by Holm's step-down method."""
    corrected, highest = [1.0] * len(chances), 0.0
    for rank, index in enumerate(sorted(range(len(chances)), key=chances.__getitem__)):
        highest = max(highest, chances[index] * (len(chances) - rank))
        corrected[index] = min(highest, 1.0)
    return corrected


def superiority(first: Sequence[float], second: Sequence[float]) -> float:
    """Vargha and Delaney's A: the chance that one of `first` is the less, with ties as halves."""
    ordered = np.sort(first)
    below = sum(np.searchsorted(ordered, second, side).sum() for side in ("left", "right"))
    return float(below / (2 * len(first) * len(second)))


def mann_whitney(first: Sequence[float], second: Sequence[float]) -> float:
    """The p-value for two independent samples, which may hold infinities."""
    _, levels = np.unique([*first, *second], return_inverse=True)
    if not levels.any() or len(levels) == 2:
        return 1.0
    return _mann_whitney(*(tuple(sorted(each)) for each in np.split(levels, [len(first)])))


@cache
def _mann_whitney(first: tuple[int, ...], second: tuple[int, ...]) -> float:
    """Colors tie so often that the normal approximation would call 5 5 5 against 6 6 6 significant.

    It serves only for large samples, and below the p-values that random splits can resolve.
    """
    from scipy import stats

    size = len(first) + len(second)
    if size <= _MOST_PERMUTED and len({*first, *second}) == size:
        return float(stats.mannwhitneyu(first, second, method="exact").pvalue)
    normal = float(stats.mannwhitneyu(first, second, method="asymptotic").pvalue)
    if size > _MOST_PERMUTED or (normal < 2 / _SPLITS and math.comb(size, len(first)) > _SPLITS):
        return normal
    splits = stats.PermutationMethod(n_resamples=_SPLITS, rng=np.random.default_rng(0))
    return float(stats.mannwhitneyu(first, second, method=splits).pvalue)


def wilcoxon(differences: Sequence[float]) -> float:
    """The signed-rank test's p-value. Zeros are left out, as Wilcoxon did."""
    nonzero = [each for each in differences if each]
    if len(nonzero) < 2:
        return 1.0
    from scipy import stats

    return float(stats.wilcoxon(nonzero).pvalue)


def friedman(ranks: Sequence[Sequence[float]]) -> tuple[float, float]:
    """The statistic and the p-value, from the ranks of three or more solvers on each graph."""
    if all(len(set(row)) == 1 for row in ranks):
        return 0.0, 1.0
    from scipy import stats

    result = stats.friedmanchisquare(*np.transpose(ranks))
    return float(result.statistic), float(result.pvalue)


def shares_differ(successes: int, trials: int, other_successes: int, other_trials: int) -> float:
    """The p-value of Fisher's exact test."""
    from scipy import stats

    table = [[successes, trials - successes], [other_successes, other_trials - other_successes]]
    return float(stats.fisher_exact(table).pvalue)
