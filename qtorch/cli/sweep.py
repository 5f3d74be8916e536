"""What a sweep adds to its jobs: folder names, skipping, shared cores and a closing table.

A launcher may run jobs in other processes or on other machines, so they report through files.
"""

import hashlib
import json
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.utils import JobReturn
from hydra.experimental.callback import Callback
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from qtorch.analysis.caveats import caveats, left_out
from qtorch.analysis.comparison import main_table
from qtorch.analysis.saved_runs import UNFINISHED, SavedRun, read_run, read_runs
from qtorch.analysis.series import compare
from qtorch.cli.saved_settings import first_difference, read_settings
from qtorch.cli.settings import Settings
from qtorch.cli.status import Status
from qtorch.engine.hardware import available_cores
from qtorch.engine.migrations import inherited_settings
from qtorch.errors import InputError, counted
from qtorch.reporting.disk import write_whole
from qtorch.reporting.summary import shown_path

OUTCOME = "outcome.json"
LONGEST_NAME = 150


class Sweep(Callback):
    """Hydra makes this object, so `folder` on the class is how the command learns of a sweep."""

    folder: ClassVar[Path | None] = None

    def on_multirun_start(self, config: DictConfig, **_: object) -> None:
        Sweep.folder = Path(config.hydra.sweep.dir).absolute()
        preset = OmegaConf.select(config, "hydra.sweeper.params") or {}
        texts = [*(f"{key}={value}" for key, value in preset.items()), *config.hydra.overrides.task]
        overrides = OverridesParser.create().parse_overrides(texts)
        is_swept = {each.key_or_group: each.is_sweep_override() for each in overrides}
        named = ("solver", "graph", "seed")
        swept = [key for key, varies in is_swept.items() if varies and key not in named]
        OmegaConf.register_new_resolver(
            "job_folder", lambda *, _root_: _job_folder(_root_, swept), replace=True
        )

    def on_job_end(self, config: DictConfig, job_return: JobReturn, **_: object) -> None:
        job_return.cfg = job_return.hydra_cfg = None  # or Hydra would keep every job's in memory


def _job_folder(config: DictConfig, swept: list[str]) -> str:
    """Named by what the job is and not by its number, so that a sweep can grow in its folder."""
    parts = [config.solver.name, config.graph.name, f"seed{config.seed}"]
    for key in swept:
        value = OmegaConf.select(config, key)
        parts.append(f"{key.rpartition('.')[2]}={'null' if value is None else value}")
    name = "_".join(parts)
    safe = re.sub(r"[^\w.=+-]+", "-", name, flags=re.ASCII)[:LONGEST_NAME]
    return safe if safe == name else f"{safe}_{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def as_started(folder: Path, settings: Settings) -> Settings:
    """The job's settings, which must be those of the run in its folder.

    A parameter that is newer than that run keeps its old behavior, unless the command names it.
    """
    saved = read_settings(folder)
    named = {each.partition("=")[0].lstrip("+") for each in HydraConfig.get().overrides.task}
    inherited = inherited_settings(saved).items()
    settings = settings.with_parameters({key: old for key, old in inherited if key not in named})
    if (setting := first_difference(saved, settings)) is not None:
        raise InputError(f"{folder} holds a run with {setting}; choose another hydra.sweep.dir")
    return settings


def finished_earlier(folder: Path) -> SavedRun | None:
    with suppress(InputError):
        if (run := read_run(folder)).stop_reason not in UNFINISHED:
            return run
    return None


def threads_per_job() -> int | None:
    """Jobs that run side by side share the cores."""
    hydra = HydraConfig.get()
    launcher = hydra.launcher if hydra.mode == RunMode.MULTIRUN else {}
    if (jobs := launcher.get("n_jobs")) is not None:
        return max(available_cores() // jobs, 1) if jobs > 0 else 1
    if "submitit" in launcher.get("_target_", ""):
        return launcher.get("cpus_per_task") or 1
    return None


def record_outcome(folder: Path, token: str, status: Status, cause: str | None) -> None:
    with suppress(OSError):
        outcome = {"command": token, "status": int(status), "cause": cause}
        write_whole(folder / OUTCOME, json.dumps(outcome) + "\n")


def close_sweep(folder: Path, token: str) -> list[Status]:
    """Prints the table and the failures of this command's jobs, and returns their statuses."""
    outcomes = {}
    for path in sorted(folder.rglob(OUTCOME)):
        with suppress(OSError, ValueError):
            if (outcome := json.loads(path.read_bytes()))["command"] == token:
                outcomes[path.parent] = outcome
    if runs := read_runs([job for job, outcome in outcomes.items() if outcome["cause"] is None]):
        series = compare(runs)
        print("\n" + main_table(series, left_out(runs, 0) + caveats(series), brief=True).text())
    for job, outcome in outcomes.items():
        if outcome["cause"] is not None:
            print(f"failed: {job.name}: {outcome['cause']}", file=sys.stderr)
    if outcomes:
        print(f"{len(runs)} of {counted(len(outcomes), 'job')} finished in {shown_path(folder)}")
    return [Status(outcome["status"]) for outcome in outcomes.values()]
