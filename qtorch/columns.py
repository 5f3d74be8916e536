"""Colors the columns of a matrix, to compress a sparse Jacobian. See docs/jacobians.md."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, overload

import torch

from qtorch.api import color
from qtorch.engine import Checkpoint, Observer, Result, Stop
from qtorch.engine.stop import Target
from qtorch.engine.variant import Variant
from qtorch.errors import InputError
from qtorch.graphs import Adjacency, Graph, limits
from qtorch.graphs.adjacency import ImplicitAdjacency
from qtorch.graphs.groups import Groups
from qtorch.graphs.patterns import rows_of
from qtorch.problems.group_index import GroupIndex
from qtorch.solvers import Solver


@overload
def color_columns(
    matrix: object,
    *,
    solver: Literal["hybrid_gcp", "qea_gcp", "ma_gcp"] = "hybrid_gcp",
    k: None = None,
    precolored: Mapping[int, int] | None = None,
    allowed: None = None,
    warm_start: Mapping[int, int] | Result | None = None,
    balance: bool = False,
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
    **parameters: Any,
) -> Result[dict[int, int]]: ...
@overload
def color_columns(
    matrix: object,
    *,
    solver: str | type[Solver] = "hybrid_gcp",
    k: int | None = None,
    precolored: Mapping[int, int] | None = None,
    allowed: Mapping[int, Iterable[int] | int] | None = None,
    warm_start: Mapping[int, int] | Result | None = None,
    balance: bool = False,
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
    **parameters: Any,
) -> Result[dict[int, int] | None]: ...
def color_columns(
    matrix: object,
    *,
    solver: str | type[Solver] = "hybrid_gcp",
    k: int | None = None,
    precolored: Mapping[int, int] | None = None,
    allowed: Mapping[int, Iterable[int] | int] | None = None,
    warm_start: Mapping[int, int] | Result | None = None,
    balance: bool = False,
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
    **parameters: Any,
) -> Result[dict[int, int] | None]:
    """Gives different colors to columns that have an entry in the same row.

    >>> result = color_columns([[1, 1, 0], [0, 1, 1]])
    >>> result.solution, result.optimal
    ({0: 0, 1: 1, 2: 0}, True)

    Args:
        matrix: Sparse or dense, of SciPy, NumPy or torch; or a list of rows, a data frame or a
            Matrix Market file. A zero that a sparse matrix stores is an entry, and so is NaN.
        parameters: The other keywords of `color`, and the solver's own. Columns count from 0.
    """
    keywords = dict(locals())
    keywords |= keywords.pop("parameters")
    del keywords["matrix"]
    options = set(Variant.take_from(dict(keywords)).names)
    for name in options & {"edges", "distance"}:
        raise InputError(f"{name} does not apply to the columns of a matrix; leave it out")
    rows = rows_of(matrix)
    adjacency = _column_graph(rows, needs_edges=bool(options - {"warm_start"}))
    path = os.fspath(matrix) if isinstance(matrix, str | os.PathLike) else None
    name, source = (Path(path).stem, path) if path else ("matrix", "memory")
    return color(Graph(adjacency, range(rows.num_vertices), name, source), **keywords)


def _column_graph(rows: Groups, needs_edges: bool) -> Adjacency:
    """Without `needs_edges`, one dense row costs nothing, nor do any that lie within it."""
    index = GroupIndex(rows)
    if (walked := rows.sizes * index.walked).max(initial=0) ** 2 > 2 * limits.MAX_EDGES:
        raise InputError(
            f"rows {rows.sizes.argmax()} and {walked.argmax()} of the matrix have "
            f"{index.bound:,} and {walked.max():,} entries, and would need as many colors; leave "
            "such dense rows out, and get them from the transpose"
        )
    what = "the graph of the matrix's columns"
    if index.bound:
        what += f", of which row {rows.sizes.argmax()} alone joins {index.bound:,}"
    implicit = ImplicitAdjacency(rows, index.degrees(), what)
    return Adjacency(rows.num_vertices, implicit.edges, rows) if needs_edges else implicit
