"""The graph, the palette and the constraint files that a job's settings name."""

from collections.abc import Hashable, Mapping, Sized
from pathlib import Path
from typing import Any

from qtorch.cli.schema import Question
from qtorch.engine import Observer, Run
from qtorch.errors import counted, listed
from qtorch.graphs import Graph, load_graph
from qtorch.graphs.line_graph import line_graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.graphs.readers.palettes import names_of
from qtorch.graphs.terms import Terms
from qtorch.problems.palette import Palette, read_palette
from qtorch.reporting.terminal import say

FILE_KEYS = ("precolored", "allowed", "warm_start")
# These may name a file, or be something else.
FILE_OR_VALUE_KEYS = ("palette", "loads")


def load_input(question: Question) -> Graph:
    return load_graph(question.graph.source, **question.graph.reading)


def labeled_like_solution(graph: Graph, question: Question) -> Graph:
    return line_graph(graph) if question.edges else graph


def typed_palette(text: str) -> list[Any] | None:
    """The names in `[Mon AM,Mon PM]`, whatever their script. None for any other form."""
    inner = text[1:-1]
    if text[:1] + text[-1:] != "[]" or any(sign in inner for sign in "[]{}"):
        return None
    names = [name.strip() for name in inner.split(",")] if inner.strip() else []
    return None if any(name.startswith(("'", '"')) for name in names) else names_of(names)


def color_names(palette: Any) -> tuple[Hashable, ...] | None:
    return None if palette is None else Palette.of(palette).names


def constraint_files(question: Question) -> dict[str, str]:
    return {key: path for key in FILE_KEYS if (path := getattr(question, key)) is not None}


def read_constraints(graph: Graph, question: Question) -> dict[str, Any]:
    """The keywords of `solve`. An earlier solution may have vertices and colors that have gone."""
    palette = read_palette(question.palette)
    constraints: dict[str, Any] = {} if palette is None else {"palette": palette}
    for key, path in constraint_files(question).items():
        labeled = labeled_like_solution(graph, question)
        rows = Assignments(Path(path), labeled, color_names(palette))
        if key != "warm_start" or not rows.rows:
            rows.refuse_strangers()
        elif rows.strangers:
            skipped = Terms.for_graph(labeled)(
                f"{counted(len(rows.strangers), 'row')} naming no vertex"
            )
            rows.source.warn(f"skipped {skipped}: {listed(rows.unknown_names, 10)}")
        is_earlier = key == "warm_start"
        constraints[key] = rows.color_lists() if key == "allowed" else rows.colors(is_earlier)
    return constraints


def files_read(question: Question, constraints: Mapping[str, Sized]) -> list[str]:
    """A line for each file, for its owner, who knows how many rows there should be."""
    lines = []
    for key, content in constraints.items():
        if isinstance(path := getattr(question, key), str):
            noun = "constraint" if key in ("precolored", "allowed") else "assignment"
            what = _palette_text(content) if key == "palette" else counted(len(content), noun)
            lines.append(f"Read {Path(path).name} as {key}: {what}")
    return lines


def _palette_text(given: object) -> str:
    palette = Palette.of(given)
    has_positions = palette.positions != tuple(range(len(palette)))
    details = ["capacities"] * palette.has_capacities + ["positions"] * has_positions
    ends = " to ".join(map(repr, dict.fromkeys([palette.names[0], palette.names[-1]])))
    return f"{counted(len(palette), 'name')}, {ends}" + f", with {' and '.join(details)}" * any(
        details
    )


class SayConstraints(Observer):
    def __init__(self, question: Question, constraints: Mapping[str, Sized]) -> None:
        self._lines = files_read(question, constraints)

    def on_start(self, run: Run) -> None:
        for line in self._lines if not run.island else ():
            say(line)
