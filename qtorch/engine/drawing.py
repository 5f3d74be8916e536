"""A drawing of a small graph with its solution.

matplotlib and networkx are slow to import and few runs draw, so each function imports its own.
"""

import os
from typing import IO, TYPE_CHECKING

from qtorch.engine.wording import value_text
from qtorch.graphs import Graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qtorch.engine.result import Result

MOST_VERTICES, MOST_LABELED = 300, 100
_FAINT, _CHOSEN = "#d0d0d0", "#e4572e"


def new_axes(on_screen: bool) -> "Axes":
    """pyplot keeps its figures until they are closed, so one for a file does without it."""
    if on_screen:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(6, 6), layout="constrained").add_subplot()
    from matplotlib.figure import Figure

    return Figure(figsize=(8, 8), layout="constrained").add_subplot()


def save(axes: "Axes", file: str | os.PathLike[str] | IO[bytes], format: str | None = None) -> None:
    axes.figure.figure.savefig(file, format=format, dpi=110)


def draw(graph: Graph, result: "Result", axes: "Axes") -> None:
    import networkx

    network = networkx.empty_graph(graph.num_vertices)
    network.add_edges_from(edges := [tuple(edge) for edge in graph.adjacency.edges.tolist()])
    is_connected = len(edges) and networkx.is_connected(network)
    layout = networkx.kamada_kawai_layout if is_connected else networkx.circular_layout
    places, (of_vertices, of_edges) = layout(network), _paint(graph, result)

    size = min(600, 20_000 // max(graph.num_vertices, 1))
    widths = [0.7 if paint == _FAINT else 2.5 for paint in of_edges]
    networkx.draw_networkx_edges(network, places, edges, widths, of_edges, ax=axes)
    networkx.draw_networkx_nodes(network, places, None, size, of_vertices, ax=axes)
    for vertex, label in enumerate(graph.labels if graph.num_vertices <= MOST_LABELED else []):
        x, y = places[vertex]
        axes.text(x, y, str(label), ha="center", va="center", size=8, parse_math=False)
    value = value_text(result.problem, result.variant, result.value)
    axes.set_title(f"{graph.name}: {value}", parse_math=False)
    axes.set_axis_off()


def _paint(graph: Graph, result: "Result") -> tuple[list[str], list[str]]:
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
