"""Plain functions over `solve`. They write no files and need no Hydra.

A graph is a `Graph`, a networkx graph, an adjacency matrix (NumPy, SciPy or torch), an edge list, a
dict of neighbors, a path or a name.
"""

from typing import Any

from qtorch.engine import Result, Stop, solve
from qtorch.errors import InputError
from qtorch.solvers import find_solver

DEFAULT_SECONDS = 2.0
_STOP_RULES = ("seconds", "generations", "stagnation", "target")


def color(graph: Any, *, solver: str = "hybrid_gcp", **options: Any) -> Result:
    """Colors `graph` with as few colors as it can; `solution` maps each label to its color.

    The options are the stop rules `seconds`, `generations`, `stagnation` and `target`, and those of
    `solve`, such as `k`, `seed`, `precolored`, `allowed`, `warm_start`, `balance` and `edges`. With
    none of the first three, the search takes at most 2 seconds.
    """
    return _solve("coloring", graph, solver, options)


def max_clique(graph: Any, *, solver: str = "hybrid_mcp", **options: Any) -> Result:
    """Finds as large a clique as it can; `solution` lists its labels. Options are as in `color`.

    With `weights`, an array in the order of the vertices or a dict, it finds a heavy one.
    """
    return _solve("clique", graph, solver, options)


def independent_set(graph: Any, *, solver: str = "hybrid_mcp", **options: Any) -> Result:
    """Finds as many vertices as it can with no edge among them. Options are as in `max_clique`."""
    return _solve("clique", graph, solver, options | {"complement": True})


def _solve(problem: str, graph: Any, solver: str, options: dict[str, Any]) -> Result:
    if (solved := find_solver(solver).problem.name) != problem:
        raise InputError(f"{solver} is a {solved} solver; choose one for {problem}")
    rules = {name: options.pop(name) for name in _STOP_RULES if name in options}
    if rules and "stop" in options:
        raise InputError(f"{next(iter(rules))} and stop both end the run; give one of them")
    if all(rules.get(name) is None for name in _STOP_RULES[:3]):
        rules["seconds"] = DEFAULT_SECONDS
    options.setdefault("stop", Stop(**{"seconds": None} | rules))
    return solve(graph, solver, **options)
