"""Turns Hydra's, OmegaConf's and YAML's complaints into one line with the cause and the mend."""

import re

from hydra.errors import HydraException, MissingConfigException, OverrideParseException
from omegaconf.errors import (
    ConfigAttributeError,
    ConfigKeyError,
    InterpolationResolutionError,
    MissingMandatoryValue,
    OmegaConfBaseException,
    ValidationError,
)
from yaml import YAMLError  # type: ignore[import-untyped, unused-ignore]

from qtorch.cli.schema import SECTIONS, option_names
from qtorch.errors import InputError, unknown

CONFIG_ERRORS = (HydraException, OmegaConfBaseException, YAMLError)
_TYPE_WORDS = {"Integer": "a whole number", "Float": "a number", "bool": "true or false"}


def explain(error: BaseException) -> InputError:
    cause = error
    while cause.__cause__ is not None and not isinstance(cause, OverrideParseException):
        cause = cause.__cause__
    # Of a fault in a file, Hydra names the file and keeps the cause only as the context.
    in_file = re.match(r"In '(.*?)': \w+ raised while composing", str(cause))
    if in_file and cause.__context__ is not None:
        return InputError(f"in {in_file[1]}: {_explained(cause.__context__, error, True)}")
    return _explained(cause, error, False)


def unknown_key(key: str) -> InputError:
    names = option_names()
    if key in names and key.startswith("solver."):
        return InputError(f"{key} does not apply to this solver; leave it out")
    if nested := [name for name in names if name.endswith(f".{key}")]:
        return InputError(f"unknown option {key!r}; did you mean {nested[0]}?")
    mend = "--help lists the options, and a variable of your own is +preset.NAME=VALUE"
    return unknown(
        "option", key, [name for name in names if name not in (key, key.partition(".")[0])], mend
    )


def _explained(cause: BaseException, error: BaseException, in_file: bool) -> InputError:
    text = str(cause).strip() or str(error).strip() or type(cause).__name__
    line = text.splitlines()[0].rstrip(".")
    if plugin := re.search(r"hydra/(launcher|sweeper)/(joblib|submitit|optuna)", text):
        return InputError(f'the {plugin[2]} {plugin[1]} is an extra; pip install ".[{plugin[2]}]"')
    if isinstance(cause, YAMLError) and (mark := getattr(cause, "problem_mark", None)):
        return InputError(f"{mark.name}, line {mark.line + 1}: {cause.problem}; mend the YAML")
    if isinstance(cause, MissingConfigException) and cause.options:
        return _unknown_choice(str(cause.missing_cfg_file), list(cause.options))
    if isinstance(cause, OmegaConfBaseException):
        return _bad_value(cause, line, in_file)
    if isinstance(cause, OverrideParseException):
        return InputError(f"cannot read {cause.override!r}; quote the value, as in key=\"'a b'\"")
    if match := re.match(r"Ambiguous value for argument '(.*)'", text):
        key, _, values = match[1].partition("=")
        as_list = f"write {key}=[{values}] for one list, or " * (key in ("palette", "capacity"))
        return InputError(f"{match[1]} names several values; {as_list}add --multirun to run each")
    if match := re.match(r"Could not override '(.*?)'", text):
        return unknown_key(match[1])
    if match := re.match(r"Could not append to config. An item is already at '(.*?)'", text):
        return InputError(f"{match[1]} is an option already; leave the + out")
    if match := re.match(r"Multiple values for (\S+)\. ", text):
        mend = f"leave the + out, or in a file write 'override /{match[1]}'"
        return InputError(f"{match[1]} has a default already; {mend}")
    whole = " ".join(text.partition("\n\n")[0].split())
    return InputError(f"{whole.rstrip('.')}; see --help")


def _unknown_choice(path: str, choices: list[str]) -> InputError:
    group, _, name = path.partition("/")
    own = f"choose from {', '.join(choices)}; your own needs plugins=[MODULE]"
    return unknown(group, name, choices, own if group == "solver" else "")


def _bad_value(error: OmegaConfBaseException, line: str, in_file: bool) -> InputError:
    key = str(error.full_key or "")
    if in_file and key == "experiment":
        return InputError("an experiment's first line must be '# @package _global_'")
    if isinstance(error, ConfigAttributeError | ConfigKeyError):
        return unknown_key(key)
    if isinstance(error, MissingMandatoryValue):
        return InputError(f"{key} has no default; give it a value")
    if match := re.search(r"\w+ is not a subclass of (\w+)\. value: (.*)", line):
        return _value_for_a_section(match[1], match[2], in_file)
    if isinstance(error, ValidationError) and not isinstance(error, InterpolationResolutionError):
        for kind, words in _TYPE_WORDS.items():
            if kind in line:
                return InputError(f"{key} must be {words}, not {error.value!r}")
        if "not Optional" in line or "'None'" in line:
            return InputError(f"{key} cannot be null; give it a value or leave it out")
    return InputError(f"{key}: {line}; see --help".removeprefix(": "))


def _value_for_a_section(schema: str, value: str, in_file: bool) -> InputError:
    name = next((name for name, kind in SECTIONS.items() if kind.__name__ == schema), "solver")
    if in_file and name in ("graph", "solver"):
        return InputError(
            f"'{name}: {value}' cannot choose the {name}; put '- override /{name}: {value}' under "
            f"'defaults:', or {name}={value} on the command line"
        )
    example = next(each for each in option_names() if each.startswith(f"{name}."))
    return InputError(f"{name} holds options such as {example}, and cannot be {value}; set those")
