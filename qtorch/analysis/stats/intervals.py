"""95% confidence intervals. SciPy is imported late, since every command loads this module."""

import math
import statistics
from collections.abc import Sequence

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2

Interval = tuple[float, float]


def mean_interval(values: Sequence[float]) -> Interval | None:
    """By Student's t. One value gives none."""
    if len(values) < 2:
        return None
    from scipy.special import stdtrit

    mean, error = statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
    reach = float(stdtrit(len(values) - 1, 1 - _TAIL)) * error
    return mean - reach, mean + reach


def median_interval(values: Sequence[float]) -> Interval | None:
    """Two of the values, by the binomial distribution, whatever theirs. It takes six or more."""
    if len(values) < 2:
        return None
    from scipy.special import bdtr

    outside = int((bdtr(range(len(values)), len(values), 0.5) <= _TAIL).sum())
    ordered = sorted(values)
    return (ordered[outside - 1], ordered[-outside]) if outside else None


def share_interval(successes: int, trials: int) -> Interval:
    """Wilson's, which stays useful at no successes and at all."""
    z = statistics.NormalDist().inv_cdf(1 - _TAIL)

    def lowest(count: int) -> float:
        spread = z * math.sqrt(count * (trials - count) / trials + z * z / 4)
        return (count + z * z / 2 - spread) / (trials + z * z) if count else 0.0

    return lowest(successes), 1 - lowest(trials - successes)
