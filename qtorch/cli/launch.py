"""Hands the arguments to Hydra, which composes each job's configuration and makes its folder."""

import argparse
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any
from unittest.mock import patch

import hydra
from hydra._internal.hydra import Hydra
from hydra.core.global_hydra import GlobalHydra
from omegaconf import DictConfig, OmegaConf

from qtorch.cli.arguments import prepare
from qtorch.cli.composing import shared_compositions
from qtorch.cli.explain import CONFIG_ERRORS, explain
from qtorch.cli.help import register_help
from qtorch.cli.job import run_job
from qtorch.cli.plugins import Plugins
from qtorch.cli.schema import config_folder, register_schemas
from qtorch.cli.status import Status
from qtorch.cli.sweep import Sweep, close_sweep, followed_sweep, hydra_subfolder, swept_solver_first
from qtorch.engine.islands import launched_as_islands
from qtorch.errors import InputError
from qtorch.graphs.catalog import catalog
from qtorch.reporting.summary import shown_path

_INFORMING_FLAGS = {"--help", "-h", "--hydra-help", "--cfg", "-c", "--info", "-i", "-sc"}


def launch(arguments: list[str]) -> int:
    (plugins := Plugins.named_in(arguments)).load()
    register_schemas()
    register_help()
    # Runs that start in the same second must not share a folder.
    token = secrets.token_hex(3)
    _register_resolvers(token)
    statuses: list[Status] = []

    def job(config: DictConfig) -> float:
        status, value = run_job(config, token, plugins)
        statuses.append(status)
        return value

    try:
        words = _for_this_island(prepare(arguments))
        with (
            _hydra_arguments(words),
            _lazy_help_accepted(),
            _plain_help(),
            shared_compositions(),
            swept_solver_first(),
            followed_sweep(token) as outcomes,
        ):
            hydra.main(str(config_folder()), "config", version_base="1.3")(job)()
    except CONFIG_ERRORS as error:
        raise explain(error) from error
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"cannot write to {error.filename or 'the folder'}: {error.strerror}; "
            "choose a folder with hydra.run.dir= or, in a sweep, hydra.sweep.dir="
        ) from error
    except KeyboardInterrupt:
        if Sweep.folder is not None:
            print(f"To go on, add hydra.sweep.dir={shown_path(Sweep.folder)}", file=sys.stderr)
        raise
    if Sweep.folder is not None:
        statuses += close_sweep(Sweep.folder, outcomes)
    if not statuses and not _INFORMING_FLAGS & {flag.split("=")[0] for flag in arguments}:
        raise InputError("the sweep has no jobs; check its globs and ranges")
    return int(max(statuses, default=Status.SOLVED))


def _for_this_island(arguments: list[str]) -> list[str]:
    """Only rank 0 has a folder and a log. The others learn of its folder when they meet."""
    if not launched_as_islands():
        return arguments
    if any(each in ("-m", "--multirun") or each.startswith("experiment=") for each in arguments):
        raise InputError("torchrun makes islands of one run; start a sweep without it")
    if os.environ.get("RANK") == "0":
        return arguments
    no_files = ["hydra.run.dir=.", "hydra.output_subdir=null"]
    return [*arguments, *no_files, f"hydra.job_logging.handlers.file.filename={os.devnull}"]


def _register_resolvers(token: str) -> None:
    OmegaConf.register_new_resolver("run_token", lambda: token, replace=True)
    OmegaConf.register_new_resolver("hydra_subfolder", hydra_subfolder, replace=True)
    OmegaConf.register_new_resolver("best_known_colors", _best_known_colors, replace=True)


def _best_known_colors(graph: str, spare: int) -> int:
    """For presets that set `k` for each graph."""
    known = catalog()[graph].best_known if graph in catalog() else {}
    if "coloring" not in known:
        raise InputError(f"the catalog has no number of colors for {graph}; give k=")
    return known["coloring"].value + spare


@contextmanager
def _hydra_arguments(arguments: list[str]) -> Iterator[None]:
    """Hydra reads `sys.argv`, and lets exceptions through only under HYDRA_FULL_ERROR."""
    argv, full_error = sys.argv, os.environ.get("HYDRA_FULL_ERROR")
    sys.argv, os.environ["HYDRA_FULL_ERROR"] = ["qtorch", *arguments], "1"
    try:
        yield
    finally:
        GlobalHydra.instance().clear()
        sys.argv = argv
        if full_error is None:
            del os.environ["HYDRA_FULL_ERROR"]


def _lazy_help_accepted() -> AbstractContextManager[object]:
    """Hydra 1.3 gives one flag a help that is no string, which argparse refuses from 3.14 on."""
    check = getattr(argparse.ArgumentParser, "_check_help", None)

    def check_strings(parser: argparse.ArgumentParser, action: argparse.Action) -> None:
        if check and isinstance(action.help, str):
            check(parser, action)

    return patch.object(argparse.ArgumentParser, "_check_help", check_strings, create=True)


def _plain_help() -> AbstractContextManager[object]:
    """Hydra takes seconds to list its config groups, even for a help that does not show them.

    It would also show the formulas of the solver's file in place of their values.
    """
    get_help = Hydra.get_help

    def quick_help(
        app: Hydra, help_cfg: DictConfig, config: DictConfig, *others: Any, **named: Any
    ) -> str:
        if "solver" in config:
            OmegaConf.resolve(config.solver)
        is_listed = "_CONFIG_GROUPS" in help_cfg.template
        with (
            nullcontext() if is_listed else patch.object(app, "format_config_groups", lambda _: "")
        ):
            return get_help(app, help_cfg, config, *others, **named)

    return patch.object(Hydra, "get_help", quick_help)
