"""The words of a user's own task: an enrolment has exams and slots, not vertices and colors."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qtorch.errors import counted

if TYPE_CHECKING:
    from qtorch.graphs.graph import Graph


@dataclass(frozen=True, eq=False)
class Terms:
    words: Mapping[str, str]

    @staticmethod
    def for_graph(
        graph: "Graph", variant: Collection[str] = (), problem: str = "coloring"
    ) -> "Terms":
        are_students = graph.groups is not None and graph.groups.are_students
        return EXAMS if are_students and problem == "coloring" and "edges" not in variant else PLAIN

    def __call__(self, text: str) -> str:
        """`text` must hold no name of the user's, which could be one of the words."""
        return re.sub(r"\w+", lambda word: self.words.get(word[0], word[0]), text)

    def filled(self, text: str, *names: object) -> str:
        """Each {} of `text` takes one of `names`, which stay as they are."""
        return self(text).format(*names)

    def count(self, count: float, one: str, many: str = "") -> str:
        return self(counted(int(count), one, many))

    def vertices(self, count: int) -> str:
        return self.count(count, "vertex", "vertices")

    def lacks(self, label: object) -> str:
        return self.filled("the graph has no vertex {!r}", label)


PLAIN = Terms({})
EXAMS = Terms(
    {
        "graph": "enrolment",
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
