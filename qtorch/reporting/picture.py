"""A drawing of a small graph with its solution."""

from pathlib import Path
from typing import Any

from qtorch.engine import Observer, Result, Run
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.reporting.disk import Mishaps, whole_file
from qtorch.reporting.summary import value_text

PICTURE = "solution.png"
MOST_VERTICES, MOST_LABELED = 300, 100
_FAINT, _CHOSEN = "#d0d0d0", "#e4572e"


class Picture(Observer):
    """Writes solution.png."""

    def __init__(self, folder: Path) -> None:
        self._path = Path(folder) / PICTURE

    def on_start(self, run: Run) -> None:
        self._graph = run.graph
        if run.graph.num_vertices > MOST_VERTICES:
            raise InputError(
                f"picture=true draws up to {MOST_VERTICES} vertices, and {run.graph.name} has "
                f"{run.graph.num_vertices:,}; leave it out"
            )

    def on_finish(self, result: Result) -> None:
        if result.solution is not None:
            with Mishaps(str(self._path)).tolerated(), whole_file(self._path) as file:
                _figure(self._graph, result).savefig(file, format="png", dpi=110)


def _figure(graph: Graph, result: Result) -> Any:
    import networkx  # both are slow to import, and few runs draw
    from matplotlib.figure import Figure

    network = networkx.empty_graph(graph.num_vertices)
    network.add_edges_from(edges := [tuple(edge) for edge in graph.adjacency.edges.tolist()])
    is_connected = len(edges) and networkx.is_connected(network)
    layout = networkx.kamada_kawai_layout if is_connected else networkx.circular_layout
    places, (of_vertices, of_edges) = layout(network), _paint(graph, result)

    figure = Figure(figsize=(8, 8), layout="constrained")
    axes, size = figure.subplots(), min(600, 20_000 // max(graph.num_vertices, 1))
    widths = [0.7 if paint == _FAINT else 2.5 for paint in of_edges]
    networkx.draw_networkx_edges(network, places, edges, widths, of_edges, ax=axes)
    networkx.draw_networkx_nodes(network, places, None, size, of_vertices, ax=axes)
    for vertex, label in enumerate(graph.labels if graph.num_vertices <= MOST_LABELED else []):
        x, y = places[vertex]
        axes.text(x, y, str(label), ha="center", va="center", size=8, parse_math=False)
    value = value_text(result.problem, result.variant, result.value)
    axes.set_title(f"{graph.name}: {value}", parse_math=False)
    axes.set_axis_off()
    return figure


def _paint(graph: Graph, result: Result) -> tuple[list[str], list[str]]:
    """A color to draw each vertex and each edge in."""
    from matplotlib import colormaps, colors

    solution, labels = result.solution, graph.labels
    ends = [(labels[first], labels[second]) for first, second in graph.adjacency.edges.tolist()]
    if result.problem == "clique":
        chosen = set(solution)
        of_vertices = [_CHOSEN if label in chosen else _FAINT for label in labels]
        return of_vertices, [_CHOSEN if {*edge} <= chosen else _FAINT for edge in ends]
    used = sorted(set(solution.values()))
    palette = colormaps["Set3"] if len(used) <= 12 else colormaps["rainbow"].resampled(len(used))
    if "edges" in result.variant and len(used) <= 10:
        palette = colormaps["tab10"]
    paint = {color: colors.to_hex(palette(place)) for place, color in enumerate(used)}
    if "edges" in result.variant:
        # Parallel edges lie on one line, which shows the last one's color.
        by_ends = {edge[:2]: color for edge, color in solution.items()}
        return [_FAINT] * len(labels), [paint[by_ends[edge]] for edge in ends]
    return [paint[solution[label]] for label in labels], [_FAINT] * len(ends)
