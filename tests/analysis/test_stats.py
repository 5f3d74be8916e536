"""Each figure is worked out in its test."""

import itertools
import math
from statistics import NormalDist

import pytest
from pytest import approx

from qtorch.analysis.stats.intervals import mean_interval, median_interval, share_interval
from qtorch.analysis.stats.rank_tests import (
    friedman,
    holm,
    mann_whitney,
    shares_differ,
    superiority,
    wilcoxon,
)


def test_the_interval_of_a_mean():
    reach = 2.776 * math.sqrt(2.5 / 5)  # t with 4 degrees of freedom; the variance is 10 / 4
    assert mean_interval([1, 2, 3, 4, 5]) == approx((3 - reach, 3 + reach), abs=1e-3)
    assert (mean_interval([7, 7]), mean_interval([7])) == ((7, 7), None)


def test_the_interval_of_a_median():
    # Of ten values, at most one is below the median in 11 / 1024 cases, and at most two in 56.
    assert median_interval(range(10, 0, -1)) == (2, 9)
    # All on one side: 2 / 64 is less than 5%, and 2 / 32 is not.
    assert (median_interval(range(6)), median_interval(range(5))) == ((0, 5), None)


def test_the_interval_of_a_share():
    assert share_interval(0, 20) == (0, approx(1.96**2 / (20 + 1.96**2), abs=1e-4))
    assert share_interval(20, 20)[1] == 1
    for end in share_interval(3, 10):  # the shares from which 0.3 is 1.96 standard errors away
        assert abs(0.3 - end) / math.sqrt(end * (1 - end) / 10) == approx(1.96, abs=1e-3)


def test_holm_multiplies_by_the_tests_left_and_never_falls():
    assert holm([0.01, 0.04, 0.03, 0.005]) == approx([0.03, 0.06, 0.06, 0.02])
    assert (holm([0.6, 0.7]), holm([])) == ([1, 1], [])


@pytest.mark.parametrize(
    ("first", "second", "p"),
    [
        ([1, 2, 3], [4, 5, 6], 2 / 20),  # one of the 20 splits, on either side
        ([1, 2, 4], [3, 5, 6], 4 / 20),
        ([5, 5, 5], [6, 6, 6], 2 / 20),  # where the normal approximation gives 0.047
        ([5, 5, 5], [math.inf] * 3, 2 / 20),
        ([5, 5, 5, 5, 6], [5, 6, 6, 6, 6], 2 * (5 * 5 + 1) / 252),  # four or five of the 5s
        ([5, 5], [5, 5, 5], 1),
        ([5], [6], 1),
    ],
)
def test_mann_whitney_on_small_samples(first, second, p):
    assert mann_whitney(first, second) == mann_whitney(second, first) == approx(p)


@pytest.mark.parametrize(
    ("first", "second", "p"),
    [
        ([5] * 30, [5] * 26 + [6] * 4, 2 * math.comb(30, 4) / math.comb(60, 4)),  # normal: 0.042
        ([5, 6, 6], [6] * 100, 2 * 3 / 103),  # normal: 1e-8
        ([4, 5, 6], [6] * 1000, 2 * 3 * 2 / (1003 * 1002)),
        ([5], [5] * 40 + [6] * 960, 2 * 41 / 1001),
        ([5] * 30, [6] * 30, 2 / math.comb(60, 30)),
    ],
)
def test_mann_whitney_counts_the_splits_of_large_samples_with_ties(first, second, p):
    both_ways = [mann_whitney(first, second), mann_whitney(second, first)]
    assert both_ways == approx([p, p], rel=1e-6, abs=0)


def test_counting_splits_equals_trying_each():
    first, second = [1, 1, 2, 3, 5], [1, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6]
    both = first + second
    wins = [sum((own > other) - (own < other) for other in both) for own in both]
    splits = [sum(each) for each in itertools.combinations(wins, len(first))]
    as_low = sum(each <= sum(wins[: len(first)]) for each in splits)
    assert mann_whitney(first, second) == approx(2 * as_low / len(splits))


def test_mann_whitney_is_approximate_for_many_runs_with_many_values():
    first, second = [1, 2, 3, 4, 5] * 100, [1, 2, 3, 4, 5] * 80 + [2, 3, 4, 5, 5] * 20
    # The five groups of ties shrink the variance of U.
    shrunk = sum(ties**3 - ties for ties in (180, 200, 200, 200, 220)) / (1000 * 999)
    distance = abs(superiority(first, second) - 0.5) * 500 * 500
    normal = 2 * NormalDist().cdf(-(distance - 0.5) / math.sqrt(500 * 500 / 12 * (1001 - shrunk)))
    assert mann_whitney(first, second) == approx(normal)


def test_superiority_counts_ties_as_halves():
    assert superiority([1, 2], [2, 3]) == 3.5 / 4
    assert superiority([math.inf], [math.inf, 1]) == 0.5 / 2


def test_wilcoxon():
    # Of the 64 ways to sign six ranks, three give the negative ones a sum of at most 2.
    assert wilcoxon([1, -2, 3, 4, 5, 6, 0]) == approx(2 * 3 / 64)
    assert wilcoxon([1, 1, 1, -1]) == approx(2 * 5 / 16)
    assert wilcoxon([0, 0]) == wilcoxon([0, 3]) == 1


def test_friedman():
    # The ranks add up to 5, 7 and 12. With two degrees of freedom, p is exp(-x / 2).
    statistic = 12 / (4 * 3 * 4) * (25 + 49 + 144) - 3 * 4 * 4
    assert friedman([[1, 2, 3]] * 3 + [[2, 1, 3]]) == approx((statistic, math.exp(-statistic / 2)))
    assert friedman([[1, 2, 3]] * 3 + [[2, 1, 3], [2, 2, 2]])[0] == approx(statistic)
    assert friedman([[2, 2, 2]] * 2) == (0, 1)


def test_fisher():
    assert shares_differ(3, 4, 1, 4) == approx((1 + 16 + 16 + 1) / 70)
