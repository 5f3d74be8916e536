"""Search time."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from numba.core import event

from qtorch.kernels.toolkit.compiling import COMPILING, PREPARING


class SearchClock:
    """Wall time that stands still while kernels are compiled or loaded from disk."""

    def __init__(self) -> None:
        self._origin = time.perf_counter()
        self._pauses = 0
        self._paused_at = 0.0

    def seconds(self) -> float:
        return time.perf_counter() - self._origin

    def pause(self) -> None:
        if not self._pauses:
            self._paused_at = time.perf_counter()
        self._pauses += 1

    def resume(self) -> None:
        self._pauses -= 1
        if not self._pauses:
            self._origin += time.perf_counter() - self._paused_at

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.pause()
        try:
            yield
        finally:
            self.resume()


class _Listener(event.Listener):
    def __init__(self, started: Callable[[], None], ended: Callable[[], None]) -> None:
        self._started, self._ended = started, ended

    def on_start(self, _: object) -> None:
        self._started()

    def on_end(self, _: object) -> None:
        self._ended()


@contextmanager
def search_clock(on_compile: Callable[[], None]) -> Iterator[SearchClock]:
    """Starts a clock. `on_compile` is called for each kernel that is not in the disk cache."""
    clock = SearchClock()
    with ExitStack() as stack:
        for kinds, listener in (
            (PREPARING, _Listener(clock.pause, clock.resume)),
            (COMPILING, _Listener(on_compile, lambda: None)),
        ):
            for kind in kinds:
                stack.enter_context(event.install_listener(kind, listener))
        yield clock
