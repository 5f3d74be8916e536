"""What a run shows while it searches: a bar on a terminal, plain lines in a pipe or a file."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from qtorch.engine import Observer, Progress, Result, Run
from qtorch.engine.wording import value_text
from qtorch.graphs.terms import Terms
from qtorch.printing import show
from qtorch.reporting.summary import closing, opening

log = logging.getLogger(__name__)
_COMPILING = "Compiling kernels for this machine; later runs load them from disk"
# Whether lines are printed as well as logged, and what stands before the bar, if there is one.
_manner: ContextVar[tuple[bool, str | None]] = ContextVar("manner", default=(True, ""))


def terminal_observer(folder: Path) -> Observer:
    _, title = _manner.get()
    has_bar = title is not None and sys.stdout.isatty()
    return ProgressBar(folder, title or "") if has_bar else PlainLines(folder)


@contextmanager
def in_the_background(title: str | None) -> Iterator[None]:
    """For one job of many: its lines go to the log alone, and only with a `title` has it a bar."""
    before = _manner.set((False, title))
    try:
        yield
    finally:
        _manner.reset(before)


def say(text: str) -> None:
    """Here and in the log."""
    log.info("%s", text)
    if _manner.get()[0]:
        show(text)


class PlainLines(Observer):
    """A line for each new best value and now and then between, here and in the log."""

    QUIET_SECONDS = 10.0

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._compiling = False
        self._last_line_seconds = 0.0

    def on_start(self, run: Run) -> None:
        self._run = run
        self._say(opening(run))

    def on_compile(self) -> None:
        if not self._compiling:
            self._compiling = True
            log.info(_COMPILING)
            show(_COMPILING)  # in a sweep too, which would seem to hang

    def on_progress(self, progress: Progress) -> None:
        if progress.improved or progress.seconds >= self._last_line_seconds + self.QUIET_SECONDS:
            self._last_line_seconds = progress.seconds
            self._note(f"{progress.seconds:8.2f} s  {self._state(progress)}")

    def on_finish(self, result: Result) -> None:
        self._say(closing(result, self._folder, self._run.graph))

    def _state(self, progress: Progress) -> str:
        run = self._run
        terms = Terms.for_graph(run.graph, run.variant, run.problem)
        value = value_text(run.problem, run.variant, progress.value, run.minimize, terms)
        return f"generation {progress.generation:,}: {value}"

    def _note(self, line: str) -> None:
        self._say(line)

    def _say(self, text: str) -> None:
        say(text)


class ProgressBar(PlainLines):
    """The bar shows the stop rule that is nearest to its limit; the lines go to the log only."""

    REFRESH_SECONDS = 0.15

    def __init__(self, folder: Path, title: str = "") -> None:
        from rich import progress  # slow to import, and a pipe needs none of it

        super().__init__(folder)
        self._bar = progress.Progress(
            *([title] if title else []),
            progress.BarColumn(bar_width=24),
            progress.TextColumn("{task.description}"),
            auto_refresh=False,
            transient=True,
        )
        self._task = self._bar.add_task("", total=None)
        self._next_refresh = 0.0

    def on_progress(self, progress: Progress) -> None:
        super().on_progress(progress)
        if progress.seconds < self._next_refresh:
            return
        self._next_refresh = progress.seconds + self.REFRESH_SECONDS
        stop = self._run.stop
        limits = ((progress.seconds, stop.seconds), (progress.generation, stop.generations))
        shares = [done / limit for done, limit in limits if limit]
        self._bar.update(
            self._task,
            total=1 if shares else None,
            completed=max(shares, default=0),
            description=f"{progress.seconds:.1f} s, {self._state(progress)}",
        )
        self._bar.start()
        self._bar.refresh()

    def on_finish(self, result: Result) -> None:
        self.close()
        super().on_finish(result)

    def close(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def _note(self, line: str) -> None:
        log.info("%s", line)
