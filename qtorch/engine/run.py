"""What is about to be searched, and with what."""

from dataclasses import dataclass
from typing import Any

from qtorch.engine.stop import Stop
from qtorch.graphs import Graph


@dataclass(frozen=True, kw_only=True)
class Run:
    """`variant` names the options that change the problem. This process is number `island`."""

    graph: Graph
    problem: str
    variant: list[str]
    solver: str
    parameters: dict[str, Any]  # a parameter may be any JSON value
    seed: int
    device: str
    backend: str
    threads: int
    k: int | None
    stop: Stop
    island: int = 0
    islands: int = 1
    # For a coloring, "colors" or the name of the cost.
    minimize: str | None = None
