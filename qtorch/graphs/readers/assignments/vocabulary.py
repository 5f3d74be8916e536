"""What the cells of a table of colors are: vertices, colors, or the names of such columns."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

from qtorch.graphs.labels import label_text, unguarded
from qtorch.graphs.line_graph import edge_names
from qtorch.graphs.readers.assignments.color_names import ColorNames
from qtorch.graphs.readers.numbers import without_point
from qtorch.graphs.readers.tables import words

MOST_COMPARED = 5000
_VERTEX = re.compile(
    r"(vertex|vertices|node|label|name|id|source|member|code|cell|site|knoten|sommet)s?(id|name)?|v|u"
)
_COLOR = re.compile(
    r"(fixed|allowed|available|possible|assigned|exam|time|first|second|third)*"
    r"(colou?r|slot|period|channel|frequency|frequencie|register|alternative|option|choice"
    r"|fixed|allowed|available|availability|session|shift|freq|farbe|couleur)s?"
    r"(id|no|number|list)?\d*|c|ch|col"
)
_FORBIDDEN = re.compile(r"forbid|unavail|^not|except|exclu|avoid|block|barred|banned|disallow|busy")
_LOWEST = re.compile(r"(earliest|min|lowest|from|start)(colou?r|slot|period|channel)?")
_HIGHEST = re.compile(r"(latest|max|highest|to|until|end)(colou?r|slot|period|channel)?")
_COLORS = re.compile(r"(?=\D*\d)[-\u2013\d\s;,|.\[\]{}()]+")


class VertexNames:
    """Labels by the cells that name them. An edge's label takes `width` of them.

    Without a `palette`, the colors beside them are numbers.
    """

    def __init__(self, labels: Sequence[Any], palette: ColorNames | None = None) -> None:
        self.palette = palette
        # No vertex of a file is a tuple.
        self.width = len(labels[0]) if labels and isinstance(labels[0], tuple) else 1
        named = edge_names(labels) if self.width > 1 else {(label,): [label] for label in labels}
        self._labels = {tuple(map(label_text, name)): each for name, each in named.items()}
        self.texts = list(dict.fromkeys(text for name in self._labels for text in name[:2]))
        self._known = set(self.texts)

    def has(self, cell: str) -> bool:
        return self._spelled(cell) in self._known

    def has_colors(self, cell: str) -> bool:
        """Any number may be a color that a palette of numbers lacks."""
        if self.palette is None or self.palette.are_numbers:
            return bool(_COLORS.fullmatch(cell))
        return self.palette.are_in(cell)

    def find(self, cells: Sequence[str]) -> list[Hashable]:
        return self._labels.get(tuple(map(self._spelled, cells)), [])

    def _spelled(self, cell: str) -> str:
        if (plain := unguarded(cell)) in self._known:
            return plain
        return cell if cell in self._known else without_point(cell)


def calls_vertices(name: str) -> bool:
    return bool(_VERTEX.fullmatch(name) or words.exams([name]))


def calls_colors(name: str) -> bool:
    return bool(_COLOR.fullmatch(name))


def forbids(name: str) -> bool:
    return bool(_FORBIDDEN.search(name))


def call_a_range(names: Sequence[str]) -> bool:
    return len(names) == 2 and bool(_LOWEST.fullmatch(names[0]) and _HIGHEST.fullmatch(names[1]))
