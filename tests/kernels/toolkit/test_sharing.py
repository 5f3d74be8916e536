import numba
import numpy as np
import pytest

from qtorch.kernels.toolkit.sharing import MOST_PARTS, for_each
from qtorch.kernels.toolkit.threads import limited_threads


@numba.njit
def visit(one, visits):
    visits[one] += 1


@numba.njit
def visit_all(visits):
    for_each(len(visits), visit, (visits,))


@pytest.mark.parametrize("threads", [1, 2])
def test_each_individual_is_visited_once(threads):
    with limited_threads(min(threads, numba.config.NUMBA_NUM_THREADS)):
        for count in (0, 1, 3, MOST_PARTS + 1, 100_003):
            visit_all(visits := np.zeros(count, np.int64))
            assert visits.tolist() == [1] * count
