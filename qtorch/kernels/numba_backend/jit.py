"""How kernels are compiled and cached."""

import functools
import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from qtorch.cache import cache_folder

# Numba notices a change to a kernel's own file only. Kernels import code from these modules alone,
# so a cache folder named after them can never hold a stale kernel.
_SHARED_MODULES = (
    *("jit", "aligned", "bitsets", "draws", "sharing", "vectors"),
    *("move_table", "clash_table", "../splitmix"),
)


def _kernel_cache() -> str:
    digest = hashlib.sha256()
    for name in _SHARED_MODULES:
        digest.update((Path(__file__).parent / f"{name}.py").read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or cache_folder() / "kernels"
    return str(Path(root) / digest.hexdigest()[:12])


_CACHE = _kernel_cache()
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def _once_for_each_type(dispatcher: Any) -> Any:
    """Numba would compile a function again for each constant that another one passes to it."""
    if resolve := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda kinds, named: resolve(
            tuple(map(numba.types.unliteral, kinds)), named
        )
    return dispatcher


def _cached(function: Callable[..., Any], parallel: bool) -> Any:
    # Numba fixes a function's cache folder when it is decorated.
    others, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE
    try:
        return numba.njit(cache=True, parallel=parallel, **_OPTIONS)(function)
    except RuntimeError:  # no folder is writable
        return numba.njit(parallel=parallel, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = others


def kernel(function: Callable[..., Any]) -> Any:
    """A compiled function that is kept on disk."""
    return _once_for_each_type(_cached(function, parallel=False))


def parallel(function: Callable[..., Any]) -> Any:
    """A kernel whose `prange` loop is shared among threads."""
    return _cached(function, parallel=True)


def threaded(function: Callable[..., Any]) -> Any:
    """A kernel that uses `for_each`. It is called from Python."""
    compiled = kernel(function)

    @functools.wraps(function)
    def launch(*arguments: Any) -> Any:
        # This loads the threading layer. Doing so at import would break a program that forks.
        numba.get_num_threads()
        return compiled(*arguments)

    return launch


def inline(function: Callable[..., Any]) -> Any:
    """A part of a kernel. It may not allocate, which frees it from counting references."""
    decorate = numba.njit(forceinline=True, _nrt=False, no_cpython_wrapper=True, **_OPTIONS)
    return _once_for_each_type(decorate(function))
