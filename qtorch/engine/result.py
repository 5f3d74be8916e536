"""What a run found."""

import os
from dataclasses import InitVar, dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from qtorch.engine import drawing, wording
from qtorch.engine.batch import RunRecord
from qtorch.engine.classes import members_by_color
from qtorch.errors import InputError
from qtorch.graphs import Graph

RESULT_FORMAT = 1

# A vertex as the input names it, or for an edge coloring a pair of those.
Label = Any
Colors = dict[Label, int]
Members = list[Label]
# With a palette, a color is its name.
NamedColors = dict[Label, Any]
Solution = Colors | Members

if TYPE_CHECKING:
    import typing_extensions  # Python's own TypeVar takes a default only from 3.13 on
    from matplotlib.axes import Axes

    SolutionT = typing_extensions.TypeVar(
        "SolutionT", bound=Solution | None, covariant=True, default=Any
    )
else:
    SolutionT = TypeVar("SolutionT")


@dataclass(frozen=True)
class GraphSummary:
    name: str
    source: str
    vertices: int
    edges: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Generic[SolutionT]):
    """The fields are the keys of `result.json`; docs/usage.md describes each."""

    format: int = RESULT_FORMAT
    problem: str
    variant: list[str]
    solver: str
    parameters: dict[str, Any]
    seed: int
    device: str
    backend: str
    threads: int
    islands: int
    version: str
    graph: GraphSummary
    students: int | None = None
    k: int | None
    valid: bool
    value: float | None
    minimize: str | None = None
    cost: float | None = None
    bound: float
    best_known: int | None
    optimal: bool
    generations: int
    seconds: float
    seconds_to_best: float | None
    stop_reason: str
    closest: dict[str, int] | None
    statistics: dict[str, float | None]
    history: list[list[float]]
    runs: list[RunRecord] | None = None
    clique: Members | None
    proof: dict[str, Any] | None = None
    measures: dict[str, str] | None = None
    palette: list[dict[str, Any]] | None = None
    conflicts: list[list[Any]] | None = None
    moves: list[list[Any]] | None = None
    identity: dict[str, Any] | None = field(default=None, compare=False)
    solution: SolutionT
    # The graph itself, if it is small enough to draw. It is no field, so no file holds it.
    _drawable: InitVar[Graph | None] = field(default=None)

    def __post_init__(self, _drawable: Graph | None) -> None:
        object.__setattr__(self, "_drawable", _drawable)

    def color_classes(self) -> dict[Any, Members]:
        """The vertices of each color, in the order of the colors: `{0: ["a", "c"], 1: ["b"]}`.

        A palette's colors are in its own order, and one that is not used has an empty list.
        """
        if self.problem != "coloring":
            raise InputError("only a coloring has color classes; solution lists the members")
        if not isinstance(self.solution, dict):
            raise InputError(f"there is no coloring: {wording.verdict(self)}")
        return members_by_color(self)

    def draw(
        self, path: str | os.PathLike[str] | None = None, *, ax: "Axes | None" = None
    ) -> "Axes":
        """Draws a graph of up to 300 vertices or a timetable of 3,000, and returns the axes.

        With `path` it saves the picture there. With neither that nor `ax` it makes a pyplot figure,
        which a notebook shows by itself and a script with `matplotlib.pyplot.show()`.
        """
        if self.solution is None:
            raise InputError(f"there is no solution to draw: {wording.verdict(self)}")
        axes = drawing.draw(vars(self).get("_drawable"), self, ax, on_screen=path is None)
        if path is not None:
            drawing.save(axes, path)
        return axes

    def __repr__(self) -> str:
        return wording.one_line(self)

    def _repr_html_(self) -> str:
        return wording.html_table(self, vars(self).get("_drawable"))
