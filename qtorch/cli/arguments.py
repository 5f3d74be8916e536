"""Prepares the user's arguments for Hydra's parser."""

from qtorch.cli.graph_group import GraphGroup
from qtorch.errors import InputError, unknown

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
    graphs = GraphGroup()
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
        elif equals or argument.startswith("~"):
            overrides.append(argument)
        else:
            raise InputError(f"{argument!r} is not of the form key=value; try graph={argument}")
    return overrides + flags


def _check_flag(flag: str) -> None:
    known = (*_FLAGS_WITH_VALUE, *_OTHER_FLAGS, "--version")
    if flag not in known:
        mend = "options are written key=value, and --help lists them"
        raise unknown("flag", flag, [] if flag.startswith("--") and len(flag) < 4 else known, mend)
