"""Poses the problem for a variant that has a palette, capacities or a cost."""

from dataclasses import replace
from itertools import count, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from qtorch.checks import check_number
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.graphs.labels import is_collection, plain
from qtorch.graphs.measures import edge_weights, vertex_loads
from qtorch.graphs.terms import Terms
from qtorch.problems import palette_constraints as in_palette
from qtorch.problems.allocation import Allocation, Measures
from qtorch.problems.constraints import Constraints
from qtorch.problems.palette import Palette, read_palette

if TYPE_CHECKING:
    from qtorch.engine.variant import Variant


def allocation(
    variant: "Variant", graph: Graph, k: int | None, given: list[Any], ends: np.ndarray | None
) -> Allocation:
    """`given` are the precolored vertices, the allowed colors and the start, for `graph`."""
    terms = Terms.for_graph(graph)
    palette = _palette(variant, k, terms)
    if palette is not None and variant.capacity is not None:
        palette = palette.limited_to(variant.capacity, terms)
    has_capacities = palette is None or palette.has_capacities
    _refuse_unused(variant, has_capacities)
    measures = _measures(variant, graph, has_capacities)
    precolored, allowed, start = given
    earlier = {}
    if palette is None:
        palette, constraints = _open_palette(variant, graph, k, given, measures)
    else:
        choices = in_palette.choices_in(palette, graph, precolored, allowed)
        is_proper = variant.minimize != "conflicts"
        constraints = Constraints.from_choices(graph, k, choices, palette.names, is_proper)
        if start is not None:
            earlier = in_palette.earlier_colors(palette, graph, start)
            constraints = replace(constraints, start=in_palette.start_of(palette, graph, earlier))
    if has_capacities:
        in_palette.refuse_overloads(palette, graph, measures, constraints.choices)
    constraints = replace(constraints, balance=variant.balance)
    return Allocation(constraints, ends, palette, variant.minimize, measures, earlier)


def _palette(variant: "Variant", k: int | None, terms: Terms) -> Palette | None:
    """None if any colors may be used, all with one capacity."""
    has_cost, capacity = variant.minimize != "colors", plain(variant.capacity)
    if variant.palette is not None:
        palette = Palette.of(read_palette(variant.palette))
        if k is not None and (k > len(palette) or (has_cost and k < len(palette))):
            size = terms.count(len(palette), "color")
            raise InputError(f"k is {k}, and the palette has {size}; leave k out")
        return palette
    if k is None and has_cost:
        raise InputError(
            terms.filled("minimize={} needs the colors to use; give k or palette", variant.minimize)
        )
    if k is None and is_collection(capacity):
        raise InputError(terms("capacity is for several colors; give k or palette too"))
    return Palette.numbered(range(k)) if k and (has_cost or is_collection(capacity)) else None


def _open_palette(
    variant: "Variant", graph: Graph, k: int | None, given: list[Any], measures: Measures
) -> tuple[Palette, Constraints]:
    """The numbers that the lists name, and as many others as any solution could need."""
    capacity: Any = plain(variant.capacity)
    check_number("capacity", capacity, 0)
    in_palette.refuse_oversized(graph, measures, np.full(graph.num_vertices, float(capacity)))
    enough = in_palette.enough_colors(graph, measures.loads, capacity)
    precolored, allowed, start = given
    numbers = Constraints.from_labels(graph, k, precolored, allowed, start, False, enough)
    named = set().union(*numbers.as_given.values())
    wanted = enough if k is None else min(enough, max(k - len(named), 0))
    others = islice((each for each in count() if each not in named), wanted)
    names = sorted([*named, *others])
    palette = Palette.numbered(names, wanted == enough).limited_to(capacity)
    return palette, numbers.renumbered({name: place for place, name in enumerate(names)})


def _refuse_unused(variant: "Variant", has_capacities: bool) -> None:
    minimize = variant.minimize
    if variant.balance and (has_capacities or minimize != "colors"):
        raise InputError(
            "balance takes no heed of capacities or costs; leave it out, or use minimize=imbalance"
        )
    if minimize == "changes" and variant.warm_start is None:
        raise InputError("minimize=changes counts the moves from a start; give warm_start")
    if variant.edge_weights is not None and minimize not in ("conflicts", "proximity"):
        raise InputError("edge_weights count only for minimize=conflicts and minimize=proximity")


def _measures(variant: "Variant", graph: Graph, has_capacities: bool) -> Measures:
    """Loads are shown with any palette. Those that decide nothing are not worth a refusal."""
    sources, weights, students = {}, np.zeros(graph.num_edges), 1
    if variant.minimize in ("conflicts", "proximity"):
        measure = edge_weights(graph, variant.edge_weights)
        weights, sources["edge_weights"] = measure.values, measure.source
        if graph.groups is not None and measure.source in ("shared students", "shared groups"):
            students = max(len(graph.groups), 1)
    try:
        measure = vertex_loads(graph, variant.loads)
    except InputError:
        if has_capacities or variant.minimize == "imbalance" or variant.loads is not None:
            raise
        measure = vertex_loads(graph, "none")
    sources["loads"] = measure.source
    return Measures(edge_weights=weights, loads=measure.values, students=students, sources=sources)
