"""What qtorch raises, and warns with, when its input is at fault."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the mend."""


class InputWarning(UserWarning):
    """The input was accepted, but its owner should know how it was read."""


def unknown(kind: str, name: str, choices: Iterable[str], otherwise: str = "") -> InputError:
    """The error for a name that is not among `choices`, suggesting the nearest ones."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(name.lower(), by_lower_case, n=3)
    if nearest:
        mend = f"did you mean {' or '.join(by_lower_case[match] for match in nearest)}?"
    else:
        mend = otherwise or f"choose from {', '.join(by_lower_case.values())}"
    return InputError(f"unknown {kind} {name!r}; {mend}")
