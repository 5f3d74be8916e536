"""What a run shows in TensorBoard, written at a bounded cost."""

import time
from contextlib import closing
from pathlib import Path

from qtorch.checks import check_optional_integer
from qtorch.engine import Observer, Progress, Result, Run
from qtorch.reporting.comparison import Comparison, answer, has_cost, measure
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
        self._settings, self._has_cost, self._has_row = _settings_of(run), has_cost(run), False
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._earlier_files = list(self._folder.glob("events.out.tfevents.*"))
            self._events = EventFile(self._folder)
        except OSError as error:
            raise cannot_write(self._folder, error) from error
        self._comparison = Comparison(run, self._events)

    def on_progress(self, progress: Progress) -> None:
        is_first = self._first_seconds is None
        if self._first_seconds is None:
            # A run that is resumed has seconds and evaluations from before.
            earlier = progress.seconds, progress.solver.evaluations
            self._rate = earlier if progress.generation else (0.0, 0)
            self._first_seconds = self._rate[0]
            if self._earlier_files:
                with self._mishaps.tolerated():
                    self._comparison.go_on_from(self._earlier_files, progress)
        self._comparison.note(progress)
        seconds = progress.seconds - self._first_seconds
        if self._every is None:
            due = self._curves.permits(seconds)
        else:
            due = progress.generation % self._every == 0
        if due or is_first or progress.improved or progress.last:
            with self._mishaps.tolerated():
                self._log(progress, seconds)

    def on_finish(self, result: Result) -> None:
        assert self._events is not None
        with self._mishaps.tolerated():
            if self._has_cost and result.value is not None:  # only a result counts its colors
                self._events.add_scalars({"value/best": result.value}, result.generations)
            self._comparison.write_result(result)
            self._add_row(answer(result))

    def close(self) -> None:
        if self._events is None:
            return
        with self._mishaps.tolerated(), closing(self._events):
            if not self._has_row:
                self._comparison.write_curves()
                if not self._earlier_files:
                    self._add_row("failed")
        self._events = None

    def _add_row(self, outcome: str) -> None:
        """TensorBoard keeps the first row that it reads of a run, so this waits for the end."""
        assert self._events is not None
        self._has_row = True
        row = {"answer": outcome} | self._settings
        name = "/".join(self._folder.absolute().parts[-2:])
        self._events.add_settings(row, name)
        if self._earlier_files:
            with closing(EventFile(self._folder, is_read_first=True)) as events:
                events.add_settings(row, name)

    def _log(self, progress: Progress, seconds: float) -> None:
        assert self._events is not None
        solver, step, scalars = progress.solver, progress.generation, {}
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
        if progress.value is not None and not self._has_cost:
            scalars["value/best"] = progress.value
        if progress.last:
            scalars["value/seconds"] = progress.seconds
        self._events.add_scalars(scalars, step)
        if seconds - self._flushed >= FLUSH_SECONDS:
            self._comparison.write_curves()
            self._events.flush()
            self._flushed = seconds
        self._curves.charge_since(start)

    def _throughput(self, progress: Progress) -> dict[str, float]:
        now = progress.seconds, progress.solver.evaluations
        (seconds, evaluations), self._rate = (now[0] - self._rate[0], now[1] - self._rate[1]), now
        return {"throughput/individuals_per_second": evaluations / seconds} if seconds > 0 else {}


def _settings_of(run: Run) -> dict[str, object]:
    settings = {"solver": run.solver, "graph": run.graph.name, "seed": run.seed, "k": run.k}
    settings |= {"answer counts": measure(run)}
    settings |= {f"solver.{name}": value for name, value in run.parameters.items()}
    settings |= {f"stop.{name}": value for name, value in run.stop.from_first_start(0).items()}
    return settings | {
        "variant": " ".join(run.variant),
        "device": run.device,
        "threads": run.threads,
    }
