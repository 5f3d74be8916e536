"""What qtorch raises and warns with, and words for the messages."""

import difflib
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the mend."""


class UnknownKeywordError(InputError):
    """It keeps the choices, so that a caller with more keywords can suggest those too."""

    def __init__(self, kind: str, name: str, choices: Iterable[str]) -> None:
        self.kind, self.name, self.choices = kind, name, list(dict.fromkeys(choices))
        super().__init__(kind, name, self.choices)

    def __str__(self) -> str:
        mend = suggestion(self.name, self.choices, most=1)
        every = f"choose from {', '.join(self.choices)}" if self.choices else "there are none"
        return f"unknown {self.kind} {self.name!r}; {mend or every}"


class InvalidSolutionError(RuntimeError):
    """A solver's claim failed the independent check. This is a bug in that solver."""


class InputWarning(UserWarning):
    """The input was accepted, but its owner should know how it was read."""


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(items: Sequence[object], most: int = 30) -> str:
    return ", ".join(map(repr, items[:most])) + (", ..." if len(items) > most else "")


def suggestion(name: str, choices: Iterable[str], most: int = 3) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(name.lower(), by_lower_case, n=most)
    names = " or ".join(by_lower_case[match] for match in nearest)
    return f"did you mean {names}?" if nearest else None


def unknown(kind: str, name: str, choices: Iterable[str], otherwise: str = "") -> InputError:
    """The error for a name that is not among `choices`, suggesting the nearest ones."""
    choices = list(dict.fromkeys(choices))
    mend = suggestion(name, choices) or otherwise or f"choose from {', '.join(choices)}"
    return InputError(f"unknown {kind} {name!r}; {mend}")
