"""Constraints that name a palette's colors, as places in it, and their contradictions."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from qtorch.errors import InputError, listed
from qtorch.graphs import Graph, notices
from qtorch.graphs.color_list import ColorList
from qtorch.graphs.labels import is_collection, is_missing, plain
from qtorch.graphs.terms import Terms
from qtorch.problems import costs
from qtorch.problems.allocation import Measures
from qtorch.problems.constraints import by_vertex, not_allowed
from qtorch.problems.palette import Palette


def choices_in(
    palette: Palette, graph: Graph, precolored: Any, allowed: Any
) -> dict[int, frozenset[int]]:
    choices, by_identity, terms = {}, {}, Terms.for_graph(graph)
    for vertex, colors in by_vertex(graph, "allowed", allowed):
        where = f"allowed, for {graph.labels[vertex]!r}"
        if id(colors) not in by_identity:  # many vertices may share one long list
            by_identity[id(colors)] = colors, _places(palette, colors, where, terms)
        if not (places := by_identity[id(colors)][1]):
            mend = palette.numbering if palette.is_numbered else "give it one"
            raise InputError(where + terms(f": it has no color of the palette; {mend}"))
        choices[vertex] = places
    if palette.is_numbered:
        _warn_of_numbering(palette, [colors for colors, _ in by_identity.values()], terms)
    for vertex, name in by_vertex(graph, "precolored", precolored):
        label = graph.labels[vertex]
        place = palette.place_of(name, f"precolored, for {label!r}", terms)
        if place not in choices.get(vertex, {place}):
            raise not_allowed(graph, vertex, name)
        choices[vertex] = frozenset({place})
    return choices


def _places(palette: Palette, colors: Any, where: str, terms: Terms) -> frozenset[int]:
    """A range may reach beyond the palette, as may any number if only `k` was given."""
    if isinstance(colors, ColorList | range):
        numbered = (each for each in enumerate(palette.names) if isinstance(each[1], int))
        return frozenset(place for place, name in numbered if name in colors)
    names = list(map(plain, colors)) if is_collection(plain(colors)) else [plain(colors)]
    if palette.is_numbered:
        names = [name for name in names if not (isinstance(name, int) and name >= len(palette))]
    return frozenset(palette.place_of(name, where, terms) for name in names)


def _warn_of_numbering(palette: Palette, lists: list[Any], terms: Terms) -> None:
    def has(colors: Any, number: int) -> bool:
        return number in colors if is_collection(plain(colors)) else number == colors

    if any(has(each, len(palette)) for each in lists) and not any(has(each, 0) for each in lists):
        text = f"allowed names the color {len(palette)} and never 0, but {palette.numbering}"
        notices.warn(terms(text))


def earlier_colors(palette: Palette, graph: Graph, warm_start: Any) -> dict[int, Hashable]:
    """By vertex. A color may have left the palette since, but not every one."""
    pairs = sorted(by_vertex(graph, "warm_start", warm_start), key=lambda pair: pair[0])
    earlier = {vertex: plain(name) for vertex, name in pairs if not is_missing(plain(name))}
    gone = [name for name in earlier.values() if palette.find(name) is None]
    if gone:
        names = listed(list({str(name): name for name in gone}.values()), 5)
        terms = Terms.for_graph(graph)
        hint = terms(palette.numbering) if palette.is_numbered else "check their spelling"
        if len(gone) == len(earlier) and not (palette.is_numbered and isinstance(gone[0], int)):
            text = "warm_start has the colors {}, and none of the palette; {}"
            raise InputError(terms.filled(text, names, hint))
        notices.warn(
            f"warm_start: {terms.vertices(len(gone))} must leave {names}, which the "
            "palette lacks" + f"; {hint}" * palette.is_numbered
        )
    return earlier


def start_of(palette: Palette, graph: Graph, earlier: Mapping[int, Hashable]) -> np.ndarray:
    start = np.full(graph.num_vertices, -1)
    for vertex, name in earlier.items():
        if (place := palette.find(name)) is not None:
            start[vertex] = place
    return start


def refuse_overloads(
    palette: Palette, graph: Graph, measures: Measures, choices: Mapping[int, frozenset[int]]
) -> None:
    """A vertex that fits none of its colors, and a color that cannot hold those fixed to it."""
    capacities, loads = np.array(palette.capacities, dtype=float), measures.loads
    room = np.full(graph.num_vertices, capacities.max(initial=0))
    fixed: dict[int, list[int]] = {}
    for vertex, places in choices.items():
        room[vertex] = capacities[list(places)].max()
        if len(places) == 1:
            fixed.setdefault(min(places), []).append(vertex)
    refuse_oversized(graph, measures, room)
    for place, vertices in fixed.items():
        if not costs.is_within(load := costs.added(loads[vertices]), palette.capacities[place]):
            labels = listed([graph.labels[vertex] for vertex in vertices])
            past = "their load of {:,} is past its capacity of {:,.12g}; raise that"
            if measures.loads_are_students:
                past = "their {:,} students are more than the {:,.12g} that it seats; add seats"
            text = f"{{}} must all have color {{!r}}, and {past}, or give one of them another color"
            figures = palette.names[place], load, capacities[place]
            raise InputError(Terms.for_graph(graph).filled(text, labels, *figures))


def refuse_oversized(graph: Graph, measures: Measures, room: np.ndarray) -> None:
    """`room`, float64 [vertices], is the largest capacity among each vertex's colors."""
    loads = measures.loads
    near = np.flatnonzero(loads > room).tolist()
    over = [at for at in near if not costs.is_within(costs.added(loads[[at]]), room[at])]
    if not over:
        return
    over.sort(key=lambda vertex: -loads[vertex])
    load, most = (f"{each[over[0]]:,.12g}" for each in (loads, room))
    others = [graph.labels[vertex] for vertex in over[1:]]
    also = f" (nor {'do' if len(others) > 1 else 'does'} {listed(others, 10)})" * bool(others)
    has = f"{load} students" if measures.loads_are_students else f"a load of {load}"
    color = Terms.for_graph(graph)("color")
    raise InputError(
        f"{graph.labels[over[0]]!r} has {has} and does not fit any {color} that it may take{also}: "
        f"the largest holds {most}; raise the capacity, or split it"
    )


def enough_colors(graph: Graph, loads: np.ndarray, capacity: float) -> int:
    """First fit passes over a color for a neighbor's sake, or when it is more than half full."""
    half_full = math.floor(2 * loads.sum() / capacity) if capacity else 0
    return max(min(graph.adjacency.h_index + 1 + half_full, graph.num_vertices), 1)
