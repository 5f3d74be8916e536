"""`result.json`, `solution.csv`, `classes.csv` and the checkpoint, kept up to date during a run."""

import csv
import io
import json
import time
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path

from qtorch.checks import check_number
from qtorch.engine import Observer, Progress, Result, Run
from qtorch.graphs.labels import guarded, label_text
from qtorch.reporting.classes_file import classes_csv
from qtorch.reporting.disk import Mishaps, cannot_write, check_writable, whole_file, write_whole

RESULT, SOLUTION, CLASSES = "result.json", "solution.csv", "classes.csv"
# After a write, the next waits this many times as long as it took, which bounds their share.
PAUSE_FACTOR = 30


def checkpoint_path(folder: Path, island: int = 0) -> Path:
    return folder / (f"checkpoint{island}.npz" if island else "checkpoint.npz")


class ResultFiles(Observer):
    """Writes each improvement, at once unless the last write has only just ended."""

    def __init__(self, folder: Path) -> None:
        self._folder = Path(folder)
        self._mishaps = Mishaps(f"the result to {folder}")

    def on_start(self, run: Run) -> None:
        check_writable(self._folder)
        self._is_stale, self._next_write, self._graph = False, 0.0, run.graph

    def on_progress(self, progress: Progress) -> None:
        self._is_stale |= progress.improved
        if self._is_stale and not progress.last and time.monotonic() >= self._next_write:
            start = time.monotonic()
            with self._mishaps.tolerated():
                if (result := progress.result()).solution is not None:
                    self._write(result)
                self._is_stale = False
            self._next_write = time.monotonic() + PAUSE_FACTOR * (time.monotonic() - start)

    def on_finish(self, result: Result) -> None:
        try:
            self._write(result)
        except OSError as error:
            if result.solution is not None:
                print(solution_csv(result), end="", flush=True)
            raise cannot_write(self._folder, error) from error

    def _write(self, result: Result) -> None:
        texts = {
            SOLUTION: None if result.solution is None else solution_csv(result),
            CLASSES: classes_csv(result, self._graph)
            if isinstance(result.solution, dict)
            else None,
        }
        for name, text in texts.items():
            if text is None:
                (self._folder / name).unlink(missing_ok=True)  # that of an earlier run
            else:
                # Without a byte-order mark, Excel reads UTF-8 as the system's code page.
                write_whole(self._folder / name, text if text.isascii() else "\ufeff" + text)
        write_whole(self._folder / RESULT, _result_json(result))


class Checkpoints(Observer):
    """Writes one at the start, one every `seconds` of search, and one at the end."""

    def __init__(self, folder: Path, seconds: float = 30) -> None:
        check_number("log.checkpoint", seconds, 0)
        self._folder, self._seconds = Path(folder), seconds
        self._mishaps = Mishaps(f"a checkpoint to {folder}")

    def on_start(self, run: Run) -> None:
        check_writable(self._folder)
        self._path, self._due = checkpoint_path(self._folder, run.island), 0.0

    def on_progress(self, progress: Progress) -> None:
        if progress.last or time.monotonic() >= self._due:
            with self._mishaps.tolerated(), whole_file(self._path) as file:
                progress.checkpoint(copy=False).write(file)
            self._due = time.monotonic() + self._seconds


def solution_csv(result: Result) -> str:
    text = io.StringIO()
    writer, solution = csv.writer(text, lineterminator="\n"), result.solution
    cells = {c: guarded(c) for c in set(solution.values())} if isinstance(solution, dict) else {}
    if "edges" in result.variant:
        has_keys = any(len(edge) > 2 for edge in solution)
        writer.writerow(["source", "target", *["key"] * has_keys, "color"])
        writer.writerows([*map(guarded, edge), cells[color]] for edge, color in solution.items())
    elif isinstance(solution, dict):
        writer.writerow(["vertex", "color"])
        writer.writerows(
            zip(map(guarded, solution), map(cells.get, solution.values()), strict=True)
        )
    else:
        writer.writerows([cell] for cell in ["vertex", *map(guarded, solution)])
    return text.getvalue()


def _result_json(result: Result) -> str:
    """One key to a line, so that the figures stand above the long solution."""
    values = {each.name: getattr(result, each.name) for each in fields(result)}
    if isinstance(solution := result.solution, dict):
        values["solution"] = dict(zip(map(label_text, solution), solution.values(), strict=True))
    lines = (f'  "{name}": {json.dumps(value, default=_plain)}' for name, value in values.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _plain(value: object) -> object:
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)
