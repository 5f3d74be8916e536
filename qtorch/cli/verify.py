"""`qtorch verify GRAPH SOLUTION`: checks a coloring, clique or independent set, and its proof."""

import argparse
from collections.abc import Hashable, Iterator
from itertools import compress
from pathlib import Path

import numpy as np

from qtorch.cli import inputs
from qtorch.cli.schema import Question
from qtorch.cli.status import Status
from qtorch.cli.verify_coloring import ColoringCheck, listed_colors, named_edges
from qtorch.cli.verify_proof import SavedProof
from qtorch.cli.verify_question import FOR_COLORINGS, KEYS, Asked
from qtorch.engine.variant import Variant
from qtorch.engine.wording import value_text
from qtorch.errors import InputError, counted, listed
from qtorch.graphs import Graph
from qtorch.graphs.readers.assignments import Assignments
from qtorch.graphs.terms import EXAMS, PLAIN, Terms
from qtorch.graphs.weights import vertex_weights
from qtorch.problems import Clique
from qtorch.problems import verify as check
from qtorch.reporting.summary import what_was_read


def verify(arguments: list[str]) -> Status:
    parser = argparse.ArgumentParser("qtorch verify", description="Checks anyone's solution.")
    parser.add_argument("graph", help="a name or a file")
    parser.add_argument("solution", type=Path, help="vertex,color rows, members, or a result.json")
    parser.add_argument("options", nargs="*", help=f"key=value: {', '.join(KEYS)}")
    options = parser.parse_args(arguments)
    asked = Asked.of(options.graph, options.solution, options.options)
    given = inputs.load_input(question := asked.question)
    constraints = inputs.read_constraints(given, question)
    for line in filter(
        None, [what_was_read(given, question.edges), *inputs.files_read(question, constraints)]
    ):
        print(line)
    proof = SavedProof.of(asked, given, constraints)
    if proof is not None and proof.says_impossible:
        return Status.SOLVED if proof.report(None) else Status.NOT_FOUND
    graph = inputs.labeled_like_solution(given, question)
    rows = Assignments(options.solution, graph, inputs.color_names(constraints.get("palette")))
    pairs, terms = listed_colors(graph, rows), Terms.for_graph(graph)
    strangers = [row.cells[0] for row in rows.strangers]
    faults = [terms("the graph has no vertex ") + listed(strangers)] * bool(strangers)
    if pairs is None:
        for key in (k for k in FOR_COLORINGS if getattr(question, k) != getattr(Question, k)):
            raise InputError(f"{key} is for a coloring, and {options.solution} lists no colors")
        is_valid = _report_set(graph, [label for label, _ in rows.rows], question, faults, proof)
    else:
        coloring = ColoringCheck(given, asked, constraints, pairs)
        is_valid = _report_coloring(coloring, question, faults, proof)
    return Status.SOLVED if is_valid else Status.NOT_FOUND


def _report_coloring(
    coloring: ColoringCheck, question: Question, faults: list[str], proof: SavedProof | None
) -> bool:
    """One with the fewest conflicts is not valid, and its cost and proof are still checked."""
    faults, cost = faults + coloring.faults, coloring.cost
    for line in (*(f"invalid: {fault}" for fault in faults), *coloring.notes):
        print(line)
    is_countable = not faults or (question.minimize == "conflicts" and cost is not None)
    value = coloring.count if question.minimize == "colors" else cost
    if (proof is not None and is_countable and not proof.report(value)) or faults:
        return False
    if coloring.terms is EXAMS:
        slots = EXAMS.count(coloring.count, "color")
        print(f"timetable: {slots}; no student has two exams at once")
    # Programs read this line, so without a palette it counts colors, whatever they stand for.
    terms = coloring.terms if coloring.has_palette else PLAIN
    print(f"valid: {terms.count(coloring.count, 'color')}")
    return True


def _report_set(
    graph: Graph,
    members: list[Hashable],
    question: Question,
    faults: list[str],
    proof: SavedProof | None,
) -> bool:
    variant = Variant(complement=question.complement, weighted=question.weighted)
    for fault in (faults := [*faults, *_set_faults(graph, members, variant.complement)]):
        print(f"invalid: {fault}")
    if faults:
        return False
    weights = vertex_weights(graph, None) if variant.weighted else None
    value = Clique(weights, variant.complement).verified_value(graph, members)
    if proof is not None and not proof.report(value):
        return False
    print(f"valid: {value_text('clique', variant.names, value)}")
    return True


def _set_faults(graph: Graph, members: list[Hashable], independent: bool) -> Iterator[str]:
    inside = check.membership(graph, members)
    edges, size = check.edges_within(graph, inside), int(inside.sum())
    if not members:
        yield "the solution names no vertex"
    if size < len(members):
        yield "a vertex is listed twice"
    if independent and len(edges):
        yield f"{counted(len(edges), 'edge')} among the members: {named_edges(graph, edges)}"
    if not independent and (lacking := size * (size - 1) // 2 - len(edges)):
        degrees = np.bincount(edges.ravel(), minlength=graph.num_vertices)
        loose = list(compress(graph.labels, inside & (degrees < size - 1)))
        hint = "" if len(edges) else "; for an independent set, add complement=true"
        yield f"the clique lacks {counted(lacking, 'edge')}, among {listed(loose)}{hint}"
