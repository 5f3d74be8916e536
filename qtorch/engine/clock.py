"""Search time."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from qtorch.kernels.toolkit.compiling import COMPILING, PREPARING, watching


class SearchClock:
    """Wall time that stands still while its thread compiles kernels or loads them from disk."""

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


@contextmanager
def search_clock(on_compile: Callable[[], None]) -> Iterator[SearchClock]:
    """Starts a clock. `on_compile` is called for each kernel that is not in the disk cache."""
    clock = SearchClock()
    with watching(PREPARING, clock.pause, clock.resume), watching(COMPILING, on_compile):
        yield clock
