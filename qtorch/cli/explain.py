"""Turns Hydra's and OmegaConf's complaints into one line with the cause and the mend."""

import re

from hydra.errors import MissingConfigException, OverrideParseException
from omegaconf.errors import ConfigAttributeError, ConfigKeyError, ValidationError

from qtorch.cli.schema import option_names
from qtorch.errors import InputError, unknown

_TYPE_WORDS = {"Integer": "a whole number", "Float": "a number", "bool": "true or false"}


def explain(error: BaseException) -> InputError:
    cause = error
    while cause.__cause__ is not None and not isinstance(cause, OverrideParseException):
        cause = cause.__cause__
    text = str(cause).strip() or str(error)
    line = text.splitlines()[0]
    if plugin := re.search(r"hydra/(launcher|sweeper)/(joblib|submitit|optuna)", text):
        return InputError(f'the {plugin[2]} {plugin[1]} is an extra; pip install ".[{plugin[2]}]"')
    if isinstance(cause, MissingConfigException) and cause.options:
        group, _, name = str(cause.missing_cfg_file).partition("/")
        return unknown(group, name, cause.options)
    if isinstance(cause, ConfigAttributeError | ConfigKeyError):
        return _unknown_key(str(cause.full_key))
    if isinstance(cause, ValidationError):
        return _wrong_type(cause, line)
    if isinstance(cause, OverrideParseException):
        return InputError(f"cannot read {cause.override!r}; quote the value, as in key=\"'a b'\"")
    if match := re.match(r"Ambiguous value for argument '(.*)'", text):
        return InputError(f"{match[1]} names several values; add --multirun to run each")
    if match := re.match(r"Could not override '(.*?)'", text):
        return _unknown_key(match[1])
    return InputError(f"{line.rstrip('.')}; see --help")


def _unknown_key(key: str) -> InputError:
    names = option_names()
    if key in names:
        return InputError(f"{key} does not apply to this solver; leave it out")
    if nested := [name for name in names if name.endswith(f".{key}")]:
        return InputError(f"unknown option {key!r}; did you mean {nested[0]}?")
    return unknown("option", key, names, "--help lists the options")


def _wrong_type(error: ValidationError, line: str) -> InputError:
    for kind, words in _TYPE_WORDS.items():
        if kind in line:
            return InputError(f"{error.full_key} must be {words}, not {error.value!r}")
    if "not Optional" in line or "'None'" in line:
        return InputError(f"{error.full_key} cannot be null; give it a value or leave it out")
    return InputError(f"{error.full_key}: {line.rstrip('.')}; see --help")
