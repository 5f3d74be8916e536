"""Reads the results of earlier runs from their folders."""

import json
import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qtorch.analysis.provenance import recovered_identity, saved_options, was_resumed
from qtorch.engine.migrations import completed_parameters
from qtorch.engine.result import RESULT_FORMAT
from qtorch.errors import InputError, InputWarning
from qtorch.reporting.files import RESULT

UNFINISHED = ("running", "interrupted", "island_lost")
PLACEMENT = ("device", "backend", "threads")
# The keys of an identity that say what is asked. All others say how it is searched.
_ASKED = ("graph", "problem", "warm_start")


@dataclass(frozen=True)
class Trial:
    """One independent run. `history` has the seconds and value of each improvement."""

    value: float | None
    history: list[tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class SavedRun:
    """A result without its solution: one run, or a `batch` of them.

    `value` is the cost where a run has one, and `cost` then names it. `content` has the hashes of
    what was asked, and `settings` all that says how it was searched, by the command line's keys.
    `options` are the command's own, which serve only to name a difference in `content`.
    """

    folder: Path
    problem: str
    variant: tuple[str, ...] = ()
    cost: str | None = None
    graph: str
    source: str = ""
    k: int | None = None
    content: Mapping[str, str]
    solver: str
    settings: Mapping[str, object]
    options: Mapping[str, object] = field(default_factory=dict)
    seed: int
    value: float | None
    best_known: float | None = None
    seconds: float
    generations: int = 0
    stop_reason: str
    is_resumed: bool = False
    history: list[tuple[float, float]]
    batch: list[Trial] | None = None
    statistics: Mapping[str, float | None] = field(default_factory=dict)

    @property
    def sign(self) -> int:
        return 1 if self.problem == "coloring" else -1

    @property
    def trials(self) -> list[Trial]:
        return self.batch or [Trial(self.value, self.history)]

    @property
    def instance(self) -> tuple[object, ...]:
        """Equal for runs whose values can be compared."""
        return self.problem, self.variant, self.cost, self.k, canonical(self.content)

    @property
    def setup(self) -> tuple[object, ...]:
        """Equal for runs that differ in nothing but the seed."""
        return self.instance, self.solver, canonical(self.settings)

    def seconds_to(self, target: float, trial: Trial | None = None) -> float | None:
        """For a batch without a `trial`, until its first run got there."""
        history = (trial or self).history
        return next((at for at, value in history if self.sign * value <= self.sign * target), None)


def canonical(value: object) -> str:
    """Equal for equal settings: 2 is 2.0, and a key that is missing is one that is null."""

    def plain(item: object) -> object:
        if isinstance(item, Mapping):
            return {key: plain(each) for key, each in item.items() if each is not None}
        if isinstance(item, list):
            return list(map(plain, item))
        return int(item) if isinstance(item, float) and item.is_integer() else item

    return json.dumps(plain(value), sort_keys=True, separators=(",", ":"), ensure_ascii=False)


def read_run(folder: Path) -> SavedRun:
    path = folder / RESULT
    try:
        saved = json.loads(path.read_bytes())
        if saved["format"] != RESULT_FORMAT:
            raise InputError(f"{path} has format {saved['format']}, which needs a newer qtorch")
        return _from_json(folder, saved)
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError(f"{folder} did not run to its end") from error
    except (OSError, ValueError, LookupError, TypeError, RecursionError, OverflowError) as error:
        raise InputError(f"{path} is damaged") from error


def read_runs(folders: Iterable[Path]) -> list[SavedRun]:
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


def _from_json(folder: Path, saved: dict[str, Any]) -> SavedRun:
    solver, options = str(saved["solver"]), saved_options(folder)
    identity = dict(saved.get("identity") or recovered_identity(folder, saved, options))
    content = {key: str(identity.pop(key)) for key in _ASKED if key in identity}
    parameters = completed_parameters(solver, dict(saved["parameters"]))
    settings = {f"solver.{name}": value for name, value in parameters.items()} | identity
    settings |= {key: saved[key] for key in (*PLACEMENT, "islands", "version")}
    minimized, cost = saved.get("minimize"), saved.get("cost")
    has_cost = cost is not None or minimized not in (None, "colors")
    runs = [Trial(_optional(each["value"]), _history(each)) for each in saved.get("runs") or ()]
    return SavedRun(
        folder=folder,
        problem=str(saved["problem"]),
        variant=tuple(map(str, saved["variant"])),
        cost=str(minimized or "cost") if has_cost else None,
        graph=str(saved["graph"]["name"]),
        source=str(saved["graph"]["source"]),
        k=None if saved["k"] is None else int(saved["k"]),
        content=content,
        solver=solver,
        settings=settings,
        options=options,
        seed=int(saved["seed"]),
        value=_optional(cost if has_cost else saved["value"] if saved["valid"] else None),
        best_known=None if has_cost else _optional(saved["best_known"]),
        seconds=_number(saved["seconds"]),
        generations=int(saved["generations"]),
        stop_reason=str(saved["stop_reason"]),
        is_resumed=was_resumed(folder),
        history=_history(saved),
        batch=runs if len(runs) > 1 else None,
        statistics=dict(saved["statistics"]),
    )


def _history(saved: dict[str, Any]) -> list[tuple[float, float]]:
    return [(_number(at), _number(value)) for at, _, value in saved["history"]]


def _optional(value: float | None) -> float | None:
    return None if value is None else _number(value)


def _number(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return value
