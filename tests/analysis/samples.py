"""Saved runs with chosen outcomes."""

import itertools
from pathlib import Path

from qtorch.analysis.saved_runs import SavedRun

_SEEDS = itertools.count()


def saved(history, *, graph="g", solver="s", problem="coloring", settings=None, **others):
    """Each has a seed of its own. `history` may be one value, found after a second, or None."""
    if not isinstance(history, list):
        history = [] if history is None else [(1, history)]
    seed = others.pop("seed", next(_SEEDS))
    fields = {
        "folder": Path(f"run{seed}"),
        "content": {"graph": graph},
        "value": history[-1][1] if history else None,
        "seconds": 10.0,
        "stop_reason": "seconds",
        "settings": {"stop.seconds": 10.0} | (settings or {}),
    }
    named = {"graph": graph, "solver": solver, "problem": problem, "seed": seed}
    return SavedRun(history=history, **named, **fields | others)


def sample(values, **common):
    return [saved(value, **common) for value in values]
