"""Tells a thread that its time is going into compilation, which is no search time."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

# Numba announces its own work under the first names. The others share its mechanism.
FUSING = "qtorch:fusing"
PREPARING = ("numba:compiler_lock", FUSING)
COMPILING = ("numba:compile", FUSING)

Callback = Callable[[], None]


class _Watchers(threading.local):
    def __init__(self) -> None:
        self.all: list[tuple[tuple[str, ...], Callback, Callback]] = []


class _Relay(event.Listener):
    """Numba tells every listener of every thread's events. This tells the thread's own watchers."""

    def on_start(self, happening: event.Event) -> None:
        for kinds, started, _ in _watchers.all:
            if happening.kind in kinds:
                started()

    def on_end(self, happening: event.Event) -> None:
        for kinds, _, ended in _watchers.all:
            if happening.kind in kinds:
                ended()


_watchers = _Watchers()
# For good: Numba skips a listener if another thread removes one during an announcement.
for _kind in {*PREPARING, *COMPILING}:
    event.register(_kind, _Relay())

# A child that is forked while another thread compiles would find the compiler locked forever.
if hasattr(os, "register_at_fork"):
    _lock = global_compiler_lock._lock
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


def compiling() -> AbstractContextManager[None]:
    return event.trigger_event(FUSING)


@contextmanager
def watching(
    kinds: tuple[str, ...], started: Callback, ended: Callback = lambda: None
) -> Iterator[None]:
    """Calls back around each of this thread's events of these `kinds`."""
    _watchers.all.append((kinds, started, ended))
    try:
        yield
    finally:
        _watchers.all.pop()
