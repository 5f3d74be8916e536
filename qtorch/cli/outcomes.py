"""How the jobs of a sweep tell its command that they have ended, and the line that it prints.

A launcher may run jobs in other processes or on other machines, so they report through files. These
lie in a folder of the command's own, which spares the folders of earlier jobs.
"""

import json
import shutil
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from qtorch.analysis.saved_runs import SavedRun, read_run
from qtorch.engine.wording import value_text
from qtorch.errors import InputError, counted
from qtorch.printing import show
from qtorch.reporting.disk import write_whole

OUTCOME = "outcome.json"
POLL_SECONDS = 0.5


@dataclass(frozen=True)
class Outcome:
    """Jobs count from 1. One that `is_earlier` found its folder's run finished, or not its own."""

    number: int
    folder: str
    status: int
    cause: str | None
    is_earlier: bool

    def send(self, sweep: Path, token: str) -> None:
        with suppress(OSError):
            if not self.is_earlier:
                kept = {"command": token, "status": self.status, "cause": self.cause}
                write_whole(Path(self.folder, OUTCOME), json.dumps(kept) + "\n")
        with suppress(OSError):
            _mailbox(sweep, token).mkdir(exist_ok=True)
            write_whole(_mailbox(sweep, token) / f"{self.number}.json", json.dumps(asdict(self)))

    def words(self) -> str:
        name = Path(self.folder).name
        if self.cause is not None:
            return f"{name}: {'refused' if self.is_earlier else 'failed'}"
        if self.is_earlier:
            return f"Skipping {name}, which has finished"
        try:
            return f"{name}: {_found(read_run(Path(self.folder)))}"
        except InputError:  # a shared disk may not show it yet
            return f"{name}: ended"


class Inbox:
    """Prints a line for each outcome as it comes. `total` is the number of jobs, if known."""

    def __init__(self, sweep: Path, token: str, total: int | None) -> None:
        self.total, self._mailbox = total, _mailbox(sweep, token)
        self._outcomes: dict[str, Outcome] = {}
        self._is_closing = threading.Event()
        self._watcher: threading.Thread | None = None

    def title(self, number: int) -> str:
        return f"job {number}" + (f" of {self.total}" if self.total else "")

    def watch(self) -> None:
        """For jobs that run elsewhere. One that runs here calls `collect` itself."""
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    def collect(self) -> None:
        paths = []
        with suppress(OSError):
            paths = [path for path in self._mailbox.glob("*.json") if path.stem.isdigit()]
        for path in sorted(paths, key=lambda path: int(path.stem)):
            if path.stem not in self._outcomes:
                with suppress(OSError, ValueError):
                    self._outcomes[path.stem] = outcome = Outcome(**json.loads(path.read_bytes()))
                    show(f"{self.title(outcome.number)}: {outcome.words()}")
                    path.unlink()

    def close(self) -> list[Outcome]:
        self._is_closing.set()
        if self._watcher is not None:
            self._watcher.join()
        self.collect()
        shutil.rmtree(self._mailbox, ignore_errors=True)
        return sorted(self._outcomes.values(), key=lambda outcome: outcome.number)

    def _watch(self) -> None:
        while not self._is_closing.wait(POLL_SECONDS):
            self.collect()


def _mailbox(sweep: Path, token: str) -> Path:
    return sweep / f".outcomes_{token}"


def _found(run: SavedRun) -> str:
    if run.value is None:
        found = "impossible" if run.stop_reason == "impossible" else "not found"
    else:
        found = value_text(run.problem, list(run.variant), run.value, run.cost)
    batch = f" in a batch of {counted(len(run.batch), 'run')}" if run.batch else ""
    return f"{found}{batch}, {run.seconds:.2f} s"
