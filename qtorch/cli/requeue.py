"""Under submitit, a job that is about to lose its machine saves its search and is queued again.

submitit's own handler would requeue at once, from the middle of a generation. It is held back until
the search has ended with a checkpoint.
"""

import os
import signal
import threading
from collections.abc import Callable
from pathlib import Path
from types import FrameType

from qtorch.engine import Observer, Progress, Run
from qtorch.reporting import Checkpoints

Handler = Callable[[int, FrameType | None], object]


class NotRequeuedError(Exception):
    """The search is saved, and the scheduler will not start it again."""


def submitit_signal() -> signal.Signals | None:
    """That of a timeout or a pre-emption, if submitit runs this very process."""
    name = "SIG" + os.environ.get("SUBMITIT_PREEMPT_SIGNAL", "USR2")
    if "SUBMITIT_EXECUTOR" not in os.environ or name not in signal.Signals.__members__:
        return None
    number = signal.Signals[name]
    return number if callable(signal.getsignal(number)) else None


class Requeue(Observer):
    """Does nothing outside submitit. Before generation 0, there is nothing to hold back for.

    Slurm sends SIGTERM ahead of a pre-emption, and a job that ended then would count as over. So
    that signal only brings a checkpoint, in case the next one is SIGKILL.
    """

    def __init__(self, folder: Path) -> None:
        self._signal, self._checkpoints = submitit_signal(), Checkpoints(folder, 0)
        self._handlers: dict[int, Handler | int | None] = {}
        self._is_signaled = self._owes_checkpoint = False

    def on_start(self, run: Run) -> None:
        if self._signal is not None:
            self._checkpoints.on_start(run)

    def on_progress(self, progress: Progress) -> None:
        if self._signal is None or threading.current_thread() is not threading.main_thread():
            return
        if not self._handlers:
            for number in {signal.SIGTERM, self._signal}:
                self._handlers[number] = signal.signal(number, self._handle)
        if self._owes_checkpoint:
            self._owes_checkpoint = self._is_signaled and not progress.last
            self._checkpoints.on_progress(progress)

    def wants_to_stop(self) -> bool:
        return self._is_signaled

    def close(self) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def hand_over(self) -> None:
        """Lets submitit have a signal that was held back, which ends the process."""
        if self._signal is None or not self._is_signaled:
            return
        handler = self._handlers[self._signal]
        assert callable(handler)
        try:
            handler(self._signal, None)
        except Exception as error:  # it has timed out too often, or scontrol failed
            raise NotRequeuedError(str(error).rstrip(".")) from error

    def _handle(self, number: int, _: FrameType | None) -> None:
        self._owes_checkpoint = True
        self._is_signaled |= number == self._signal
