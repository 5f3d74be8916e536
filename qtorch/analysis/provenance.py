"""The identity of a run whose result has none, from what else its folder holds."""

import json
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from qtorch.engine.identity import beyond_result
from qtorch.engine.stop import roughly
from qtorch.reporting.files import checkpoint_path

# Stands for the stop rules of a run that left no record of them.
UNKNOWN_BUDGET = {"stop.rules": "unknown"}
_CONSTRAINT_FILES = ("precolored", "allowed")


def saved_options(folder: Path) -> dict[str, Any]:
    """Those of the command that made the run, if one did."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        return dict(json.loads((folder / "settings.json").read_bytes())["settings"])
    return {}


def was_resumed(folder: Path) -> bool:
    return (folder / ".hydra/resumed").exists()


def recovered_identity(
    folder: Path, result: Mapping[str, Any], options: Mapping[str, Any]
) -> dict[str, object]:
    """Without a checkpoint, files are told apart by their paths."""
    reading = {key: value for key, value in options.items() if key.startswith("graph.") and value}
    identity = _checkpoint_identity(folder) or {
        "graph": repr([dict(result["graph"]), reading]),
        "problem": repr([options.get(name) for name in _CONSTRAINT_FILES]),
    }
    if options.get("warm_start"):
        identity["warm_start"] = options["warm_start"]
    if result["islands"] > 1:
        identity["islands.every"] = options.get("islands.every")
    return {**identity, **_budget(folder, result, options)}


def _checkpoint_identity(folder: Path) -> dict[str, object]:
    with (
        suppress(OSError, ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile),
        checkpoint_path(folder).open("rb") as file,
        np.load(file, allow_pickle=False) as arrays,
    ):
        return beyond_result(dict(json.loads(arrays["contents"].tobytes())["identity"]))
    return {}


def _budget(
    folder: Path, result: Mapping[str, Any], options: Mapping[str, Any]
) -> Mapping[str, object]:
    rules = {key: value for key, value in options.items() if key.startswith("stop.")}
    if not rules:  # the rule that ended the run is the only one that shows
        shown = {"seconds": roughly(result["seconds"]), "generations": result["generations"]}
        reason = result["stop_reason"]
        return UNKNOWN_BUDGET | ({f"stop.{reason}": shown[reason]} if reason in shown else {})
    # After resume=, the saved stop.seconds is that of the last start alone.
    if was_resumed(folder) and rules.get("stop.seconds") is not None:
        rules["stop.seconds"] = max(rules["stop.seconds"], roughly(result["seconds"]))
    return rules
