"""How a run behaves inside a program that has torch settings, workers and a terminal of its own."""

import logging
import multiprocessing
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache

import torch

from qtorch.engine.observer import Observer
from qtorch.kernels.toolkit.compiling import COMPILING, watching

log = logging.getLogger(__name__)


@contextmanager
def as_a_guest(observers: Sequence[Observer]) -> Iterator[None]:
    """Sets this thread's default device and autocasting aside, and explains a slow first call.

    The default dtype and deterministic algorithms hold for all threads, so they are never touched:
    the solvers name their dtypes, and use only operations that have a deterministic form.
    """
    with ExitStack() as stack:
        if not torch.empty(0).is_cpu:  # only then, since it slows every operation down
            stack.enter_context(torch.device("cpu"))
        for device_type in ("cpu", "cuda"):
            if torch.is_autocast_enabled(device_type):
                stack.enter_context(torch.autocast(device_type, enabled=False))
        if not any(map(_tells_of_compiling, observers)):
            stack.enter_context(watching(COMPILING, _say_once_that_it_compiles))
        yield


def default_threads() -> int | None:
    """One in a pool's worker: OpenMP's threads spin as they wait, and crawl on shared cores."""
    return None if multiprocessing.parent_process() is None else 1


def _tells_of_compiling(observer: Observer) -> bool:
    return getattr(type(observer), "on_compile", None) is not Observer.on_compile


@cache
def _say_once_that_it_compiles() -> None:
    # Python shows no lower level unless the program has set logging up.
    log.warning("qtorch is compiling kernels for this machine; later runs load them from disk")
