"""SciPy's tests, all two-sided, with what ties and small samples ask of them.

SciPy is imported late, since that takes a second and a sweep's own table has no test.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

LEVEL = 0.05
# Enough to try every split of eight runs against eight.
_MOST_SPLITS = 20_000
_MOST_UNTIED = 200
_MOST_PARTIAL_SPLITS = 2_000_000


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

    Large samples do not mend that: one 5 among 3 runs against 100 runs of 6 would get p = 1e-8.
    """
    from scipy import stats

    size = len(first) + len(second)
    method: object = "asymptotic"
    if len({*first, *second}) == size:
        method = "exact" if size <= _MOST_UNTIED else method
    elif min(len(first), len(second)) > 1 and math.comb(size, len(first)) <= _MOST_SPLITS:
        method = stats.PermutationMethod(n_resamples=_MOST_SPLITS)
    elif (p := _by_counting(*sorted([first, second], key=len))) is not None:
        return p
    return float(stats.mannwhitneyu(first, second, method=method).pvalue)


def _by_counting(few: tuple[int, ...], many: tuple[int, ...]) -> float | None:
    """The p-value over all splits, which only differ in how many of each value go to `few`.

    None if there are too many such counts, which is where the normal approximation holds.
    """
    from scipy import stats

    ties, size = np.bincount(few + many), len(few)
    ranks = 2 * ties.cumsum() - ties + 1  # doubled, to be whole
    taken, sums, work = np.zeros(1, np.int64), np.zeros(1, np.int64), 0
    chances: np.ndarray = np.ones(1)
    *rarer, commonest = ties.argsort()
    # Given the sample's size, any chance of being taken makes all splits equally likely.
    share = size / ties.sum()
    for value in rarer:
        counts = np.arange(min(ties[value], size) + 1)[:, None]
        if (work := work + counts.size * taken.size) > _MOST_PARTIAL_SPLITS:
            return None
        fits = taken + counts <= size
        keys = (sums + counts * ranks[value]) * (size + 1) + taken + counts
        keys, places = np.unique(keys[fits], return_inverse=True)
        chances = np.bincount(places, (chances * stats.binom.pmf(counts, ties[value], share))[fits])
        sums, taken = np.divmod(keys, size + 1)
    chances = chances * stats.binom.pmf(size - taken, ties[commonest], share)
    beyond = sums + (size - taken) * ranks[commonest] - ranks[list(few)].sum()
    tail = min(chances[beyond <= 0].sum(), chances[beyond >= 0].sum())
    return min(float(2 * tail / chances.sum()), 1.0)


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
