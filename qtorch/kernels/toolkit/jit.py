"""How kernels are compiled and cached."""

import functools
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec, TypeVar

import numba
import torch
from llvmlite import ir
from numba.core.dispatcher import Dispatcher
from numba.core.typing import Signature

from qtorch.cache import cache_folder
from qtorch.kernels.toolkit.disk_cache import DiskCache
from qtorch.kernels.toolkit.sources import digest_of_sources

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
# What an intrinsic makes of its arguments' types: a signature, and what emits its instructions.
Intrinsic = tuple[Signature, Callable[..., ir.Value]]

_CACHE = Path(os.environ.get("NUMBA_CACHE_DIR") or cache_folder() / "kernels")
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def _once_for_each_type(dispatcher: Dispatcher) -> Dispatcher:
    """Numba would compile a function again for each constant that another one passes to it."""
    if resolve := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda kinds, named: resolve(
            tuple(map(numba.types.unliteral, kinds)), named
        )
    return dispatcher


def kernel(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """A compiled function that is kept on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    folder = _CACHE / digest_of_sources(Path(inspect.getfile(function)))
    dispatcher._cache = DiskCache(function, folder)
    return _once_for_each_type(dispatcher)


def threaded(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """A kernel that uses `for_each`. It is called from Python."""
    compiled = kernel(function)

    @functools.wraps(function)
    def launch(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        torch.get_num_threads()  # a new thread's OpenMP learns of torch's count only by this
        return compiled(*arguments, **keywords)

    return launch


def inline(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """A part of a kernel. It may not allocate, which frees it from counting references."""
    decorate = numba.njit(forceinline=True, _nrt=False, no_cpython_wrapper=True, **_OPTIONS)
    return _once_for_each_type(decorate(function))
