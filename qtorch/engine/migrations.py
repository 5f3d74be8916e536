"""The one place that brings the runs of an earlier release up to date."""

from collections.abc import Callable, Mapping
from typing import Any

from qtorch.state import Saved

# For each solver, the parameters that a release lacked, with the value that behaves as it did.
ADDED_PARAMETERS: dict[str, dict[str, object]] = {}

# Step n turns a solver's state in format n into format n + 1. It gets the solver's name too.
_STEPS: tuple[Callable[[str, Saved], Saved], ...] = ()
CHECKPOINT_FORMAT = len(_STEPS) + 1


def inherited_settings(saved: Mapping[str, object]) -> dict[str, Any]:
    """The added parameters in which a run behaves as an earlier release, by their `solver.` keys.

    `saved` is the run's settings or its checkpoint's identity. Whatever goes on with the run takes
    these in place of today's defaults. They stay with it once it has been saved again.
    """
    added = ADDED_PARAMETERS.get(str(saved.get("solver")), {})
    settings = {f"solver.{name}": value for name, value in added.items()}
    return {key: value for key, value in settings.items() if saved.get(key, value) == value}


def migrated_state(format: int, solver: str, state: Saved) -> Saved:
    """A search's `state`, as a checkpoint of that `format` holds it, in the present format."""
    for step in _STEPS[format - 1 :]:
        state = state | {"solver": step(solver, state["solver"])}
    return state
