"""Reads the results of earlier runs from their folders."""

import json
import math
import warnings
from dataclasses import dataclass
from pathlib import Path

from qtorch.engine.migrations import completed_parameters
from qtorch.engine.result import RESULT_FORMAT
from qtorch.errors import InputError, InputWarning
from qtorch.reporting.files import RESULT

UNFINISHED = ("running", "interrupted", "island_lost")


@dataclass(frozen=True)
class SavedRun:
    """A result without its solution. `history` has the seconds and value of each improvement."""

    problem: str
    variant: tuple[str, ...]
    solver: str
    parameters: dict[str, object]
    graph: str
    source: str
    k: int | None
    value: float | None
    best_known: float | None
    seconds: float
    stop_reason: str
    history: list[tuple[float, float]]

    @property
    def sign(self) -> int:
        return 1 if self.problem == "coloring" else -1

    def seconds_to(self, target: float) -> float | None:
        reached = (at for at, value in self.history if self.sign * value <= self.sign * target)
        return next(reached, None)


def read_run(folder: Path) -> SavedRun:
    path = folder / RESULT
    try:
        saved = json.loads(path.read_bytes())
        if saved["format"] != RESULT_FORMAT:
            raise InputError(f"{path} has format {saved['format']}, which needs a newer qtorch")
        return SavedRun(
            problem=str(saved["problem"]),
            variant=tuple(map(str, saved["variant"])),
            solver=str(saved["solver"]),
            parameters=completed_parameters(str(saved["solver"]), dict(saved["parameters"])),
            graph=str(saved["graph"]["name"]),
            source=str(saved["graph"]["source"]),
            k=None if saved["k"] is None else int(saved["k"]),
            value=_number(saved["value"]) if saved["valid"] else None,
            best_known=None if saved["best_known"] is None else _number(saved["best_known"]),
            seconds=_number(saved["seconds"]),
            stop_reason=str(saved["stop_reason"]),
            history=[(_number(at), _number(value)) for at, _, value in saved["history"]],
        )
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, RecursionError, OverflowError) as error:
        raise InputError(f"{path} is damaged") from error


def read_runs(folders: list[Path]) -> list[SavedRun]:
    """Skips, with a warning, what is damaged or was cut short: it would bias the figures."""
    runs = []
    for folder in folders:
        try:
            if (run := read_run(folder)).stop_reason in UNFINISHED:
                raise InputError(f"{folder} did not run to its end")
            runs.append(run)
        except InputError as error:
            warnings.warn(f"{error}; skipping it", InputWarning, stacklevel=2)
    return runs


def _number(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return value
