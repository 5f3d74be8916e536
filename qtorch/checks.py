"""Range checks that parameter dataclasses validate themselves with."""

import math
from collections.abc import Sequence
from numbers import Integral, Real

from qtorch.errors import InputError, unknown

LARGEST_INTEGER = 2**63 - 1


def check_integer(name: str, value: object, low: int, high: int = LARGEST_INTEGER) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < low:
        raise InputError(f"{name} must be a whole number of at least {low}, not {value!r}")
    if int(value) > high:
        raise InputError(f"{name} must be at most {high}, not {value!r}")


def check_optional_integer(name: str, value: object, low: int) -> None:
    if value is not None:
        check_integer(name, value, low)


def check_number(name: str, value: object, low: float, high: float = math.inf) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        allowed = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{name} must be a number {allowed}, not {value!r}")


def check_flag(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        raise unknown(name, str(value), choices)
