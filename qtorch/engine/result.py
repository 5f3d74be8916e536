"""What a run found."""

from collections.abc import Hashable
from dataclasses import dataclass, field

RESULT_FORMAT = 1


@dataclass(frozen=True)
class GraphSummary:
    name: str
    source: str
    vertices: int
    edges: int


@dataclass(frozen=True, kw_only=True)
class Result:
    """The attributes are the keys of `result.json`; docs/results.md describes each."""

    format: int = RESULT_FORMAT
    problem: str
    solver: str
    seed: int
    device: str
    backend: str
    threads: int
    version: str
    graph: GraphSummary
    k: int | None
    valid: bool
    value: int | None
    bound: int
    best_known: int | None
    optimal: bool
    generations: int
    seconds: float
    seconds_to_best: float | None
    stop_reason: str
    closest: dict[str, int] | None
    statistics: dict[str, float | None]
    clique: list[Hashable] | None = field(repr=False)
    solution: dict[Hashable, int] | list[Hashable] | None = field(repr=False)
