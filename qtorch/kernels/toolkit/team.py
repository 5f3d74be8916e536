"""What compiled code reads to find the threads that share a kernel. `threads.py` fills it in."""

import ctypes

from llvmlite import binding

SYMBOL = "qtorch_team"
# The addresses of OpenMP's GOMP_parallel, omp_get_thread_num and omp_get_num_threads, the first
# being 0 where OpenMP cannot be used; and the key to each thread's own count of threads.
OPENMP_START, OPENMP_PLACE, OPENMP_SIZE, COUNT_KEY = range(4)
TEAM = (ctypes.c_int64 * 4)()

_ADDRESS = ctypes.c_void_p
_new_key = ctypes.PYFUNCTYPE(_ADDRESS)(("PyThread_tss_alloc", ctypes.pythonapi))
_open_key = ctypes.PYFUNCTYPE(ctypes.c_int, _ADDRESS)(("PyThread_tss_create", ctypes.pythonapi))
_get = ctypes.PYFUNCTYPE(_ADDRESS, _ADDRESS)(("PyThread_tss_get", ctypes.pythonapi))
_set = ctypes.PYFUNCTYPE(ctypes.c_int, _ADDRESS, _ADDRESS)(("PyThread_tss_set", ctypes.pythonapi))

TEAM[COUNT_KEY] = _new_key()
_open_key(TEAM[COUNT_KEY])
binding.add_symbol(SYMBOL, ctypes.addressof(TEAM))


def swap_count(count: int) -> int:
    """Sets how many threads this thread's kernels take without OpenMP; returns the old number."""
    before = _get(TEAM[COUNT_KEY]) or 0
    _set(TEAM[COUNT_KEY], count)
    return before
