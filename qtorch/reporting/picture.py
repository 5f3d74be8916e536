"""The run folder's picture of the solution."""

from pathlib import Path

from qtorch.engine import Observer, Result, Run, drawing
from qtorch.errors import InputError
from qtorch.reporting.disk import Mishaps, whole_file

PICTURE = "solution.png"


class Picture(Observer):
    """Writes solution.png."""

    def __init__(self, folder: Path) -> None:
        self._path = Path(folder) / PICTURE

    def on_start(self, run: Run) -> None:
        self._graph = run.graph
        if run.graph.num_vertices > (
            most := drawing.most_vertices(run.graph, run.problem, run.variant)
        ):
            raise InputError(
                f"picture=true draws up to {most:,} vertices, and {run.graph.name} has "
                f"{run.graph.num_vertices:,}; leave it out"
            )

    def on_finish(self, result: Result) -> None:
        if result.solution is not None:
            with Mishaps(str(self._path)).tolerated(), whole_file(self._path) as file:
                drawing.save(drawing.draw(self._graph, result, None, on_screen=False), file, "png")
