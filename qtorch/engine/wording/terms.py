"""The words of a user's own task: an enrolment has exams and slots, not vertices and colors."""

import re
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qtorch.engine.classes import is_timetable
from qtorch.errors import counted
from qtorch.graphs import Graph
from qtorch.graphs.labels import label_text

if TYPE_CHECKING:
    from qtorch.engine.result import Result


@dataclass(frozen=True, eq=False)
class Terms:
    words: Mapping[str, str]

    @staticmethod
    def of(result: "Result") -> "Terms":
        return EXAMS if is_timetable(result) else PLAIN

    @staticmethod
    def for_graph(graph: Graph, variant: Collection[str], problem: str = "coloring") -> "Terms":
        are_students = graph.groups is not None and graph.groups.are_students
        return EXAMS if are_students and problem == "coloring" and "edges" not in variant else PLAIN

    def __call__(self, text: str) -> str:
        """`text` must hold no name of the user's, which could be one of the words."""
        return re.sub(r"\w+", lambda word: self.words.get(word[0], word[0]), text)

    def count(self, count: float, one: str, many: str = "") -> str:
        return self(counted(int(count), one, many))

    def vertices(self, count: int) -> str:
        return self.count(count, "vertex", "vertices")


PLAIN = Terms({})
EXAMS = Terms(
    {
        "vertex": "exam",
        "vertices": "exams",
        "color": "slot",
        "colors": "slots",
        "colored": "scheduled",
        "uncolored": "unscheduled",
        "coloring": "timetable",
        "edge": "pair",
        "edges": "pairs",
        "conflicting": "clashing",
        "conflict": "clash",
        "conflicts": "clashes",
    }
)


def number(value: float, digits: int = 10) -> str:
    """Whole digits are never rounded away."""
    if isinstance(value, int) or 10**digits <= abs(value) < 1e15:
        return f"{round(value):,}"
    return f"{value:,.{digits}g}"


def shown(label: Hashable, most: int = 40) -> str:
    """A label on one line of bounded length."""
    text = " ".join("".join(c if c >= " " else " " for c in label_text(label)).split())
    return text if len(text) <= most else f"{text[: most - 3]}..."
