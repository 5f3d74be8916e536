import numba
import numpy as np
import pytest

from qtorch.kernels.toolkit.sharing import MOST_PARTS, for_each
from qtorch.kernels.toolkit.team import OPENMP_START, TEAM
from qtorch.kernels.toolkit.threads import limited_threads


@numba.njit
def visit(one, visits):
    visits[one] += 1


@numba.njit
def visit_all(visits):
    for_each(len(visits), visit, (visits,))


this_thread = numba.types.ExternalFunction("PyThread_get_thread_ident", numba.types.ulong())


@numba.njit
def meet(one, threads):
    """Waits, for a few seconds at most, until every individual is in the hands of a thread."""
    threads[one] = this_thread()
    for _ in range(10**9):
        if threads.all() or not this_thread():  # the call makes it read the array anew
            break
    if one == 2:
        raise MemoryError


@numba.njit(nogil=True)
def meet_all(threads):
    for_each(len(threads), meet, (threads,))


@pytest.fixture(params=["torch's threads", "plain threads"])
def team(request):
    start = TEAM[OPENMP_START]
    TEAM[OPENMP_START] = start if request.param == "torch's threads" else 0
    yield
    TEAM[OPENMP_START] = start


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_each_individual_is_visited_once(team, threads):
    with limited_threads(threads):
        for count in (0, 1, 3, MOST_PARTS + 1, 100_003):
            visit_all(visits := np.zeros(count, np.int64))
            assert visits.tolist() == [1] * count


def test_threads_work_at_the_same_time_and_a_failure_is_passed_on(team):
    with limited_threads(3), pytest.raises(MemoryError):
        meet_all(threads := np.zeros(3, np.uint64))
    assert len(set(threads)) == 3
