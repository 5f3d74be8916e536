"""When a run ends."""

from dataclasses import asdict, dataclass, replace
from typing import Literal

import numpy as np

from qtorch.checks import check_number, check_optional_integer

Target = float | Literal["auto", "best_known"] | None


@dataclass(frozen=True)
class Stop:
    """The first rule that is met ends the run; None turns a rule off.

    `seconds` counts search time, not compilation. `stagnation` counts generations in which neither
    the best nor the mean fitness set a record. `target` is a value that is good enough; "auto"
    stands for `k` where that is given, and otherwise for the catalog's value if it is proven.
    "best_known" stands for the catalog's value, proven or not.
    """

    seconds: float | None = 20.0
    generations: int | None = None
    stagnation: int | None = None
    target: Target = "auto"

    def __post_init__(self) -> None:
        if self.seconds is not None:
            check_number("stop.seconds", self.seconds, 0)
        check_optional_integer("stop.generations", self.generations, 0)
        check_optional_integer("stop.stagnation", self.stagnation, 1)
        if self.target not in ("auto", "best_known", None):
            check_number("stop.target", self.target, 0)

    def spent_budget(self, seconds: float, generations: int, idle: int) -> str | None:
        """The name of a limit that has been reached, if any; the repeatable ones come first."""
        if self.generations is not None and generations >= self.generations:
            return "generations"
        if self.stagnation is not None and idle >= self.stagnation:
            return "stagnation"
        if self.seconds is not None and seconds >= self.seconds:
            return "seconds"
        return None

    def after(self, seconds: float) -> "Stop":
        """What is left of these rules for a run that has already searched that long."""
        if self.seconds is None:
            return self
        return _Remainder(self, max(self.seconds - seconds, 0))

    def from_first_start(self, earlier_seconds: float) -> dict[str, object]:
        """These rules as the budget of a whole run, whose earlier starts searched that long."""
        rules = {name: np.asarray(limit).item() for name, limit in asdict(self).items()}
        if earlier_seconds and self.seconds is not None:
            rules["seconds"] = round(roughly(earlier_seconds) + self.seconds, 6)
        return rules


class _Remainder(Stop):
    def __init__(self, whole: Stop, seconds: float) -> None:
        super().__init__(**asdict(replace(whole, seconds=seconds)))
        self._whole = whole

    def from_first_start(self, earlier_seconds: float) -> dict[str, object]:
        return self._whole.from_first_start(0)


def roughly(seconds: float) -> float:
    """Whole seconds or two digits: a run overshoots its limit by a part of its last generation."""
    return float(int(seconds) if seconds >= 10 else f"{seconds:.2g}")
