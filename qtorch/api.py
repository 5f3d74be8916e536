"""Plain functions over `solve`. They write no files and need no Hydra."""

import os
from typing import Any

from qtorch.engine import Result, Stop, solve
from qtorch.engine.stop import Target
from qtorch.errors import InputError
from qtorch.graphs import Graph, load_graph
from qtorch.solvers import find_solver

GraphLike = Graph | str | os.PathLike[str]
DEFAULT_SECONDS = 2.0


def color(graph: GraphLike, *, solver: str = "hybrid_gcp", **options: Any) -> Result:
    """Colors `graph` with as few colors as it can; `solution` maps each label to its color.

    The options are the stop rules `seconds`, `generations`, `stagnation` and `target`, and those
    of `solve`. With none of the first three, the search takes at most 2 seconds.
    """
    return _solve("coloring", graph, solver, **options)


def max_clique(graph: GraphLike, *, solver: str = "qea_mcp", **options: Any) -> Result:
    """Finds as large a clique as it can; `solution` lists its labels. Options are as in `color`."""
    return _solve("clique", graph, solver, **options)


def _solve(
    problem: str,
    graph: GraphLike,
    solver: str,
    *,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    **options: Any,
) -> Result:
    if (solved := find_solver(solver).problem.name) != problem:
        raise InputError(f"{solver} is a {solved} solver; choose one for {problem}")
    if seconds is None and generations is None and stagnation is None:
        seconds = DEFAULT_SECONDS
    options.setdefault("stop", Stop(seconds, generations, stagnation, target))
    return solve(graph if isinstance(graph, Graph) else load_graph(graph), solver, **options)
