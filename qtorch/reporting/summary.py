"""A run's opening and closing words."""

from pathlib import Path

from qtorch.engine import Result, Run
from qtorch.engine.wording import (
    bound_text,
    has_no_coloring,
    optimal_text,
    proof_text,
    runs_text,
    value_text,
)
from qtorch.errors import counted, listed
from qtorch.graphs import Graph
from qtorch.graphs.line_graph import edge_copies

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
_FAULTS = {"clique": "form a clique", "crowded": "all clash, and have too few colors"}
_MOST_NAMED = 30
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
    line = (
        f"{run.solver} on {run.graph.name} ({', '.join([_size(run.graph), *run.variant])}), seed "
        f"{run.seed}, {run.device}, {run.backend}, {counted(run.threads, 'thread')}{islands}"
    )
    return "\n".join(filter(None, [what_was_read(run.graph, "edges" in run.variant), line]))


def closing(result: Result, folder: Path) -> str:
    time = f"{result.seconds:.2f} s, {counted(result.generations, 'generation')}"
    if result.seconds_to_best is not None:
        time += f", best after {result.seconds_to_best:.2f} s"
    rows = {
        "value": _outcome(result),
        "runs": runs_text(result),
        "bound": bound_text(result),
        "proof": proof_text(result),
        "best known": "none" if result.best_known is None else f"{result.best_known:,}",
        "time": time,
        "device": f"{result.device}, {result.backend}",
        "ended by": _ENDINGS[result.stop_reason],
        "folder": shown_path(folder),
    }
    return "\n".join(f"  {name:<12}{text}" for name, text in rows.items() if text)


def shown_path(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if Path.cwd() in path.parents else path)


def _size(graph: Graph) -> str:
    vertices = counted(graph.num_vertices, "vertex", "vertices")
    return f"{vertices}, {counted(graph.num_edges, 'edge')}"


def _cause(result: Result) -> str:
    """Names the vertices that already cannot be colored."""
    if not (result.proof and (vertices := result.proof["vertices"])):
        return ""
    vertices, kind = (
        list(dict.fromkeys(vertices)),
        "edges" if "edges" in result.variant else "vertices",
    )
    fault = _FAULTS.get(result.proof["method"], "alone cannot be colored")
    rest = " (result.json has them all)" if len(vertices) > _MOST_NAMED else ""
    return f": these {len(vertices):,} {kind} {fault}: {listed(vertices, _MOST_NAMED)}{rest}"


def _outcome(result: Result) -> str:
    if result.value is not None:
        value = value_text(result.problem, result.variant, result.value)
        return f"{value}, verified{optimal_text(result)}"
    wanted = f"with {counted(result.k, 'color')}" if result.k else "within the constraints"
    if result.stop_reason == "impossible":
        return ("impossible" if has_no_coloring(result) else f"impossible {wanted}") + _cause(
            result
        )
    misses = ", or else ".join(
        counted(amount, *_MISSES.get(measure, (measure, measure)))
        for measure, amount in (result.closest or {}).items()
    )
    return f"not found {wanted}" + (f"; the closest had {misses}" if misses else "")
