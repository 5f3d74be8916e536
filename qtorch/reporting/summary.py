"""A run's opening and closing words."""

import unicodedata
from pathlib import Path

from qtorch.engine import Result, Run, wording
from qtorch.engine.classes import students_of
from qtorch.engine.wording import terms_of
from qtorch.errors import counted, listed
from qtorch.graphs import Graph
from qtorch.graphs.line_graph import edge_copies
from qtorch.graphs.terms import EXAMS, PLAIN, Terms

_ENDINGS = {
    "bound": "the value met the bound",
    "target": "the target was reached",
    "seconds": "stop.seconds",
    "generations": "stop.generations",
    "stagnation": "stop.stagnation",
    "finished": "the solver had finished",
    "impossible": "a proof that there is no solution",
    "interrupted": "an interrupt",
    "island_lost": "the loss of an island",
}
_FAULTS = {
    "clique": "form a clique",
    "crowded": "all clash, and have too few colors",
    "loads": "are too large to fit",
}
_MOST_NAMED, _HEADING_WIDTH = 30, 12
_MISSES = {
    "colors": ("color", "colors"),
    "conflicts": ("conflicting edge", "conflicting edges"),
    "faults": ("conflicting edge or uncolored vertex", "conflicting edges or uncolored vertices"),
}


def what_was_read(graph: Graph, keeps_parallel_edges: bool = False) -> str | None:
    if graph.reading is None:
        return None
    parallel = int(edge_copies(graph).sum()) - graph.num_edges if keeps_parallel_edges else 0
    kept = f" and {counted(parallel, 'parallel one')}" if parallel else ""
    loops = counted(graph.reading.loops, "self loop")
    duplicates = counted(graph.reading.duplicates - parallel, "duplicate")
    return (
        f"Read {Path(graph.source).name} as {graph.reading.format}: {_size(graph)}{kept}; "
        f"dropped {loops} and {duplicates}"
    )


def opening(run: Run) -> str:
    islands = f", {run.islands} islands" if run.islands > 1 else ""
    size, terms = _size(run.graph), Terms.for_graph(run.graph, run.variant, run.problem)
    if terms is EXAMS:
        students = counted(len(run.graph.groups or ()), "student")
        size = f"{terms.vertices(run.graph.num_vertices)}, {students}"
    options = [f"minimize={run.minimize}" if name == "minimize" else name for name in run.variant]
    line = (
        f"{run.solver} on {run.graph.name} ({', '.join([size, *options])}), seed "
        f"{run.seed}, {run.device}, {run.backend}, {counted(run.threads, 'thread')}{islands}"
    )
    return "\n".join(filter(None, [what_was_read(run.graph, "edges" in run.variant), line]))


def closing(result: Result, folder: Path, graph: Graph | None = None) -> str:
    time = f"{result.seconds:.2f} s, {counted(result.generations, 'generation')}"
    if result.seconds_to_best is not None:
        time += f", best after {result.seconds_to_best:.2f} s"
    has_cost, ending = result.cost is not None, _ENDINGS[result.stop_reason]
    known = "none" if result.best_known is None else f"{result.best_known:,}"
    rows = {
        "value": _outcome(result) + _seats_lacking(result, graph),
        "cost": wording.cost_text(result) + wording.optimal_text(result) if has_cost else None,
        "runs": wording.runs_text(result),
        "bound": wording.bound_text(result),
        "proof": wording.proof_text(result),
        "best known": known if result.palette is None or result.best_known else None,
        **wording.detail_rows(result),
        "instead": _way_out(result),
        "time": time,
        "device": f"{result.device}, {result.backend}",
        "ended by": ending.replace("value", "cost") if has_cost else ending,
        "folder": shown_path(folder),
    }
    indent = "\n" + " " * (2 + _HEADING_WIDTH)
    lines = [
        f"  {name:<{_HEADING_WIDTH}}" + text.replace("\n", indent)
        for name, text in rows.items()
        if text
    ]
    return "\n".join([*_aligned(wording.class_lines(result, graph)), *lines])


def _aligned(rows: list[list[str]]) -> list[str]:
    """A name, a load and members, between empty lines."""
    if not rows:
        return []
    names, loads = (max(_width(row[at]) for row in rows) for at in (0, 1))
    lines = (
        f"  {name}{' ' * (names - _width(name))}  {load:>{loads}}  {members}".rstrip()
        for name, load, members in rows
    )
    return ["", *lines, ""]


def _width(text: str) -> int:
    """On a terminal, a Chinese letter takes two cells and an accent none."""
    letters = [each for each in text if unicodedata.category(each) not in ("Mn", "Cf")]
    return len(letters) + sum(unicodedata.east_asian_width(each) in "WF" for each in letters)


def shown_path(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if Path.cwd() in path.parents else path)


def _size(graph: Graph) -> str:
    vertices = counted(graph.num_vertices, "vertex", "vertices")
    return f"{vertices}, {counted(graph.num_edges, 'edge')}"


def _cause(result: Result) -> str:
    """Names the vertices that already cannot be colored."""
    if not (result.proof and (vertices := result.proof["vertices"])):
        return ""
    vertices, terms = list(dict.fromkeys(vertices)), terms_of(result)
    kind = "edges" if "edges" in result.variant else "vertices"
    fault = _FAULTS.get(result.proof["method"], "alone cannot be colored")
    if terms is EXAMS and result.proof["method"] == "clique":
        fault = "all clash with one another"
    rest = " (result.json has them all)" if len(vertices) > _MOST_NAMED else ""
    return (
        terms(f": these {len(vertices):,} {kind} {fault}: ") + listed(vertices, _MOST_NAMED) + rest
    )


def _outcome(result: Result) -> str:
    """Programs read this line, so without a palette it counts colors, whatever they stand for."""
    terms = PLAIN if result.palette is None else terms_of(result)
    if result.value is not None:
        value = wording.value_text(result.problem, result.variant, result.value, terms=terms)
        if result.conflicts:
            remaining = wording.conflicts_text(len(result.conflicts), terms)
            fault = "a usable timetable" if terms is EXAMS else "a proper coloring"
            return f"{value} with {remaining}: NOT {fault}"
        return f"{value}, verified" + wording.optimal_text(result) * (result.cost is None)
    room = wording.room_text(result) or "within the constraints"
    if result.palette is None and result.k:
        room = f"with {counted(result.k, 'color')}"
    if result.stop_reason == "impossible":
        is_hopeless = wording.has_no_coloring(result) and result.palette is None
        return ("impossible" if is_hopeless else f"impossible {room}") + _cause(result)
    misses = ", or else ".join(_miss(result, *each) for each in (result.closest or {}).items())
    return f"not found {room}" + (f"; the closest had {misses}" if misses else "")


def _seats_lacking(result: Result, graph: Graph | None) -> str:
    seats = [row["capacity"] for row in result.palette or ()]
    if result.stop_reason != "impossible" or not seats or None in seats:
        return ""
    needed, there = sum(students_of(result, graph).values()), sum(sorted(seats)[::-1][: result.k])
    return (
        ""
        if needed <= there
        else f"\nthe exams need {needed:,} seats, and there are {wording.number(there)}"
    )


def _miss(result: Result, measure: str, amount: int) -> str:
    if measure != "overload":
        return terms_of(result).count(amount, *_MISSES.get(measure, (measure, measure)))
    if (result.measures or {}).get("loads") == "students":
        return f"{counted(amount, 'student')} without a seat"
    return f"a load of {amount:,} past the capacities"


def _way_out(result: Result) -> str | None:
    """Whoever has only so many slots or channels still needs a plan."""
    terms, method = terms_of(result), (result.proof or {}).get("method")
    is_fixed = "palette" in result.variant or (result.k and (terms is EXAMS or result.palette))
    is_about_loads = method in ("loads", "packing") or "overload" in (result.closest or {})
    if result.value is not None or not is_fixed or is_about_loads or result.minimize == "conflicts":
        return None
    return "minimize=conflicts finds " + terms("the fewest conflicts that these colors allow")
