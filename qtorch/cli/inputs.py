"""The graph and the constraint files that a job's settings name."""

from collections.abc import Mapping, Sized
from pathlib import Path
from typing import Any

from qtorch.cli.schema import Question
from qtorch.engine import Observer, Run
from qtorch.errors import counted
from qtorch.graphs import Graph, load_graph
from qtorch.graphs.line_graph import line_graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.reporting.terminal import say

FILE_KEYS = ("precolored", "allowed", "warm_start")


def load_input(question: Question) -> Graph:
    return load_graph(question.graph.source, **question.graph.reading)


def labeled_like_solution(graph: Graph, question: Question) -> Graph:
    return line_graph(graph) if question.edges else graph


def constraint_files(question: Question) -> dict[str, str]:
    return {key: path for key in FILE_KEYS if (path := getattr(question, key)) is not None}


def read_constraints(graph: Graph, question: Question) -> dict[str, Any]:
    """The keywords of `solve`. An earlier solution may have vertices that have gone since."""
    constraints: dict[str, Any] = {}
    for key, path in constraint_files(question).items():
        rows = Assignments(Path(path), labeled_like_solution(graph, question))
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
    def __init__(self, question: Question, constraints: Mapping[str, Sized]) -> None:
        files = constraint_files(question)
        self._lines = [constraints_read(files[key], key, n) for key, n in constraints.items()]

    def on_start(self, run: Run) -> None:
        for line in self._lines if not run.island else ():
            say(line)
