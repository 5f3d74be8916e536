"""A run's opening and closing words."""

from pathlib import Path

from qtorch.engine import Result, Run

_ENDINGS = {
    "bound": "the value met the bound",
    "target": "the target was reached",
    "seconds": "stop.seconds",
    "generations": "stop.generations",
    "stagnation": "stop.stagnation",
    "finished": "the solver had finished",
    "impossible": "the bound exceeds k",
    "interrupted": "an interrupt",
}
_MISSES = {
    "colors": ("color", "colors"),
    "conflicts": ("conflicting edge", "conflicting edges"),
    "faults": ("conflicting edge or uncolored vertex", "conflicting edges or uncolored vertices"),
}


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def value_text(problem: str, value: int | None) -> str:
    if value is None:
        return "no valid solution yet"
    return counted(value, "color") if problem == "coloring" else f"clique of {value:,}"


def opening(run: Run) -> str:
    graph = run.graph
    return (
        f"{run.solver} on {graph.name} ({counted(graph.num_vertices, 'vertex', 'vertices')}, "
        f"{counted(graph.num_edges, 'edge')}), seed {run.seed}, {run.device}, {run.backend}, "
        f"{counted(run.threads, 'thread')}"
    )


def closing(result: Result, folder: Path) -> str:
    time = f"{result.seconds:.2f} s, {counted(result.generations, 'generation')}"
    if result.seconds_to_best is not None:
        time += f", best after {result.seconds_to_best:.2f} s"
    rows = {
        "value": _outcome(result),
        "bound": f"at {'least' if result.problem == 'coloring' else 'most'} {result.bound:,}",
        "best known": "none" if result.best_known is None else f"{result.best_known:,}",
        "time": time,
        "ended by": _ENDINGS[result.stop_reason],
        "folder": str(folder.relative_to(Path.cwd()) if Path.cwd() in folder.parents else folder),
    }
    return "\n".join(f"  {name:<12}{text}" for name, text in rows.items())


def _outcome(result: Result) -> str:
    if result.value is not None:
        proof = "" if result.value == result.bound else " according to the catalog"
        optimal = f", optimal{proof}" if result.optimal else ""
        return f"{value_text(result.problem, result.value)}, verified{optimal}"
    wanted = counted(result.k or 0, "color")
    if result.stop_reason == "impossible":
        clique = result.clique or []
        shown = ", ".join(map(str, clique[:30])) + (", ..." if len(clique) > 30 else "")
        return f"impossible with {wanted}: these {len(clique)} vertices form a clique: {shown}"
    misses = (
        counted(amount, *_MISSES[measure]) for measure, amount in (result.closest or {}).items()
    )
    return f"not found with {wanted}; the closest had {', or else '.join(misses)}"
