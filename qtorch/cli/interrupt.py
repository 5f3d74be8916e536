"""Ctrl-C and SIGTERM end a search between generations, so that its best solution is kept."""

import signal
import threading
from collections.abc import Callable
from types import FrameType

from qtorch.cli.requeue import submitit_signal
from qtorch.engine import Observer, Progress


class Interrupt(Observer):
    """Before generation 0 there is nothing to keep, and a second signal does not wait."""

    def __init__(self) -> None:
        self._signaled = False
        self._handlers: dict[int, Callable[[int, FrameType | None], object] | int | None] = {}

    def on_progress(self, progress: Progress) -> None:
        if not self._handlers and threading.current_thread() is threading.main_thread():
            # Under submitit, SIGTERM is `Requeue`'s.
            for number in [signal.SIGINT] if submitit_signal() else [signal.SIGINT, signal.SIGTERM]:
                self._handlers[number] = signal.signal(number, self._handle)

    def wants_to_stop(self) -> bool:
        return self._signaled

    def close(self) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def _handle(self, *_: object) -> None:
        if self._signaled:
            raise KeyboardInterrupt
        self._signaled = True
