"""A result as one line for a prompt, and as a small table for a notebook."""

import html
import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING

from qtorch.engine.classes import is_timetable
from qtorch.engine.wording import outcome
from qtorch.engine.wording.details import class_lines, detail_rows
from qtorch.engine.wording.terms import number, terms_of
from qtorch.errors import counted
from qtorch.graphs import Graph

if TYPE_CHECKING:
    from qtorch.engine.result import Result

_PREVIEW = reprlib.Repr()
_PREVIEW.maxdict, _PREVIEW.maxlist = 6, 12
_LEFT = 'style="text-align: left"'


def one_line(result: "Result") -> str:
    is_open = result.value is not None and not result.optimal
    digits = 10 if result.cost is None else outcome.COST_DIGITS
    bound = f", bound {number(result.bound, digits)}" if is_open else ""
    graph, verdict = " ".join(result.graph.name.split())[:40], outcome.verdict(result)
    return f"<Result: {verdict}{bound}; {result.solver} on {graph}, {result.seconds:.2f} s>"


def html_table(result: "Result", graph: Graph | None = None) -> str:
    given, terms = result.graph, terms_of(result)
    size = [terms.vertices(given.vertices), counted(given.edges, "edge")]
    if is_timetable(result):
        size[1] = counted(result.students or 0, "student")
    classes = class_lines(result, graph)
    rows = {
        "value": outcome.verdict(result),
        "runs": outcome.runs_text(result),
        "bound": outcome.bound_text(result),
        "proof": outcome.proof_text(result),
        "best known": result.best_known,
        **detail_rows(result),
        "graph": f"{given.name} ({', '.join([*size, *result.variant])})",
        "solver": f"{result.solver}, seed {result.seed}",
        "time": f"{result.seconds:.2f} s, {counted(result.generations, 'generation')}",
        "ended by": result.stop_reason,
        "solution": None if result.solution is None or classes else _PREVIEW.repr(result.solution),
    }
    lines = [_row([name], [str(text)]) for name, text in rows.items() if text is not None]
    if classes:
        lines += ["</table>", "<table>", _row(classes[0], []), *(_row([], c) for c in classes[1:])]
    return "\n".join(["<table>", *lines, "</table>"])


def _row(headings: Iterable[str], texts: Iterable[str]) -> str:
    cells = [*(("th", each) for each in headings), *(("td", each) for each in texts)]
    row = "".join(f"<{tag} {_LEFT}>{html.escape(text)}</{tag}>" for tag, text in cells)
    return "<tr>" + row.replace("\n", "<br>") + "</tr>"
