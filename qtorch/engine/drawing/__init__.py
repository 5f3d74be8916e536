"""A picture of a solution: a small graph as it is, or a timetable as columns of slots.

matplotlib and networkx are slow to import and few runs draw, so each function imports its own.
"""

import os
from collections.abc import Collection
from typing import IO, TYPE_CHECKING, Literal

from qtorch.engine.classes import is_timetable
from qtorch.engine.drawing.columns import Columns
from qtorch.engine.drawing.tangle import draw_tangle
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.terms import EXAMS, Terms

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qtorch.engine.result import Result

MOST_VERTICES, MOST_IN_COLUMNS = 300, 3000
# Past this, a graph's picture has no labels.
_MOST_LABELED = 100
_MOST_PIXELS_ACROSS = 8000
_WITH_PALETTE = {"palette", "capacity", "minimize"}


def most_vertices(graph: Graph, problem: str, variant: Collection[str]) -> int:
    has_columns = Terms.for_graph(graph, variant, problem) is EXAMS or (
        "edges" not in variant and not _WITH_PALETTE.isdisjoint(variant)
    )
    return MOST_IN_COLUMNS if has_columns else MOST_VERTICES


def draw(graph: Graph | None, result: "Result", axes: "Axes | None", on_screen: bool) -> "Axes":
    """`graph` is None if it is too large. Without `axes`, a figure of a fitting size is made."""
    if graph is None:
        most = MOST_IN_COLUMNS if _suits_columns(result) else MOST_VERTICES
        raise InputError(
            f"draw() takes up to {most:,} vertices, and {result.graph.name} has "
            f"{result.graph.vertices:,}"
        )
    if _suits_columns(result):
        columns = Columns(graph, result)
        columns.draw(axes := axes or _new_axes(on_screen, columns.inches, fills=True))
    else:
        axes = axes or _new_axes(on_screen, (7, 6) if on_screen else (9, 8), fills=False)
        draw_tangle(graph, result, axes, is_labeled=graph.num_vertices <= _MOST_LABELED)
    return axes


def save(axes: "Axes", file: str | os.PathLike[str] | IO[bytes], format: str | None = None) -> None:
    figure = axes.figure.figure
    dpi = min(110, _MOST_PIXELS_ACROSS / max(figure.get_size_inches()))
    figure.savefig(file, format=format, dpi=dpi)


def _suits_columns(result: "Result") -> bool:
    """A small channel plan is about who is next to whom, unless its loads matter."""
    if not result.palette or "edges" in result.variant:
        return is_timetable(result)
    has_limits = any(row["capacity"] is not None for row in result.palette)
    is_about_colors = has_limits or result.minimize in ("proximity", "imbalance", "changes")
    return is_timetable(result) or is_about_colors or result.graph.vertices > _MOST_LABELED


def _new_axes(on_screen: bool, inches: tuple[float, float], fills: bool) -> "Axes":
    """pyplot keeps its figures until they are closed, so one for a file does without it."""
    from matplotlib.figure import Figure

    layout: Literal["constrained"] | None = None if fills else "constrained"
    if on_screen:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=inches, layout=layout)
    else:
        figure = Figure(figsize=inches, layout=layout)
    return figure.add_axes((0, 0, 1, 1)) if fills else figure.add_subplot()
