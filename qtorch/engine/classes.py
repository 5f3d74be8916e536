"""A coloring grouped by color, with what each color holds."""

from collections import Counter
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

from qtorch.graphs import Graph
from qtorch.graphs.measures import vertex_loads

if TYPE_CHECKING:
    from qtorch.engine.result import Result


class ColorClass(NamedTuple):
    name: Hashable
    members: list[Any]
    load: float
    capacity: float | None = None
    position: int | None = None


def members_by_color(result: "Result") -> dict[Any, list[Any]]:
    """In the palette's order, with its empty colors too, or else in the order of the numbers."""
    names = [row["name"] for row in result.palette or ()] or sorted(set(result.solution.values()))
    members: dict[Any, list[Any]] = {name: [] for name in names}
    for label, color in result.solution.items():
        members[color].append(label)
    return members


def color_classes(result: "Result", graph: Graph | None = None) -> list[ColorClass]:
    """Without a palette's loads, a load is the students in `graph`, or else the vertices."""
    members = members_by_color(result)
    if result.palette:
        return [ColorClass(members=members[row["name"]], **row) for row in result.palette]
    if not (students := students_of(result, graph)):
        return [ColorClass(name, each, len(each)) for name, each in members.items()]
    loads = Counter[Hashable]()
    for label, color in result.solution.items():
        loads[color] += students[label]
    return [ColorClass(name, each, loads[name]) for name, each in members.items()]


def students_of(result: "Result", graph: Graph | None) -> dict[Hashable, int]:
    """How many sit each exam. Empty unless that is the load."""
    is_load = (result.measures or {}).get("loads", "students") == "students"
    if graph is None or not (is_timetable(result) and is_load):
        return {}
    return dict(zip(graph.labels, map(int, vertex_loads(graph).values), strict=True))


def is_timetable(result: "Result") -> bool:
    has_students = result.students is not None
    return has_students and result.problem == "coloring" and "edges" not in result.variant
