"""What `qtorch verify` is to check: what a result.json says it solves, and the user's options."""

import json
import math
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qtorch.cli.arguments import AS_TYPED, column_list
from qtorch.cli.inputs import typed_palette
from qtorch.cli.schema import GraphConfig, Question
from qtorch.engine.variant import Variant
from qtorch.errors import InputError, unknown
from qtorch.graphs.measures import option_for
from qtorch.graphs.readers.numbers import quantity

_FLAGS = ("complement", "weighted", "edges", "graph.header")
_NUMBERS = ("k", "distance", "graph.index")
FOR_COLORINGS = (
    *("k", "precolored", "allowed", "warm_start", "distance"),
    *("palette", "capacity", "minimize", "edge_weights", "loads"),
)
_READING = ("graph.format", "graph.encoding", "graph.columns", *AS_TYPED)
KEYS = tuple(dict.fromkeys([*FOR_COLORINGS, *_FLAGS, *_NUMBERS, *_READING]))


@dataclass(frozen=True)
class Asked:
    """`saved` is the result.json, if the solution is one. Its run had the `lacking` options too."""

    question: Question
    saved: dict[str, Any]
    lacking: list[str]

    @classmethod
    def of(cls, graph: str, solution: Path, options: list[str]) -> "Asked":
        question, saved = Question(GraphConfig(source=graph)), _saved(solution)
        for key, value in [*_saved_options(saved).items(), *map(_setting, options)]:
            section, _, name = key.rpartition(".")
            setattr(question.graph if section else question, name, value)
        Variant(minimize=question.minimize, distance=question.distance)  # which checks them
        needed = ["precolored", "allowed", "palette", "capacity", "edge_weights", "loads"]
        needed += ["warm_start"] * (saved.get("minimize") == "changes")
        had = saved.get("variant", ())
        return cls(
            question, saved, [k for k in needed if k in had and getattr(question, k) is None]
        )

    def wanting(self, *keys: str) -> str | None:
        """The advice, if any of these options is lacking."""
        key = next((key for key in self.lacking if key in keys or not keys), None)
        return key and f"give the {key}= that the run had"


def _saved(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        if path.suffix == ".json" and isinstance(
            (saved := json.loads(path.read_bytes()))["variant"], list
        ):
            return dict(saved)
    return {}


def _saved_options(saved: dict[str, Any]) -> dict[str, object]:
    """A damaged entry gives no option, which is then lacking."""
    had = saved.get("variant", ())
    options: dict[str, object] = {name: True for name in _FLAGS if name in had}
    options |= {"distance": 2} if "distance" in had else {}
    with suppress(LookupError, TypeError, AttributeError):
        if (rows := saved["palette"]) is None:
            return options
        options |= {"minimize": str(saved["minimize"])}
        options |= {"k": saved["k"]} if type(saved["k"]) is int else {}
        for key in (key for key in ("edge_weights", "loads") if key in had):
            options[key] = option_for(saved["measures"][key])
        options |= {"palette": list(rows)} if "palette" in had else {}
        if "capacity" in had and rows:
            limits = [row["capacity"] for row in rows]
            options["capacity"] = limits[0] if len(set(limits)) == 1 else limits
    return options


def _setting(text: str) -> tuple[str, object]:
    key, _, value = text.partition("=")
    if key not in KEYS:
        raise unknown("option", key, KEYS)
    if key in _FLAGS and value.lower() in ("true", "false"):
        return key, value.lower() == "true"
    if key in _NUMBERS and value.isdecimal():
        return key, int(value)
    if key in (*_FLAGS, *_NUMBERS):
        raise InputError(f"{key} must be {'true or false' if key in _FLAGS else 'a whole number'}")
    if key == "capacity":
        return key, list(map(_limit, value.strip("[]").split(","))) if value[:1] == "[" else _limit(
            value
        )
    if key == "palette" and value.startswith("["):
        names = typed_palette(value)
        return key, _as_hydra_reads(text) if names is None else names
    return key, column_list(value) if key == "graph.columns" else value


def _limit(text: str) -> float:
    if (text := text.strip()) in ("null", "inf"):
        return math.inf
    if (limit := quantity(text)) is None:
        raise InputError(f"capacity must be a number or a list of them, not {text!r}")
    return int(limit) if limit.is_integer() else limit


def _as_hydra_reads(text: str) -> object:
    from hydra.core.override_parser.overrides_parser import OverridesParser
    from hydra.errors import HydraException

    try:
        return OverridesParser.create().parse_overrides([text])[0].value()
    except HydraException:
        raise InputError(f"cannot read {text}; list names as [red,green], or give a file") from None
