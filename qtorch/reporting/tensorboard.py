"""TensorBoard curves, written at a bounded cost."""

import time
from pathlib import Path

from tensorboard.compat.proto.event_pb2 import Event
from tensorboard.summary.writer.record_writer import RecordWriter

from qtorch.checks import check_optional_integer
from qtorch.engine import Observer, Progress, Run

FLUSH_SECONDS = 2.0


class Allowance:
    """Lets an activity take a share of the search time, and a little to begin with."""

    def __init__(self, share: float, advance_seconds: float) -> None:
        self._share = share
        self._spent = -advance_seconds

    def permits(self, search_seconds: float) -> bool:
        return self._spent <= self._share * search_seconds

    def charge_since(self, start: float) -> None:
        self._spent += time.perf_counter() - start


class TensorBoard(Observer):
    """Logs each `every`-th generation; by default, as many as cost 2% of the run.

    The first and last generations and those with a new best value are always logged.
    """

    def __init__(self, folder: Path, every: int | None = None) -> None:
        check_optional_integer("log.every", every, 1)
        self._folder, self._every = Path(folder), every
        self._writer: RecordWriter | None = None

    def on_start(self, run: Run) -> None:
        # The first hundreds of generations shape a curve, so they get time in advance.
        self._curves, self._diagnostics = Allowance(0.015, 0.03), Allowance(0.005, 0.0)
        self._flushed = self._rate_seconds = 0.0
        self._rate_evaluations = 0
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"events.out.tfevents.{time.time_ns()}.qtorch"
        self._writer = RecordWriter(path.open("wb"))
        self._writer.write(
            Event(wall_time=time.time(), file_version="brain.Event:2").SerializeToString()
        )

    def on_progress(self, progress: Progress) -> None:
        if self._every is None:
            due = self._curves.permits(progress.seconds)
        else:
            due = progress.generation % self._every == 0
        if not (due or progress.improved or progress.last):
            return
        scalars = {}
        if progress.last or self._diagnostics.permits(progress.seconds):
            start = time.perf_counter()
            scalars = progress.solver.diagnostics() | self._throughput(progress)
            self._diagnostics.charge_since(start)
        start = time.perf_counter()
        scalars |= progress.solver.curves()
        if progress.value is not None:
            scalars["value/best"] = progress.value
        self._write(scalars, progress)
        self._curves.charge_since(start)

    def close(self) -> None:
        if self._writer is not None:
            self._writer.close()

    def _throughput(self, progress: Progress) -> dict[str, float]:
        seconds = progress.seconds - self._rate_seconds
        evaluations = progress.solver.evaluations - self._rate_evaluations
        self._rate_seconds, self._rate_evaluations = progress.seconds, progress.solver.evaluations
        return {"throughput/individuals_per_second": evaluations / seconds} if seconds > 0 else {}

    def _write(self, scalars: dict[str, float], progress: Progress) -> None:
        assert self._writer is not None
        event = Event(wall_time=time.time(), step=progress.generation)
        for tag, value in scalars.items():
            event.summary.value.add(tag=tag, simple_value=value)
        self._writer.write(event.SerializeToString())
        if progress.seconds - self._flushed >= FLUSH_SECONDS:
            self._writer.flush()
            self._flushed = progress.seconds
