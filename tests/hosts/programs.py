"""Programs that use qtorch, each for a fresh process: `python -m tests.hosts.programs NAME`."""

import faulthandler
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba
import numpy as np
import torch

FORK = multiprocessing.get_context("fork")
SOLVERS = ("hybrid_gcp", "hybrid_mcp", "qea_gcp", "qea_mcp", "ma_gcp", "ga_gcp")


def passes(program, **variables):
    """Runs one of the functions below in a fresh process, with these environment variables."""
    command = [sys.executable, "-m", "tests.hosts.programs", program]
    environment, root = os.environ | variables, Path(__file__).parents[2]
    run = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    print(run.stderr, file=sys.stderr)
    return run.stdout == "done\n"


def solved(solver):
    """qtorch is imported only here, so that a program can fork before it does that."""
    import qtorch
    from qtorch.graphs.generators import random_graph

    graph = qtorch.Graph.numbered(random_graph(90, 0.7, 1))
    stop = qtorch.Stop(seconds=None, generations=3, target=None)
    result = qtorch.solve(graph, solver, stop=stop, threads=2)
    assert result.valid or result.solution is None
    return result.solution, result.statistics


def use_torchs_threads(_=None):
    torch.set_num_threads(2)
    return int(torch.ones(10**6).sum())


def in_a_fork(function, arguments):
    with FORK.Pool(1, initializer=give_up_in_time) as pool:
        return pool.map(function, arguments)


def give_up_in_time(_=None):
    """A process that hangs says where and ends. Compiling every kernel takes less."""
    faulthandler.register(signal.SIGALRM, chain=True)
    signal.alarm(900)


class Solutions(torch.utils.data.Dataset):
    def __len__(self):
        return len(SOLVERS)

    def __getitem__(self, index):
        return solved(SOLVERS[index])


def forks_after_a_call():
    expected = list(map(solved, SOLVERS))
    assert in_a_fork(solved, SOLVERS) == expected
    assert in_a_fork(use_torchs_threads, [0]) == [10**6]
    loader = torch.utils.data.DataLoader(
        Solutions(),
        batch_size=None,
        collate_fn=tuple,
        num_workers=1,
        worker_init_fn=give_up_in_time,
        multiprocessing_context=FORK,
    )
    assert list(loader) == expected

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solved, SOLVERS * 2)) == expected * 2
    forks_while_another_thread_compiles()

    try:
        layer = numba.threading_layer()
    except ValueError:  # none has been started, so it cannot matter which Numba has
        layer = None
    assert layer is None


def forks_while_another_thread_compiles():
    from numba.core.compiler_lock import global_compiler_lock

    def hold_the_compiler():
        with global_compiler_lock:
            holding.set()
            threading.Event().wait(0.1)

    holding = threading.Event()
    threading.Thread(target=hold_the_compiler).start()
    holding.wait()
    if not (child := os.fork()):
        os._exit(not global_compiler_lock._lock.acquire(timeout=5))
    assert os.waitpid(child, 0)[1] == 0


def forks_before_the_import():
    """The child inherits torch's pool without its threads, and qtorch had no say in that."""
    use_torchs_threads()
    assert "qtorch" not in sys.modules
    forked = in_a_fork(solved, ["qea_gcp"])
    with ThreadPoolExecutor(3) as pool:  # these import qtorch and load its kernels all at once
        assert list(pool.map(solved, ["qea_gcp"] * 3)) == forked * 3


def last(values):
    return values[-1]


def shares_an_empty_cache():
    """Eight processes compile one kernel at once, for a type each. A ninth loads all eight."""
    from qtorch.kernels.toolkit.jit import kernel

    def check(kinds, compilations, barrier):
        barrier.wait()
        for kind in kinds:
            assert compiled(np.arange(9, dtype=kind)) == 8
        assert compiled.stats.cache_misses.total() == compilations

    def run_together(*jobs):
        barrier = FORK.Barrier(len(jobs))
        processes = [FORK.Process(target=check, args=(*job, barrier)) for job in jobs]
        for process in processes:
            process.start()
        for process in processes:
            process.join()
        assert [process.exitcode for process in processes] == [0] * len(jobs)

    compiled, kinds = kernel(last), ["i1", "i2", "i4", "i8", "u1", "u2", "f4", "f8"]
    numba.njit(lambda: 0)()  # Numba's start-up, once for all
    run_together(*(([kind], 1) for kind in kinds))
    run_together((kinds, 0))


if __name__ == "__main__":
    give_up_in_time()
    globals()[sys.argv[1]]()
    print("done")
