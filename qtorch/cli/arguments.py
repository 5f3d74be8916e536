"""Prepares the user's arguments for Hydra's parser."""

import os

from qtorch.cli.graph_group import GraphGroup
from qtorch.cli.inputs import FILE_KEYS, FILE_OR_VALUE_KEYS, typed_palette
from qtorch.cli.plugins import plugin_names
from qtorch.cli.quoting import quoted
from qtorch.cli.saved_settings import resume_overrides
from qtorch.errors import InputError, unknown

AS_TYPED = tuple(
    f"graph.{name}" for name in ("delimiter", "sheet", "member", "comments", "list_separator")
)
_FLAGS_WITH_VALUE = (
    *("--cfg", "-c", "--package", "-p", "--config-dir", "-cd"),
    *("--config-name", "-cn", "--config-path", "-cp"),
)
_OTHER_FLAGS = (
    *("--multirun", "-m", "--run", "-r", "--help", "-h", "--hydra-help", "--resolve"),
    *("--info", "-i", "--shell-completion", "-sc"),
)


def prepare(arguments: list[str]) -> list[str]:
    """Registers the graphs, and gathers the overrides, which Hydra accepts in one block only."""
    graphs, arguments = GraphGroup(), _with_saved_settings(arguments)
    flags: list[str] = []
    overrides: list[str] = []
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        key, equals, value = argument.partition("=")
        if argument.startswith("-"):
            _check_flag(key)
            flags.append(argument)
        elif previous in _FLAGS_WITH_VALUE or (previous in ("--info", "-i") and not equals):
            flags.append(argument)
        elif key == "graph" and equals:
            overrides.append(f"graph={graphs.accept(value)}")
        elif equals and (text := _as_meant(key, value)) is not None:
            overrides.append(f"{key}={quoted(text)}")
        elif equals or argument.startswith("~"):
            overrides.append(argument)
        else:
            raise InputError(f"{argument!r} is not of the form key=value; try graph={argument}")
    return overrides + flags


def _with_saved_settings(arguments: list[str]) -> list[str]:
    """`resume=FOLDER` stands for that run's settings; the user's own take their places."""
    given = dict(argument.partition("=")[::2] for argument in arguments)
    if given.get("resume", "null") == "null":
        return arguments
    if {"-m", "--multirun", "experiment"} & set(given):
        raise InputError("resume= takes one run; to go on with a sweep, repeat it in its folder")
    saved = resume_overrides(folder := given.pop("resume"))
    if "hydra.run.dir" in given:
        raise InputError("resume= goes on in the run's own folder; leave hydra.run.dir out")
    if given.get("solver", saved["solver"]) != saved["solver"]:
        raise InputError(f"{folder} ran {saved['solver']}; leave solver out")
    own = [argument for argument in arguments if not argument.startswith("resume=")]
    return [f"{key}={value}" for key, value in saved.items() if key not in given] + own


def _as_meant(key: str, value: str) -> object:
    """Paths, separators and column names as they were typed, or None to leave it to Hydra."""
    if key == "plugins":
        return plugin_names(value)
    if value == "null" or value.startswith(("'", '"')):
        return None
    if key in FILE_KEYS and os.path.exists(path := os.path.expanduser(value)):  # noqa: PTH110, PTH111
        return os.path.abspath(path)  # noqa: PTH100
    if key in FILE_OR_VALUE_KEYS and os.path.isfile(path := os.path.expanduser(value)):  # noqa: PTH111, PTH113
        return os.path.abspath(path)  # noqa: PTH100
    if key == "palette" and value.startswith("["):
        return typed_palette(value)
    if key in (*FILE_OR_VALUE_KEYS, "edge_weights") and not set(value) & set(",${"):
        return value
    if key == "graph.columns" and not {"'", '"'} & set(value[:2]):
        return column_list(value)
    is_folder = key in ("hydra.run.dir", "hydra.sweep.dir") and "${" not in value
    return value if key in AS_TYPED or is_folder else None


def column_list(value: str) -> list[str | int]:
    names = [name.strip() for name in value.removeprefix("[").removesuffix("]").split(",")]
    return [int(name) if name.isdecimal() else name for name in names]


def _check_flag(flag: str) -> None:
    known = (*_FLAGS_WITH_VALUE, *_OTHER_FLAGS, "--version")
    if flag not in known:
        mend = "options are written key=value, and --help lists them"
        raise unknown("flag", flag, [] if flag.startswith("--") and len(flag) < 4 else known, mend)
