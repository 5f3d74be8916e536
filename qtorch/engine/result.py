"""What a run found."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

RESULT_FORMAT = 1


@dataclass(frozen=True)
class GraphSummary:
    name: str
    source: str
    vertices: int
    edges: int


@dataclass(frozen=True, kw_only=True)
class Result:
    """The attributes are the keys of `result.json`; docs/usage.md describes each."""

    format: int = RESULT_FORMAT
    problem: str
    variant: list[str]
    solver: str
    parameters: dict[str, Any] = field(repr=False)
    seed: int
    device: str
    backend: str
    threads: int
    islands: int
    version: str
    graph: GraphSummary
    k: int | None
    valid: bool
    value: float | None
    bound: float
    best_known: int | None
    optimal: bool
    generations: int
    seconds: float
    seconds_to_best: float | None
    stop_reason: str
    closest: dict[str, int] | None
    statistics: dict[str, float | None]
    history: list[list[float]] = field(repr=False)
    clique: list[Hashable] | None = field(repr=False)
    # A dict of colors, a list of members, or None. Which one is up to the call, so it is untyped.
    solution: Any = field(repr=False)
