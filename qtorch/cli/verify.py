"""`qtorch verify GRAPH SOLUTION`: checks a coloring, clique or independent set, and its proof."""

import argparse
import json
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import compress
from pathlib import Path

import numpy as np

from qtorch.cli import inputs
from qtorch.cli.arguments import AS_TYPED, column_list
from qtorch.cli.schema import GraphConfig, Question
from qtorch.cli.status import Status
from qtorch.cli.verify_proof import SavedProof
from qtorch.engine.variant import Variant
from qtorch.engine.wording import value_text
from qtorch.errors import InputError, counted, listed, unknown
from qtorch.graphs import Graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.graphs.readers.numbers import whole_number
from qtorch.graphs.weights import vertex_weights
from qtorch.problems import Clique
from qtorch.problems import verify as check
from qtorch.reporting.summary import what_was_read

_FLAGS = ("complement", "weighted", "edges", "graph.header")
_TEXTS = ("precolored", "allowed", "graph.format", "graph.encoding", *AS_TYPED)
_NUMBERS = ("k", "graph.index")
_FOR_COLORINGS = ("k", "precolored", "allowed")
_KEYS = (*_FLAGS, *_TEXTS, *_NUMBERS, "graph.columns")


def verify(arguments: list[str]) -> Status:
    parser = argparse.ArgumentParser("qtorch verify", description="Checks anyone's solution.")
    parser.add_argument("graph", help="a name or a file")
    parser.add_argument("solution", type=Path, help="vertex,color rows, members, or a result.json")
    parser.add_argument("options", nargs="*", help=f"key=value: {', '.join(_KEYS)}")
    options = parser.parse_args(arguments)
    question = _question(options.graph, options.solution, options.options)
    given = inputs.load_input(question)
    if (line := what_was_read(given, question.edges)) is not None:
        print(line)
    saved = SavedProof.read(options.solution)
    if saved is not None and saved.says_impossible:
        return Status.SOLVED if saved.report(given, question, None) else Status.NOT_FOUND
    graph = inputs.labeled_like_solution(given, question)
    rows = Assignments(options.solution, graph)

    variant = Variant(complement=question.complement, weighted=question.weighted)
    colors, members = _coloring(graph, rows), [label for label, _ in rows.rows]
    if colors is None:
        if misplaced := [key for key in _FOR_COLORINGS if getattr(question, key) is not None]:
            raise InputError(
                f"{misplaced[0]} is for a coloring, and {options.solution} lists no colors"
            )
        faults = list(_set_faults(graph, members, variant.complement))
    else:
        faults = list(_coloring_faults(graph, rows, colors, given, question))
    if rows.strangers:
        faults.insert(0, f"the graph has no vertex {listed([r.cells[0] for r in rows.strangers])}")
    for fault in faults:
        print(f"invalid: {fault}")
    if faults:
        return Status.NOT_FOUND
    if colors is None:
        weights = vertex_weights(graph, None) if variant.weighted else None
        value = Clique(weights, variant.complement).verified_value(graph, members)
    else:
        value = len(set(colors.values()))
    if saved is not None and not saved.report(given, question, value):
        return Status.NOT_FOUND
    print(f"valid: {value_text('clique' if colors is None else 'coloring', variant.names, value)}")
    return Status.SOLVED


def _question(graph: str, solution: Path, options: list[str]) -> Question:
    question = Question(GraphConfig(source=graph))
    for key, value in [*_saved_variant(solution).items(), *map(_setting, options)]:
        section, _, name = key.rpartition(".")
        setattr(question.graph if section else question, name, value)
    return question


def _saved_variant(path: Path) -> dict[str, bool]:
    """A result.json says itself what it solves."""
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        if path.suffix == ".json":
            names = json.loads(path.read_bytes())["variant"]
            return {name: True for name in names if name in _FLAGS}
    return {}


def _setting(text: str) -> tuple[str, object]:
    key, _, value = text.partition("=")
    if key not in _KEYS:
        raise unknown("option", key, _KEYS)
    if key in _FLAGS and value.lower() in ("true", "false"):
        return key, value.lower() == "true"
    if key in _NUMBERS and value.isdecimal():
        return key, int(value)
    if key in (*_FLAGS, *_NUMBERS):
        raise InputError(f"{key} must be {'true or false' if key in _FLAGS else 'a whole number'}")
    return key, column_list(value) if key == "graph.columns" else value


def _coloring(graph: Graph, rows: Assignments) -> dict[Hashable, str] | None:
    """None for a list of members. Colors may have any names.

    One column with a row for each vertex and with repeats is colors in the order of the vertices.
    """
    column = [row.cells[0] for row in rows.cells if len(row.cells) == 1]
    if len(set(column)) < len(column) == len(rows.cells) == graph.num_vertices:
        rows.rows, rows.strangers = [], []
        return dict(zip(graph.labels, map(_color_name, column), strict=True))
    if len(column) == len(rows.cells) and graph.num_vertices:
        return None
    return {label: _color_name(row.cells[0]) for label, row in rows.rows if row.cells}


def _color_name(cell: str) -> str:
    """1, 01 and 1.0 are one color."""
    return cell if (number := whole_number(cell)) is None else str(number)


def _coloring_faults(
    graph: Graph,
    rows: Assignments,
    colors: dict[Hashable, str],
    given: Graph,
    question: Question,
) -> Iterator[str]:
    named = ((label, _color_name(cell)) for label, row in rows.rows for cell in row.cells[:1])
    if twice := [label for label, color in named if color != colors[label]]:
        yield f"more than one color for {listed(twice)}"
    codes = {name: code for code, name in enumerate(set(colors.values()))}
    coded = {label: codes[name] for label, name in colors.items()}
    if missing := [label for label in graph.labels if label not in colors]:
        yield f"no color for {listed(missing)}"
    elif len(edges := check.conflicting_edges(graph, coded)):
        yield f"{counted(len(edges), 'edge')} with one color at both ends: {_named(graph, edges)}"
    if question.k is not None and len(set(colors.values())) > question.k:
        yield f"{len(set(colors.values()))} colors, and k is {question.k}"
    numbers = {label: whole_number(color) for label, color in colors.items()}
    for key, wanted in inputs.read_constraints(given, question).items():
        print(*inputs.files_read(question, {key: wanted}))
        lists = wanted if key == "allowed" else {label: [each] for label, each in wanted.items()}
        if broken := [label for label, each in lists.items() if numbers.get(label) not in each]:
            yield f"{key} gives other colors to {listed(broken)}"


def _set_faults(graph: Graph, members: list[Hashable], independent: bool) -> Iterator[str]:
    inside = check.membership(graph, members)
    edges, size = check.edges_within(graph, inside), int(inside.sum())
    if not members:
        yield "the solution names no vertex"
    if size < len(members):
        yield "a vertex is listed twice"
    if independent and len(edges):
        yield f"{counted(len(edges), 'edge')} among the members: {_named(graph, edges)}"
    if not independent and (lacking := size * (size - 1) // 2 - len(edges)):
        degrees = np.bincount(edges.ravel(), minlength=graph.num_vertices)
        loose = list(compress(graph.labels, inside & (degrees < size - 1)))
        hint = "" if len(edges) else "; for an independent set, add complement=true"
        yield f"the clique lacks {counted(lacking, 'edge')}, among {listed(loose)}{hint}"


def _named(graph: Graph, edges: np.ndarray) -> str:
    return listed([(graph.labels[one], graph.labels[other]) for one, other in edges[:11]], most=10)
