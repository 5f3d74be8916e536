"""The two forms of a paper's solver: with the steps that qtorch adds, and as it was published."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from qtorch.checks import check_flag
from qtorch.errors import InputError


@dataclass(frozen=True, kw_only=True)
class PaperParameters:
    """`as_published` changes defaults, so the fields always hold the values that a run uses."""

    # Each step that the paper lacks, with the value that turns it off.
    STEPS_OFF: ClassVar[Mapping[str, object]] = {}
    # Where the paper is silent, the values that serve the published form better than the defaults.
    PUBLISHED_CHOICES: ClassVar[Mapping[str, object]] = {}

    as_published: bool = False

    def __post_init__(self) -> None:
        check_flag("solver.as_published", self.as_published)
        for name, off in self.STEPS_OFF.items():
            if self.as_published and getattr(self, name) != off:
                raise InputError(
                    f"solver.{name}={_as_typed(getattr(self, name))} is not in the paper, so it "
                    f"does not go with solver.as_published=true; set it to {_as_typed(off)}, or "
                    "leave as_published out and turn the other added steps off one by one"
                )


def published_defaults(parameters: type) -> dict[str, object]:
    """The defaults that `as_published` puts in place of those of the class `parameters`."""
    if not issubclass(parameters, PaperParameters):
        return {}
    return {**parameters.PUBLISHED_CHOICES, **parameters.STEPS_OFF}


def _as_typed(value: object) -> str:
    return json.dumps(value, default=str).strip('"')
