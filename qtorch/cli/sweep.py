"""What a sweep adds to its jobs: folder names, skipping, shared cores and a closing table."""

import hashlib
import re
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar
from unittest.mock import patch

from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra.core.global_hydra import GlobalHydra
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.utils import JobReturn
from hydra.errors import HydraException
from hydra.experimental.callback import Callback
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from qtorch.analysis.caveats import caveats, left_out
from qtorch.analysis.comparison import main_table
from qtorch.analysis.saved_runs import UNFINISHED, SavedRun, read_run, read_runs
from qtorch.analysis.series import compare
from qtorch.cli.outcomes import Inbox, Outcome
from qtorch.cli.saved_settings import SETTINGS, first_difference, read_settings
from qtorch.cli.settings import Settings
from qtorch.cli.status import Status
from qtorch.engine.hardware import available_cores
from qtorch.engine.migrations import inherited_settings
from qtorch.errors import InputError, counted
from qtorch.printing import show
from qtorch.reporting.summary import shown_path
from qtorch.reporting.terminal import in_the_background

LONGEST_NAME = 150


class Sweep(Callback):
    """Hydra makes this object, so the class itself is how the command learns of a sweep."""

    token: ClassVar[str] = ""
    folder: ClassVar[Path | None] = None
    inbox: ClassVar[Inbox | None] = None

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
        Sweep.inbox = Inbox(Sweep.folder, Sweep.token, _count_jobs(config.hydra.sweeper, texts))
        if not _runs_jobs_itself(config.hydra.launcher):
            Sweep.inbox.watch()

    def on_job_end(self, config: DictConfig, job_return: JobReturn, **_: object) -> None:
        job_return.cfg = job_return.hydra_cfg = None  # or Hydra would keep every job's in memory


def swept_solver_first() -> AbstractContextManager[object]:
    """Hydra composes a sweep without what it varies, so `solver.runs=8` would meet the default."""
    compose = ConfigLoaderImpl.load_configuration

    def load(
        loader: ConfigLoaderImpl,
        config_name: str | None,
        overrides: list[str],
        run_mode: RunMode,
        **others: Any,
    ) -> DictConfig:
        first = _first_solver(loader, overrides) if run_mode == RunMode.MULTIRUN else []
        config = compose(loader, config_name, [*first, *overrides], run_mode, **others)
        del config.hydra.overrides.task[: len(first)]
        return config

    return patch.object(ConfigLoaderImpl, "load_configuration", load)


def _first_solver(loader: ConfigLoaderImpl, overrides: list[str]) -> list[str]:
    """As an override, if the solver is swept."""
    choices = [text for text in overrides if text.startswith("solver=")][-1:]
    swept = [
        each
        for each in OverridesParser.create(loader).parse_overrides(choices)
        if each.is_discrete_sweep()
    ]
    return [f"solver={name}" for each in swept for name in each.sweep_string_iterator()][:1]


def _count_jobs(sweeper: DictConfig, overrides: list[str]) -> int | None:
    if not sweeper.get("_target_", "").endswith(".BasicSweeper"):
        return sweeper.get("n_trials")
    with suppress(HydraException):  # the sweeper is about to refuse them itself
        parser = OverridesParser.create(GlobalHydra.instance().config_loader())
        return sum(map(len, BasicSweeper.split_arguments(parser.parse_overrides(overrides), None)))
    return None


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


@contextmanager
def sweep_terminal() -> Iterator[None]:
    """A job's own lines go to its log alone, unless it has a file for them, as under submitit."""
    hydra = HydraConfig.get()
    if hydra.mode != RunMode.MULTIRUN or "submitit" in hydra.launcher.get("_target_", ""):
        yield
        return
    inbox = Sweep.inbox if _runs_jobs_itself(hydra.launcher) else None
    with in_the_background(inbox.title(hydra.job.num + 1) if inbox else None):
        yield


def record_outcome(token: str, status: Status, cause: str | None, is_earlier: bool) -> None:
    hydra = HydraConfig.get()
    outcome = Outcome(hydra.job.num + 1, hydra.runtime.output_dir, int(status), cause, is_earlier)
    outcome.send(Path(hydra.runtime.cwd, hydra.sweep.dir), token)
    if Sweep.inbox is not None and _runs_jobs_itself(hydra.launcher):
        Sweep.inbox.collect()


@contextmanager
def followed_sweep(token: str) -> Iterator[list[Outcome]]:
    """If Hydra starts a sweep meanwhile, the list has the outcomes of its jobs afterward."""
    outcomes: list[Outcome] = []
    Sweep.token, Sweep.folder, Sweep.inbox = token, None, None
    try:
        yield outcomes
    finally:
        if Sweep.inbox is not None:
            outcomes += Sweep.inbox.close()


def close_sweep(folder: Path, outcomes: list[Outcome]) -> list[Status]:
    """Prints the table and the failures of this command's jobs, and returns their statuses."""
    if runs := read_runs(Path(each.folder) for each in outcomes if each.cause is None):
        distinct = list({run.folder: run for run in runs}.values())  # seed=0,0 has one folder
        series = compare(distinct)
        notes = left_out(distinct, len(outcomes) - len(runs)) + caveats(series)
        show("\n" + main_table(series, notes, brief=True).text())
    for each in outcomes:
        if each.cause is not None:
            word = "refused" if each.is_earlier else "failed"
            print(f"{word}: {Path(each.folder).name}: {each.cause}", file=sys.stderr)
    if outcomes:
        show(f"{len(runs)} of {counted(len(outcomes), 'job')} finished in {shown_path(folder)}")
    return [Status(each.status) for each in outcomes]


def hydra_subfolder(*, _root_: DictConfig) -> str | None:
    """Hydra would replace its record of a job's first start even before a rerun is refused."""
    folder = OmegaConf.select(_root_, "hydra.runtime.output_dir", throw_on_missing=False)
    is_rerun = _root_.hydra.mode == RunMode.MULTIRUN and folder and Path(folder, SETTINGS).exists()
    return None if is_rerun else ".hydra"


def _runs_jobs_itself(launcher: DictConfig) -> bool:
    return launcher.get("_target_", "").endswith(".BasicLauncher")
