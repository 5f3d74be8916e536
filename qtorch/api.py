"""Plain, typed functions over `solve`. They write no files and need no Hydra.

A graph is whatever `as_graph` takes, such as a networkx graph, an adjacency matrix, an edge list, a
path or a name. docs/python.md describes the keywords.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from os import PathLike
from typing import Any, Literal, SupportsFloat, overload

import torch

from qtorch.engine import Checkpoint, Islands, Observer, Result, Stop, solve
from qtorch.engine.result import Colors, Label, Members, NamedColors
from qtorch.engine.stop import Target
from qtorch.errors import InputError, UnknownKeywordError
from qtorch.graphs.readers.options import ReadOptions
from qtorch.solvers import Solver, find_solver

DEFAULT_SECONDS = 2.0

# By label, in the order of the vertices, or the name of the vertices' attribute.
Weights = Mapping[Label, SupportsFloat] | Iterable[SupportsFloat] | torch.Tensor | str
# By the two ends, either way round, or the name of a column or of the edges' attribute.
EdgeWeights = Mapping[tuple[Label, Label], SupportsFloat] | str
# For every color, for each in turn, or by name.
Capacity = SupportsFloat | Iterable[SupportsFloat] | Mapping[Any, SupportsFloat]


# These solvers have a coloring from generation 0 on, unless `k` or `allowed` rules it out.
@overload
def color(
    graph: object,
    *,
    solver: Literal["hybrid_gcp", "qea_gcp", "ma_gcp"] = "hybrid_gcp",
    k: None = None,
    precolored: Mapping[Label, int] | None = None,
    allowed: None = None,
    warm_start: Mapping[Label, int] | Result | None = None,
    balance: bool = False,
    edges: bool = False,
    distance: int = 1,
    minimize: Literal["colors"] = "colors",
    palette: None = None,
    capacity: None = None,
    edge_weights: None = None,
    loads: None = None,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Colors | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[Colors]: ...
@overload
def color(
    graph: object,
    *,
    solver: str | type[Solver] = "hybrid_gcp",
    k: int | None = None,
    precolored: Mapping[Label, int] | None = None,
    allowed: Mapping[Label, Iterable[int] | int] | None = None,
    warm_start: Mapping[Label, int] | Result | None = None,
    balance: bool = False,
    edges: bool = False,
    distance: int = 1,
    minimize: str = "colors",
    palette: None = None,
    capacity: Capacity | None = None,
    edge_weights: EdgeWeights | None = None,
    loads: Weights | None = None,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Colors | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[Colors | None]: ...
@overload
def color(
    graph: object,
    *,
    solver: str | type[Solver] = "hybrid_gcp",
    k: int | None = None,
    precolored: Mapping[Label, Any] | None = None,
    allowed: Mapping[Label, Any] | None = None,
    warm_start: Mapping[Label, Any] | Result | None = None,
    balance: bool = False,
    edges: bool = False,
    distance: int = 1,
    minimize: str = "colors",
    palette: Iterable[object] | PathLike[str],
    capacity: Capacity | None = None,
    edge_weights: EdgeWeights | None = None,
    loads: Weights | None = None,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: NamedColors | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[NamedColors | None]: ...
def color(
    graph: object,
    *,
    solver: str | type[Solver] = "hybrid_gcp",
    k: int | None = None,
    precolored: Mapping[Label, Any] | None = None,
    allowed: Mapping[Label, Any] | None = None,
    warm_start: Mapping[Label, Any] | Result | None = None,
    balance: bool = False,
    edges: bool = False,
    distance: int = 1,
    minimize: str = "colors",
    palette: Iterable[object] | PathLike[str] | None = None,
    capacity: Capacity | None = None,
    edge_weights: EdgeWeights | None = None,
    loads: Weights | None = None,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: NamedColors | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[NamedColors | None]:
    """Colors `graph` with as few colors as it can; `solution` maps each label to its color.

    >>> result = color([("a", "b"), ("b", "c")], seconds=1)
    >>> result.value, result.optimal
    (2, True)
    >>> result.solution
    {'a': 1, 'b': 0, 'c': 1}
    >>> result.color_classes()
    {0: ['b'], 1: ['a', 'c']}

    Args:
        solver: A solver's name, or a subclass of `Solver`.
        k: At most this many colors. If the search finds no such coloring, `solution` is None.
        precolored: Colors that some vertices must have.
        allowed: The colors that some vertices may choose from.
        warm_start: An earlier coloring or result to start from.
        balance: Evens out the sizes of the color classes.
        edges: Colors the edges instead.
        distance: With 2, vertices that have a common neighbor differ too.
        minimize: With `k` or `palette`, a cost in place of the number of colors: "conflicts",
            "proximity", "changes" or "imbalance". The result has it as `cost`.
        palette: The colors' names in order, rows of a name, a capacity and a position, or a file.
        capacity: The most load on one color.
        edge_weights: For conflicts and proximity; by default shared students, the weights, or 1.
        loads: What each vertex adds to its color; by default its students, its weight, or 1.
        seconds: Ends the search, as `generations` and `stagnation` do. With none of the three, it
            takes at most 2 seconds. `stop` gives all rules as one `Stop`.
        target: A value that is good enough.
        seed: With `generations`, it gives the same result on one device.
        parameters: The solver's own, such as `population=64`. The other keywords are `solve`'s.
    """
    return _solve("coloring", **locals())


def max_clique(
    graph: object,
    *,
    solver: str | type[Solver] = "hybrid_mcp",
    weights: Weights | None = None,
    weighted: bool = False,
    complement: bool = False,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Members | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[Members]:
    """Finds as large a clique as it can, or with weights as heavy a one; `solution` lists it.

    >>> triangle_and_tail = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]
    >>> max_clique(triangle_and_tail).solution
    ['a', 'b', 'c']
    >>> max_clique(triangle_and_tail, weights={"a": 1, "b": 1, "c": 1, "d": 2.5}).value
    3.5

    Args:
        weights: Numbers by label or in the order of the vertices, or an attribute's name.
        weighted: Uses the weights that came with the graph.
        complement: Finds an independent set instead.
        parameters: The solver's own. The other keywords are as in `color`.
    """
    return _solve("clique", **locals())


def independent_set(
    graph: object,
    *,
    solver: str | type[Solver] = "hybrid_mcp",
    weights: Weights | None = None,
    weighted: bool = False,
    seconds: float | None = None,
    generations: int | None = None,
    stagnation: int | None = None,
    target: Target = "auto",
    stop: Stop | None = None,
    seed: int = 0,
    threads: int | None = None,
    device: str | torch.device = "auto",
    backend: str = "auto",
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Members | None = None,
    islands: Islands | None = None,
    **parameters: object,
) -> Result[Members]:
    """Finds as many vertices as it can with no edge among them. Keywords are as in `max_clique`.

    >>> independent_set([("a", "b"), ("b", "c")]).solution
    ['a', 'c']
    """
    parameters["complement"] = True
    return _solve("clique", **locals())


def _solve(problem: str, parameters: Mapping[str, object], **keywords: Any) -> Result:
    """`keywords` are the named arguments of one of the functions above."""
    kind, offered = find_solver(keywords["solver"]), list(keywords)
    if kind.problem.name != problem:
        raise InputError(f"{kind.name} is a {kind.problem.name} solver; choose one for {problem}")
    rules = {each.name: keywords.pop(each.name) for each in fields(Stop)}
    keywords["stop"] = _stop_rules(keywords["stop"], **rules)
    try:
        return solve(**{**keywords, **parameters})
    except UnknownKeywordError as error:
        if error.name not in parameters:
            raise
        if error.name in (each.name for each in fields(ReadOptions)):
            mend = f"pass qtorch.load_graph(graph, {error.name}=...) as the graph"
            raise InputError(f"{error.name}= says how to read a graph; {mend}") from None
        own = [each.name for each in fields(kind.Parameters)]
        raise UnknownKeywordError("keyword", error.name, [*offered, *own]) from None


def _stop_rules(stop: Stop | None, target: Target, **limits: Any) -> Stop:
    given = [name for name, limit in limits.items() if limit is not None]
    if stop is None:
        return Stop(**limits if given else {"seconds": DEFAULT_SECONDS}, target=target)
    if given or target != "auto":
        raise InputError(f"{[*given, 'target'][0]} and stop both end the run; give one of them")
    return stop
