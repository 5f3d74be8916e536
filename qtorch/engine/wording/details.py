"""What a palette's user wants to know: the cost's meaning, the loads, the conflicts, the moves."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qtorch.engine.classes import ColorClass, color_classes, is_timetable, students_of
from qtorch.engine.wording.terms import number, shown, terms_of
from qtorch.errors import counted
from qtorch.graphs import Graph

if TYPE_CHECKING:
    from qtorch.engine.result import Result

_MOST_LISTED, _MOST_CLASSES, _MEMBERS_WIDTH = 20, 50, 56


def detail_rows(result: "Result") -> dict[str, str]:
    """By their headings. A row may have several lines."""
    if not isinstance(result.solution, dict):
        return {}
    terms, measures = terms_of(result), result.measures or {}
    rows = {
        "timetable": _timetable(result),
        "minimized": _meaning(result),
        "weights": measures.get("edge_weights"),
        "loads": _loads(result),
        terms("conflicts"): _some([conflict_text(result, row) for row in result.conflicts or ()]),
        "moves": _some([move_text(row) for row in result.moves or ()]),
    }
    return {name: text for name, text in rows.items() if text}


def class_lines(result: "Result", graph: Graph | None = None) -> list[list[str]]:
    """A heading, and the cells of a row for each color. Empty for a plain coloring."""
    if not isinstance(result.solution, dict) or not (result.palette or is_timetable(result)):
        return []
    classes, terms = color_classes(result, graph), terms_of(result)
    rows = [[shown(c.name), load_text(c), _members(c.members)] for c in classes[:_MOST_CLASSES]]
    if rest := classes[_MOST_CLASSES:]:
        rows.append(["...", "", f"and {terms.count(len(rest), 'more color')}"])
    members = "edges" if "edges" in result.variant else terms("vertices")
    return [[terms("color"), load_noun(result, graph), members], *rows]


def load_noun(result: "Result", graph: Graph | None) -> str:
    are_students = (result.measures or {}).get("loads") == "students" or students_of(result, graph)
    return "students" if are_students else "load"


def load_text(each: ColorClass) -> str:
    load = number(each.load, 6)
    return load if each.capacity is None else f"{load} of {number(each.capacity, 6)}"


def conflict_text(result: "Result", row: Sequence[Any]) -> str:
    first, second, weight = row
    text = f"{shown(first)} and {shown(second)} in {_color(result, result.solution[first])}"
    source = (result.measures or {}).get("edge_weights")
    if source == "shared students":
        return f"{text}: {counted(weight, 'student')}"
    return text if source == "1 each" else f"{text}: weight {number(weight, 6)}"


def move_text(row: Sequence[Any]) -> str:
    return "{}: from {} to {}".format(*map(shown, row))


def _color(result: "Result", name: Any) -> str:
    return f"{terms_of(result)('color')} {name}" if isinstance(name, int) else shown(name)


def _timetable(result: "Result") -> str | None:
    if not is_timetable(result) or result.conflicts:
        return None
    terms = terms_of(result)
    exams, slots = terms.vertices(result.graph.vertices), terms.count(result.value or 0, "color")
    return f"{exams} in {slots}; no student has two at once"


def _meaning(result: "Result") -> str | None:
    terms = terms_of(result)
    weights = (result.measures or {}).get("edge_weights")
    are_students = weights == "shared students"
    if result.minimize == "conflicts":
        if are_students:
            return "the clashes: 1 for each student and each two of their exams in one slot"
        return terms("the weight of the edges within one color")
    if result.minimize == "proximity":
        what = (
            "two exams of a student" if are_students else "each unit of an edge's weight, with ends"
        )
        per = ", per student" * are_students + ", per group" * (weights == "shared groups")
        return f"16, 8, 4, 2 or 1 for {what} 1 to 5 positions apart{per}"
    if result.minimize == "changes":
        return terms("the vertices that leave their color in warm_start")
    if result.minimize == "imbalance":
        return terms(
            f"the standard deviation of the loads of all {len(result.palette or ())} colors"
        )
    return None


def _loads(result: "Result") -> str | None:
    if not result.palette:
        return None
    terms, loads = terms_of(result), [row["load"] for row in result.palette]
    span = " to ".join(dict.fromkeys(number(load, 6) for load in (min(loads), max(loads))))
    empty = len(loads) - int(result.value or 0)
    unused = f", and {terms.count(empty, 'color')} unused" if empty else ""
    return f"{(result.measures or {})['loads']}; {span} per {terms('color')}{unused}"


def _members(labels: list[Any]) -> str:
    names, width = list[str](), 0
    for label in labels:
        name = shown(label)
        name = f'"{name}"' if isinstance(label, str) and "," in name else name
        width += len(name) + 2
        if names and width > _MEMBERS_WIDTH:
            return f"{', '.join(names)} and {len(labels) - len(names):,} more"
        names.append(name)
    return ", ".join(names)


def _some(lines: list[str]) -> str:
    rest = len(lines) - _MOST_LISTED
    return "\n".join([*lines[:_MOST_LISTED], *[f"and {rest:,} more in the result"] * (rest > 0)])
