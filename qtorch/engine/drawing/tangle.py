"""A small graph as it is, with its solution in color."""

import math
import re
from collections.abc import Hashable
from typing import TYPE_CHECKING

from qtorch.engine.classes import members_by_color
from qtorch.engine.drawing.lettering import Lettering
from qtorch.engine.wording import shown, solution_text
from qtorch.errors import counted
from qtorch.graphs import Graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qtorch.engine.result import Result

_FAINT, _CHOSEN, _CONFLICT = "#d0d0d0", "#e4572e", "#d11a2a"
_MOST_IN_LEGEND, _LEGEND_ROWS = 60, 30


def draw_tangle(graph: Graph, result: "Result", axes: "Axes", is_labeled: bool) -> None:
    import networkx

    network = networkx.empty_graph(graph.num_vertices)
    network.add_edges_from(edges := [tuple(edge) for edge in graph.adjacency.edges.tolist()])
    is_connected = len(edges) and networkx.is_connected(network)
    layout = networkx.kamada_kawai_layout if is_connected else networkx.circular_layout
    paints = {} if result.problem == "clique" else _paints(result)
    places, (of_vertices, of_edges) = layout(network), _painted(graph, result, paints)

    size = min(600, 20_000 // max(graph.num_vertices, 1))
    widths = [0.7 if paint == _FAINT else 2.5 for paint in of_edges]
    networkx.draw_networkx_edges(network, places, edges, widths, of_edges, ax=axes)
    mark = "black" if "edges" in result.variant else _CONFLICT  # an edge may be red itself
    for first, second in _conflicts(graph, result):
        axes.plot(
            *zip(places[first], places[second], strict=True), "--", c=mark, lw=2.5, zorder=1.5
        )
    networkx.draw_networkx_nodes(network, places, None, size, of_vertices, ax=axes)

    labels, entries = list(map(shown, graph.labels)) * is_labeled, _legend(result, paints)
    title = f"{shown(graph.name)}: {solution_text(result)}"
    letters = Lettering([title, *labels, *(text for text, _ in entries)])
    for vertex, label in enumerate(labels):
        (x, y), ink = places[vertex], "white" if _is_dark(of_vertices[vertex]) else "black"
        axes.text(x, y, letters(label), ha="center", va="center", color=ink, **letters.style(8))
    axes.set_title(letters(title), wrap=True, **letters.style(12))
    _add_legend(axes, entries, letters, mark)
    axes.set_axis_off()


def _paints(result: "Result") -> dict[Hashable, str]:
    """A palette of red, green and blue is drawn in those."""
    from matplotlib import colormaps, colors

    names = list(members_by_color(result))
    codes = (colors.CSS4_COLORS.get(str(name).lower(), str(name)) for name in names)
    own = [str(code) for code in codes if re.fullmatch(r"#[0-9a-fA-F]{6}", str(code))]
    if len(own) == len(names):
        return dict(zip(names, own, strict=True))
    shades = colormaps["Set3"] if len(names) <= 12 else colormaps["rainbow"].resampled(len(names))
    if "edges" in result.variant and len(names) <= 10:
        shades = colormaps["tab10"]
    return {name: colors.to_hex(shades(place)) for place, name in enumerate(names)}


def _is_dark(paint: str) -> bool:
    red, green, blue = bytes.fromhex(paint[1:])
    return 0.3 * red + 0.6 * green + 0.1 * blue < 100


def _painted(
    graph: Graph, result: "Result", paints: dict[Hashable, str]
) -> tuple[list[str], list[str]]:
    """A color to draw each vertex and each edge in."""
    solution, labels = result.solution, graph.labels
    ends = [(labels[first], labels[second]) for first, second in graph.adjacency.edges.tolist()]
    if result.problem == "clique":
        chosen = set(solution)
        of_vertices = [_CHOSEN if label in chosen else _FAINT for label in labels]
        return of_vertices, [_CHOSEN if {*edge} <= chosen else _FAINT for edge in ends]
    if "edges" in result.variant:
        # Parallel edges lie on one line, which shows the last one's color.
        by_ends = {edge[:2]: color for edge, color in solution.items()}
        return [_FAINT] * len(labels), [paints[by_ends[edge]] for edge in ends]
    return [paints[solution[label]] for label in labels], [_FAINT] * len(ends)


def _conflicts(graph: Graph, result: "Result") -> list[tuple[int, int]]:
    """The lines to mark: between two vertices that are alike, or along both of two such edges."""
    pairs = [row[:2] for row in result.conflicts or ()]
    if "edges" in result.variant:
        pairs = [edge[:2] for pair in pairs for edge in pair]
    return [(graph.places[first], graph.places[second]) for first, second in pairs]


def _legend(result: "Result", paints: dict[Hashable, str]) -> list[tuple[str, str | None]]:
    """Each entry's text and paint. That of the conflicts has none."""
    if result.problem == "clique":
        kind = "independent set" if "complement" in result.variant else "clique"
        return [(f"in the {kind}", _CHOSEN), ("not in it", _FAINT)]
    members, prefix = members_by_color(result), "color " * ("palette" not in result.variant)
    nouns = ("edge", "edges") if "edges" in result.variant else ("vertex", "vertices")
    entries = [
        (f"{prefix}{shown(name)}: {counted(len(members[name]), *nouns)}", paint)
        for name, paint in paints.items()
    ]
    marks = [("conflict", None)] * bool(result.conflicts)
    return [*entries * (len(entries) <= _MOST_IN_LEGEND), *marks]


def _add_legend(
    axes: "Axes", entries: list[tuple[str, str | None]], letters: Lettering, mark: str
) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    if not entries:
        return
    legend = axes.legend(
        [
            Patch(color=paint) if paint else Line2D([], [], ls="--", c=mark, lw=2.5)
            for _, paint in entries
        ],
        ["."] * len(entries),  # matplotlib would leave out a name like _a, and parse one like $a$
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=math.ceil(len(entries) / _LEGEND_ROWS),
        frameon=False,
        prop=letters.font(9),
    )
    for label, (text, _) in zip(legend.get_texts(), entries, strict=True):
        label.set(text=letters(text), parse_math=False)
