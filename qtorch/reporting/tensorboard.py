"""What a run shows in TensorBoard, written at a bounded cost."""

import time
from dataclasses import asdict
from pathlib import Path

from qtorch.checks import check_optional_integer
from qtorch.engine import Observer, Progress, Run
from qtorch.reporting.disk import Mishaps, cannot_write
from qtorch.reporting.events import EventFile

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

    The first and last generations and those with a new best value are always logged. The Q-bits'
    picture is taken each time the generations have tripled, and at the end.
    """

    def __init__(self, folder: Path, every: int | None = None) -> None:
        check_optional_integer("log.every", every, 1)
        self._folder, self._every = Path(folder), every
        self._events: EventFile | None = None
        self._mishaps = Mishaps(f"TensorBoard's events to {folder}")

    def on_start(self, run: Run) -> None:
        # The first hundreds of generations shape a curve, so they get time in advance.
        self._curves, self._diagnostics = Allowance(0.015, 0.03), Allowance(0.005, 0.0)
        self._first_seconds: float | None = None
        self._flushed, self._next_picture = 0.0, 0
        settings = {"solver": run.solver, "graph": run.graph.name, "seed": run.seed, "k": run.k}
        settings |= {f"solver.{name}": value for name, value in run.parameters.items()}
        settings |= {f"stop.{name}": value for name, value in asdict(run.stop).items()}
        settings |= {"variant": " ".join(run.variant), "device": run.device, "threads": run.threads}
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._events = EventFile(self._folder)
            self._events.add_settings(settings, "/".join(self._folder.absolute().parts[-2:]))
        except OSError as error:
            raise cannot_write(self._folder, error) from error

    def on_progress(self, progress: Progress) -> None:
        is_first = self._first_seconds is None
        if self._first_seconds is None:
            # A run that is resumed has seconds and evaluations from before.
            earlier = progress.seconds, progress.solver.evaluations
            self._rate = earlier if progress.generation else (0.0, 0)
            self._first_seconds = self._rate[0]
        seconds = progress.seconds - self._first_seconds
        if self._every is None:
            due = self._curves.permits(seconds)
        else:
            due = progress.generation % self._every == 0
        if due or is_first or progress.improved or progress.last:
            with self._mishaps.tolerated():
                self._log(progress, seconds, is_first)

    def close(self) -> None:
        if self._events is not None:
            with self._mishaps.tolerated():
                self._events.close()

    def _log(self, progress: Progress, seconds: float, is_first: bool) -> None:
        assert self._events is not None
        solver, step, scalars = progress.solver, progress.generation, {}
        if is_first and step:
            self._events.start_at(step)
        if progress.last or self._diagnostics.permits(seconds):
            start = time.perf_counter()
            scalars = solver.diagnostics() | self._throughput(progress)
            self._diagnostics.charge_since(start)
        if (progress.last or step >= self._next_picture) and (
            chances := solver.chances()
        ) is not None:
            self._events.add_picture("qbits/chances", chances, step)
            self._next_picture = max(3 * step, 10)
        start = time.perf_counter()
        scalars |= solver.curves()
        if progress.value is not None:
            scalars["value/best"] = progress.value
        if progress.last:
            scalars["value/seconds"] = progress.seconds
        self._events.add_scalars(scalars, step)
        if seconds - self._flushed >= FLUSH_SECONDS:
            self._events.flush()
            self._flushed = seconds
        self._curves.charge_since(start)

    def _throughput(self, progress: Progress) -> dict[str, float]:
        now = progress.seconds, progress.solver.evaluations
        (seconds, evaluations), self._rate = (now[0] - self._rate[0], now[1] - self._rate[1]), now
        return {"throughput/individuals_per_second": evaluations / seconds} if seconds > 0 else {}
