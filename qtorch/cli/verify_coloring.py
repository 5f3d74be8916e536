"""The part of `qtorch verify` that names a coloring's faults, and recounts its loads and cost."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import chain, count, islice
from typing import Any

import numpy as np

from qtorch.cli import inputs
from qtorch.cli.verify_question import Asked
from qtorch.engine.variant import Variant
from qtorch.engine.wording import number, shown, value_text
from qtorch.engine.wording.details import move_text
from qtorch.errors import InputError, counted, listed, suggestion
from qtorch.graphs import Graph
from qtorch.graphs.labels import is_collection, label_text, unguarded
from qtorch.graphs.measures import vertex_loads
from qtorch.graphs.named_groups import NamedGroups
from qtorch.graphs.readers.assignments import Assignments
from qtorch.graphs.readers.numbers import whole_number
from qtorch.graphs.square import squared
from qtorch.graphs.terms import EXAMS, Terms
from qtorch.problems import costs
from qtorch.problems import verify as check
from qtorch.problems.allocation import Allocation
from qtorch.problems.palette import Palette

_MOST_LINES = 100


def listed_colors(graph: Graph, rows: Assignments) -> list[tuple[Hashable, Hashable]] | None:
    """Each vertex with each color that it is given. None for a list of members.

    One column with a row for each vertex and with repeats is colors in the order of the vertices.
    """

    def named(cells: list[str]) -> list[Hashable]:
        if rows.palette is not None:
            return rows.palette.one_or_unknown(cells)
        # 1, 01 and 1.0 are one color.
        return [unguarded(cells[0]) if (whole := whole_number(cells[0])) is None else whole]

    column = [row.cells for row in rows.cells if len(row.cells) == 1]
    if len({cell for (cell,) in column}) < len(column) == len(rows.cells) == graph.num_vertices:
        rows.rows, rows.strangers = [], []
        return [
            (v, name) for v, cell in zip(graph.labels, column, strict=True) for name in named(cell)
        ]
    if len(column) == len(rows.cells) and graph.num_vertices:
        return None
    return [(label, name) for label, row in rows.rows if row.cells for name in named(row.cells)]


class ColoringCheck:
    """Without a palette, colors may have any names. `notes` are findings that are no faults."""

    def __init__(
        self,
        given: Graph,
        asked: Asked,
        constraints: dict[str, Any],
        pairs: list[tuple[Hashable, Hashable]],
    ) -> None:
        self._given, self._asked, self._constraints = given, asked, constraints
        question = self._question = asked.question
        self._graph = inputs.labeled_like_solution(given, question)
        self._graph = squared(self._graph) if question.distance == 2 else self._graph
        self.terms = Terms.for_graph(given, ["edges"] * question.edges)
        self._colors, self.notes = dict(pairs), list[str]()
        self.count = len(set(self._colors.values()))
        self.cost: float | None = None
        twice = [label for label, color in pairs if color != self._colors[label]]
        self.faults = [self.terms("more than one color for ") + listed(twice)] * bool(twice)
        self.faults += self._uncolored()
        is_whole = not self.faults
        self.faults += chain(self._conflicts(), self._broken_constraints())
        self.has_palette = any(each is not None for each in (question.palette, question.capacity))
        self.has_palette |= question.minimize != "colors"
        if (
            is_whole
            and self._colors
            and (self.has_palette or question.loads or question.edge_weights)
        ):
            self._recount()
        elif self.has_palette and not is_whole:
            self.notes.append(
                self.terms("capacities and cost: not checked until every vertex has one color")
            )
        self._note_moves()

    def _uncolored(self) -> Iterator[str]:
        if missing := [label for label in self._graph.labels if label not in self._colors]:
            yield self.terms("no color for ") + listed(missing)
        names = inputs.color_names(self._constraints.get("palette"))
        for name in dict.fromkeys(self._colors.values()) if names else ():
            if names and name not in names:
                holders = [label for label, color in self._colors.items() if color == name]
                near = suggestion(label_text(name), map(label_text, names), 1)
                fault = (
                    f"the palette has no {self.terms('color')} {name!r}, given to {listed(holders)}"
                )
                yield fault + f"; {near}" * bool(near)

    def _conflicts(self) -> Iterator[str]:
        graph, codes = self._graph, {name: at for at, name in enumerate(set(self._colors.values()))}
        coded = {label: -1 - at for at, label in enumerate(graph.labels)}  # none is like another
        coded |= {label: codes[name] for label, name in self._colors.items()}
        if not len(edges := check.conflicting_edges(graph, coded)):
            return
        if self.terms is EXAMS and graph.groups is not None and self._question.distance == 1:
            yield self._clashes(graph.groups, edges)
            return
        kind = f"{counted(len(edges), 'edge')} with one color at both ends"
        if self._question.distance == 2:
            kind = f"{counted(len(edges), 'pair')} within distance 2 with one color"
        yield f"{kind}: {named_edges(graph, edges)}"

    def _clashes(self, groups: NamedGroups, edges: np.ndarray) -> str:
        """A line for each two exams in one slot, with their students, the most first."""
        owners = np.arange(len(groups)).repeat(groups.sizes)[groups.members.argsort(kind="stable")]
        sizes = np.bincount(groups.members, minlength=self._graph.num_vertices)
        takers = np.split(owners, sizes.cumsum()[:-1])
        shared = {(u, v): np.intersect1d(takers[u], takers[v]).tolist() for u, v in edges.tolist()}
        students = counted(len(set(chain(*shared.values()))), "student has", "students have")
        lines = []
        for pair, both in sorted(shared.items(), key=lambda item: -len(item[1])):
            first, second = (self._graph.labels[end] for end in pair)
            names = ", ".join(shown(groups.names[student]) for student in both)
            if not groups.has_names:
                lines_of = "the student in line" if len(both) == 1 else "the students in lines"
                names = f"{lines_of} {names}"
            slot = self._color(self._colors[first])
            lines.append(f"{shown(first)} and {shown(second)} in {slot}: {names}")
        return _with_lines(
            f"{students} two exams at once, in {counted(len(edges), 'clashing pair')}", lines
        )

    def _broken_constraints(self) -> Iterator[str]:
        if (k := self._question.k) is not None and self.count > k:
            yield f"{self.terms.count(self.count, 'color')}, and k is {k}"
        for key in ("precolored", "allowed"):
            if advice := self._asked.wanting(key):
                self.notes.append(f"{key}: not checked; {advice}")
            wanted = self._constraints.get(key, {})
            lists = wanted if key == "allowed" else {v: [color] for v, color in wanted.items()}
            if broken := [v for v, colors in lists.items() if self._colors.get(v) not in colors]:
                yield self.terms(f"{key} gives other colors to ") + listed(broken)

    def _recount(self) -> None:
        """The problem is posed without its limits, which would refuse what is here a fault."""
        question, palette = self._question, self._palette()
        if advice := self._asked.wanting("loads", "capacity", "palette"):
            self.notes.append(f"capacities and cost: not checked; {advice}")
            return
        if advice := self._asked.wanting("edge_weights", "warm_start"):
            self.notes.append(f"cost: not checked; {advice}")
            question = replace(question, minimize="colors", edge_weights=None)
        if question.capacity is not None:
            palette = palette.limited_to(question.capacity, self.terms)
        if palette.has_capacities and question.loads is None:
            vertex_loads(self._graph)  # loads that count must be sound
        variant = Variant(
            palette=[
                (name, None, at) for name, at in zip(palette.names, palette.positions, strict=True)
            ],
            warm_start=self._constraints.get("warm_start")
            if question.minimize == "changes"
            else None,
            **{
                key: getattr(question, key)
                for key in ("edges", "distance", "minimize", "edge_weights", "loads")
            },
        )
        graph, problem = variant.pose(self._given, "coloring", None)
        assert isinstance(problem, Allocation)
        places, sources = problem.unlabel(self._colors, graph), problem.measures.sources
        for name, load, limit in zip(
            palette.names, problem.color_loads(places), palette.capacities, strict=True
        ):
            if not costs.is_within(load, limit):
                self.faults.append(self._overfull(name, load, limit, sources["loads"]))
        if problem.has_cost:
            self.cost = problem.cost(graph, places)
            self._compare_cost(problem, self.cost)

    def _palette(self) -> Palette:
        """If none is given: the colors in use, and as many unused numbers as make `k`."""
        question, earlier = self._question, self._constraints.get("warm_start", {})
        if "palette" in self._constraints:
            return Palette.of(self._constraints["palette"])
        used = list(dict.fromkeys(self._colors.values()))
        numbers = [name for name in used if isinstance(name, int) and name >= 0]
        is_listed = is_collection(question.capacity)
        if len(numbers) < len(used) and (is_listed or question.minimize == "proximity"):
            raise InputError(
                self.terms("the colors have names, so their order is unknown; give palette=")
            )
        if is_listed:
            if max(numbers) >= len(question.capacity):
                raise InputError(
                    f"capacity has no number for the color {max(numbers)}; give palette="
                )
            return Palette.numbered(range(len(question.capacity)))
        unused = (each for each in count() if each not in used)
        used += islice(unused, max((question.k or 0) - len(used), 0))
        if question.minimize == "changes":
            used = list(dict.fromkeys([*used, *earlier.values()]))
        return Palette.of(
            [(n, None, n if question.minimize == "proximity" else None) for n in used]
        )

    def _overfull(self, name: Hashable, load: float, limit: float, source: str) -> str:
        members = listed([label for label, color in self._colors.items() if color == name])
        held = f"a load of {number(load)} ({source}) and a capacity of {number(limit)}"
        if source == "students":
            held = f"{counted(int(load), 'student')} and {number(limit)} seats"
        return f"{self._color(name)} is overfull, with {held}: {members}"

    def _compare_cost(self, problem: Allocation, cost: float) -> None:
        saved, sources = self._asked.saved, problem.measures.sources
        note = f"cost: {value_text('coloring', [], cost, problem.minimize, self.terms)}"
        if source := sources.get("loads" if problem.minimize == "imbalance" else "edge_weights"):
            note += f" ({'loads' if problem.minimize == 'imbalance' else 'weights'}: {source})"
        if saved.get("minimize") == problem.minimize:
            claimed, bound = saved.get("cost"), saved.get("bound")
            if not (isinstance(claimed, int | float) and problem.agrees(cost, claimed)):
                self.faults.append(
                    f"the result gives the cost {claimed!r:.30}, and it is {number(cost)}"
                )
            elif saved.get("optimal") and claimed != bound:
                self.faults.append(f"the result is called optimal, and its bound is {bound!r:.30}")
            else:
                note += ", as the result says"
        self.notes.append(note)

    def _note_moves(self) -> None:
        if (earlier := self._constraints.get("warm_start")) is not None:
            moves = [
                (v, then, now)
                for v, then in earlier.items()
                if (now := self._colors.get(v, then)) != then
            ]
            self.notes.append(
                _with_lines(
                    f"moved: {self.terms.vertices(len(moves))}", list(map(move_text, moves))
                )
            )

    def _color(self, name: Hashable) -> str:
        return self.terms("color ") * isinstance(name, int) + shown(name)


def named_edges(graph: Graph, edges: np.ndarray) -> str:
    return listed([(graph.labels[one], graph.labels[other]) for one, other in edges[:11]], most=10)


def _with_lines(heading: str, lines: list[str]) -> str:
    rest = len(lines) - _MOST_LINES
    return "\n  ".join([heading, *lines[:_MOST_LINES], *[f"and {rest:,} more"] * (rest > 0)])
