"""What a coloring must satisfy beside being proper, by vertex number."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np

from qtorch.checks import check_integer
from qtorch.errors import InputError, listed
from qtorch.graphs import Graph
from qtorch.graphs.color_list import ColorList
from qtorch.graphs.terms import EXAMS, Terms
from qtorch.problems.long_lists import as_sets

LARGEST_COLOR = 2**31 - 1


@dataclass(frozen=True)
class Constraints:
    """`choices` has the allowed colors of some vertices; a precolored vertex has one.

    `start`, int64 [vertices], is an earlier coloring, with -1 for a vertex that had no color.
    """

    choices: dict[int, frozenset[int]] = field(default_factory=dict)
    start: np.ndarray | None = None
    balance: bool = False
    # The choices before those of a vertex's neighbors narrowed them.
    given: dict[int, frozenset[int]] | None = None

    @classmethod
    def from_labels(
        cls,
        graph: Graph,
        k: int | None,
        precolored: Mapping[Hashable, int] | None,
        allowed: Mapping[Hashable, Iterable[int]] | None,
        warm_start: Mapping[Hashable, int] | None,
        balance: bool,
        enough: int | None = None,
    ) -> "Constraints":
        """Refuses what is malformed, and the contradictions that show without a search.

        Any part of the graph can be colored with `enough` colors.
        """
        lists = _color_lists(graph, allowed)
        fixed = {
            vertex: _color(graph, "precolored", vertex, given)
            for vertex, given in by_vertex(graph, "precolored", precolored)
        }
        for vertex, color in fixed.items():
            if vertex in lists and color not in lists[vertex]:
                raise not_allowed(graph, vertex, color)
        choices = {}
        if lists:
            choices = as_sets(lists, set(fixed.values()), enough or graph.adjacency.h_index + 1)
        choices |= {vertex: frozenset({color}) for vertex, color in fixed.items()}
        constraints = cls.from_choices(graph, k, choices)

        start = None
        if warm_start is not None:
            start = np.full(graph.num_vertices, -1)
            for vertex, given in by_vertex(graph, "warm_start", warm_start):
                start[vertex] = _color(graph, "warm_start", vertex, given)
        return replace(constraints, start=start, balance=balance)

    @classmethod
    def from_choices(
        cls,
        graph: Graph,
        k: int | None,
        given: dict[int, frozenset[int]],
        names: Sequence[Hashable] = range(LARGEST_COLOR + 1),
        is_proper: bool = True,
    ) -> "Constraints":
        """A refusal calls the colors by their `names`."""
        choices = dict(given)
        if is_proper:
            _propagate(graph, choices, names)
        _check_count(graph, choices, k)
        return cls(dict(sorted(choices.items())), given=given)

    def renumbered(self, new: Mapping[int, int]) -> "Constraints":
        """A start's color that `new` lacks becomes none."""
        distinct = {*self.choices.values(), *self.as_given.values()}
        sets = {colors: frozenset(new[color] for color in colors) for colors in distinct}
        choices, given = (
            {vertex: sets[colors] for vertex, colors in each.items()}
            for each in (self.choices, self.as_given)
        )
        start = self.start
        if start is not None:
            start = np.array([new.get(color, -1) for color in start.tolist()], dtype=np.int64)
        return replace(self, choices=choices, given=given, start=start)

    @property
    def as_given(self) -> dict[int, frozenset[int]]:
        return self.given or self.choices

    @property
    def forced_colors(self) -> set[int]:
        return {min(colors) for colors in self.choices.values() if len(colors) == 1}


def by_vertex(
    graph: Graph, option: str, given: Mapping[Hashable, Any] | None
) -> list[tuple[int, Any]]:
    if given is None:
        return []
    if not hasattr(given, "items"):
        mend = "; only the command line takes a file" if isinstance(given, str | PathLike) else ""
        kind = type(given).__name__
        raise InputError(f"{option} must map vertices to colors, not be a {kind}{mend}")
    return [(graph.vertex_of(label, option), value) for label, value in given.items()]


def not_allowed(graph: Graph, vertex: int, color: Hashable) -> InputError:
    text = "{!r} is precolored {!r}, which is not among its allowed colors; change one of the two"
    return InputError(Terms.for_graph(graph).filled(text, graph.labels[vertex], color))


def _color_lists(graph: Graph, allowed: Mapping[Hashable, Any] | None) -> dict[int, ColorList]:
    lists: dict[int, ColorList] = {}
    by_identity: dict[int, ColorList] = {}  # many vertices may share one long list
    for vertex, colors in by_vertex(graph, "allowed", allowed):
        if id(colors) not in by_identity:
            by_identity[id(colors)] = ColorList(_spans(graph, vertex, colors))
        lists[vertex] = by_identity[id(colors)]
        if not lists[vertex].spans:
            text = "allowed: {!r} has no colors; give it one"
            raise InputError(Terms.for_graph(graph).filled(text, graph.labels[vertex]))
    return lists


def _spans(graph: Graph, vertex: int, colors: Any) -> list[range]:
    if isinstance(colors, ColorList):
        return colors.spans
    if isinstance(colors, range) and colors.step == 1:
        for end in (*colors[:1], *colors[-1:]):
            _color(graph, "allowed", vertex, end)
        return [colors]
    many = isinstance(colors, Iterable) and not isinstance(colors, str)
    checked = (_color(graph, "allowed", vertex, each) for each in (colors if many else [colors]))
    return [range(color, color + 1) for color in checked]


def _color(graph: Graph, option: str, vertex: int, color: Any) -> int:
    noun = Terms.for_graph(graph).words.get("color", "color")
    check_integer(f"{option}: the {noun} of {graph.labels[vertex]!r}", color, 0, LARGEST_COLOR)
    return int(color)


def _propagate(graph: Graph, choices: dict[int, frozenset[int]], names: Sequence[Hashable]) -> None:
    """A vertex with one color left takes that color from its neighbors' choices."""
    settled = [vertex for vertex, colors in choices.items() if len(colors) == 1]
    takers: dict[int, list[Hashable]] = {}
    for vertex in settled:  # grows on the way
        start, end = graph.adjacency.offsets[vertex : vertex + 2]
        for other in graph.adjacency.neighbors[start:end].tolist():
            if not choices[vertex] <= choices.get(other, frozenset()):
                continue
            takers.setdefault(other, []).append(graph.labels[vertex])
            choices[other] -= choices[vertex]
            if len(choices[other]) == 1:
                settled.append(other)
            elif not choices[other]:
                name = names[min(choices[vertex])]
                raise _no_color_left(graph, graph.labels[other], takers[other], name)


def _no_color_left(
    graph: Graph, label: Hashable, takers: list[Hashable], color: Hashable
) -> InputError:
    terms = Terms.for_graph(graph)
    if len(takers) == 1:
        joined = "clash" if terms is EXAMS else "are neighbors"
        cause = (
            f"{takers[0]!r} and {label!r} {joined}, and both must have {terms('color')} {color!r}"
        )
    else:
        others = "the clashing exams" if terms is EXAMS else "its neighbors"
        cause = f"every allowed {terms('color')} of {label!r} must go to {others} {listed(takers)}"
    return InputError(cause + terms("; give one of them another color"))


def _check_count(graph: Graph, choices: dict[int, frozenset[int]], k: int | None) -> None:
    holders = {colors: vertex for vertex, colors in choices.items() if len(colors) == 1}
    if k is not None and len(holders) > k:
        labels = listed([graph.labels[vertex] for vertex in holders.values()])
        mend = f" must have {len(holders)} different colors; raise k from {k}"
        raise InputError(labels + Terms.for_graph(graph)(mend))
