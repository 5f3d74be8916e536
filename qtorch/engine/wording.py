"""A result in a few words: one line for a prompt, and a small table for a notebook."""

import html
import reprlib
import statistics
from typing import TYPE_CHECKING

from qtorch.errors import counted
from qtorch.problems import checkers

if TYPE_CHECKING:
    from qtorch.engine.result import Result

_PREVIEW = reprlib.Repr()
_PREVIEW.maxdict, _PREVIEW.maxlist = 6, 12


def number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:,.10g}"


def value_text(problem: str, variant: list[str], value: float | None) -> str:
    if value is None:
        return "no valid solution yet"
    if problem == "coloring":
        return counted(int(value), "color")
    kind = "independent set" if "complement" in variant else "clique"
    return f"{kind} of {'weight ' * ('weighted' in variant)}{number(value)}"


def runs_text(result: "Result") -> str | None:
    """How the runs of a batch fared."""
    if result.runs is None:
        return None
    values = [run["value"] for run in result.runs if run["value"] is not None]
    batch = f"{len(result.runs):,} in one batch"
    if result.k is not None or len(values) < len(result.runs):
        return f"{batch}, of which {len(values):,} succeeded"
    values.sort(reverse=result.problem != "coloring")
    best, worst = values[0], values[-1]
    return (
        f"{batch}: best {number(best)} in {values.count(best):,}, median "
        f"{number(statistics.median(values))}, worst {number(worst)}"
    )


def bound_text(result: "Result") -> str:
    if has_no_coloring(result):
        return "none"
    return limit_text(result.problem, result.bound)


def limit_text(problem: str, bound: float) -> str:
    return f"at {'least' if problem == 'coloring' else 'most'} {number(bound)}"


def proof_text(result: "Result") -> str | None:
    """What the bound rests on."""
    return None if result.proof is None else checkers.words(result.proof)


def has_no_coloring(result: "Result") -> bool:
    """Whether the allowed colors rule out every coloring, however many colors it has."""
    colored = result.graph.edges if "edges" in result.variant else result.graph.vertices
    return result.problem == "coloring" and result.bound > colored


def optimal_text(result: "Result") -> str:
    if not result.optimal:
        return ""
    return ", optimal" if result.value == result.bound else ", optimal according to the catalog"


def verdict(result: "Result") -> str:
    if result.value is not None:
        value = value_text(result.problem, result.variant, result.value)
        return value + optimal_text(result)
    outcome = "impossible" if result.stop_reason == "impossible" else "not found"
    return f"{outcome} with {counted(result.k, 'color')}" if result.k else outcome


def one_line(result: "Result") -> str:
    is_open = result.value is not None and not result.optimal
    bound = f", bound {number(result.bound)}" if is_open else ""
    graph = " ".join(result.graph.name.split())[:40]
    return f"<Result: {verdict(result)}{bound}; {result.solver} on {graph}, {result.seconds:.2f} s>"


def html_table(result: "Result") -> str:
    graph = result.graph
    size = f"{counted(graph.vertices, 'vertex', 'vertices')}, {counted(graph.edges, 'edge')}"
    rows = {
        "value": verdict(result),
        "runs": runs_text(result),
        "bound": bound_text(result),
        "proof": proof_text(result),
        "best known": result.best_known,
        "graph": f"{graph.name} ({', '.join([size, *result.variant])})",
        "solver": f"{result.solver}, seed {result.seed}",
        "time": f"{result.seconds:.2f} s, {counted(result.generations, 'generation')}",
        "ended by": result.stop_reason,
        "solution": None if result.solution is None else _PREVIEW.repr(result.solution),
    }
    left = 'style="text-align: left"'
    lines = (
        f"<tr><th {left}>{name}</th><td {left}>{html.escape(str(text))}</td></tr>"
        for name, text in rows.items()
        if text is not None
    )
    return "\n".join(["<table>", *lines, "</table>"])
