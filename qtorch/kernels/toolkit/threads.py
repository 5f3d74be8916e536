"""The threads that torch and the compiled kernels use, also after a fork.

Kernels run on torch's own OpenMP threads, since a second pool would compete with the first, which
spins while it waits. Numba's threading layers are never started: one cannot be forked, and another
cannot be entered by two threads. Where OpenMP is out of reach, a kernel starts plain threads.
"""

import ctypes
import multiprocessing
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import torch

from qtorch.kernels.toolkit.team import OPENMP_PLACE, OPENMP_SIZE, OPENMP_START, TEAM, swap_count

_SOFT_PAUSE = 1
_FORKED_WITHOUT_EXEC = 0x40  # among Linux's flags of a process


def _torch_function(name: str) -> Callable[..., int] | None:
    """A C function from torch's libraries, looked up in the order of the dynamic linker."""
    if os.name == "posix" and torch.backends.openmp.is_available():
        for library in (None, torch._C.__file__):
            with suppress(AttributeError, OSError):
                return getattr(ctypes.CDLL(library), name)
    return None


def _address(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def _is_a_fork() -> bool:
    with suppress(OSError):
        flags = Path("/proc/self/stat").read_bytes().rpartition(b")")[2].split()[6]
        if int(flags) & _FORKED_WITHOUT_EXEC:
            return True
    is_child = multiprocessing.parent_process() is not None
    return is_child and multiprocessing.get_start_method(allow_none=True) == "fork"


class _OpenMP:
    """A fork copies GNU OpenMP's pool without its threads, and the child waits for them forever.

    So the pool is dissolved before a fork, and each side starts a new one when it needs one. If
    that could not be done, the pool `is_lost`, and nothing may ask it for a second thread.
    """

    def __init__(self) -> None:
        self.set_count = _torch_function("omp_set_num_threads")
        self.swap_mkl_count = _torch_function("MKL_Set_Num_Threads_Local")
        self._pause = _torch_function("omp_pause_resource_all")
        self.is_lost = False
        for place, name in (
            (OPENMP_START, "GOMP_parallel"),
            (OPENMP_PLACE, "omp_get_thread_num"),
            (OPENMP_SIZE, "omp_get_num_threads"),
        ):
            TEAM[place] = _address(_torch_function(name))
        if _is_a_fork():  # from before this module was imported
            self._give_up()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(before=self._dissolve, after_in_child=self._go_on_in_child)

    def _dissolve(self) -> None:
        if self._pause and not self.is_lost:
            self._pause(_SOFT_PAUSE)

    def _go_on_in_child(self) -> None:
        if not self._pause:  # it came with OpenMP 5
            self._give_up()

    def _give_up(self) -> None:
        self.is_lost, TEAM[OPENMP_START] = True, 0


_OPENMP = _OpenMP()


@contextmanager
def limited_threads(count: int) -> Iterator[None]:
    """Gives this thread's torch operations and kernels `count` threads, for the time being."""
    for_torch = 1 if _OPENMP.is_lost else count
    # torch.set_num_threads would also set the count with which the program's other threads start.
    set_count = _OPENMP.set_count or torch.set_num_threads
    with ExitStack() as stack:
        stack.callback(swap_count, swap_count(count))
        stack.callback(set_count, torch.get_num_threads())
        set_count(for_torch)
        if swap_mkl_count := _OPENMP.swap_mkl_count:
            stack.callback(swap_mkl_count, swap_mkl_count(for_torch))
        yield
