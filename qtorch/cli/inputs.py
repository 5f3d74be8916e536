"""The graph and the constraint files that a job's settings name."""

from collections.abc import Mapping, Sized
from pathlib import Path
from typing import Any

from qtorch.cli.settings import FILE_KEYS
from qtorch.engine import Observer, Run
from qtorch.errors import counted
from qtorch.graphs import Graph, load_graph
from qtorch.graphs.line_graph import line_graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.reporting.terminal import say


def section(settings: dict[str, Any], name: str) -> dict[str, Any]:
    prefix = f"{name}."
    return {key[len(prefix) :]: value for key, value in settings.items() if key.startswith(prefix)}


def load_input(settings: dict[str, Any]) -> Graph:
    return load_graph(settings["graph"], **section(settings, "graph"))


def labeled_like_solution(graph: Graph, settings: dict[str, Any]) -> Graph:
    return line_graph(graph) if settings.get("edges") else graph


def read_constraints(graph: Graph, settings: dict[str, Any]) -> dict[str, Any]:
    """The keywords of `solve`. An earlier solution may have vertices that have gone since."""
    constraints: dict[str, Any] = {}
    for key in (key for key in FILE_KEYS if settings.get(key) is not None):
        rows = Assignments(Path(settings[key]), labeled_like_solution(graph, settings))
        if key != "warm_start" or not rows.rows:
            rows.refuse_strangers()
        elif rows.strangers:
            skipped, line = counted(len(rows.strangers), "row"), rows.strangers[0].line
            rows.source.warn(f"skipped {skipped} naming no vertex, first line {line}")
        constraints[key] = rows.color_lists() if key == "allowed" else rows.colors()
    return constraints


def constraints_read(path: str, key: str, constraints: Sized) -> str:
    """A line for the user, who knows how many there should be."""
    noun = "color" if key == "warm_start" else "constraint"
    return f"Read {Path(path).name} as {key}: {counted(len(constraints), noun)}"


class SayConstraints(Observer):
    def __init__(self, settings: dict[str, Any], constraints: Mapping[str, Sized]) -> None:
        self._lines = [constraints_read(settings[key], key, n) for key, n in constraints.items()]

    def on_start(self, run: Run) -> None:
        for line in self._lines if not run.island else ():
            say(line)
