import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import torch

from qtorch.engine.clock import search_clock
from qtorch.kernels.toolkit.compiling import compiling
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.solvers import registry
from tests.hosts.programs import SOLVERS, passes
from tests.support import graph_of, run


def in_a_new_thread(function):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function).result()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere torch itself is not safe to fork")
@pytest.mark.parametrize("program", ["forks_after_a_call", "forks_before_the_import"])
def test_workers_and_threads_find_what_the_main_thread_does(program):
    assert passes(program, NUMBA_THREADING_LAYER="workqueue")


def test_those_programs_run_every_solver():
    assert set(SOLVERS) == set(registry())


@pytest.mark.skipif(sys.platform != "linux", reason="torch's OpenMP may be out of reach")
def test_a_limit_on_threads_holds_for_its_own_thread_alone():
    own, others = torch.get_num_threads(), in_a_new_thread(torch.get_num_threads)
    with limited_threads(others + 1):
        assert torch.get_num_threads() == others + 1
        assert in_a_new_thread(torch.get_num_threads) == others
    assert torch.get_num_threads() == own


def test_a_worker_takes_one_thread_unless_it_is_given_more(monkeypatch):
    def threads(given):
        return run(graph_of(2, (0, 1)), "qea_gcp", 0, threads=given).threads

    monkeypatch.setattr(registry()["qea_gcp"], "useful_threads", lambda *_: 2)
    usual = threads(None)
    monkeypatch.setattr("multiprocessing.parent_process", object)
    assert (threads(None), threads(2)) == (1, usual)


def test_a_clock_hears_only_of_its_own_threads_compilation(monkeypatch):
    def compile_for_a_second():
        with compiling():
            now[0] += 1

    now, heard = [0.0], []
    monkeypatch.setattr("time.perf_counter", lambda: now[0])
    with search_clock(lambda: heard.append(threading.current_thread())) as clock:
        in_a_new_thread(compile_for_a_second)
        assert (clock.seconds(), heard) == (1, [])
        compile_for_a_second()
        assert (clock.seconds(), heard) == (1, [threading.current_thread()])
