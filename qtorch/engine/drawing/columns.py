"""A coloring as a column for each color, with its load and its members: a timetable.

All lengths are in points, and y runs down the page.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from qtorch.engine.classes import ColorClass, color_classes, students_of
from qtorch.engine.drawing.lettering import Lettering
from qtorch.engine.wording import shown, terms_of, verdict
from qtorch.engine.wording.details import conflict_text, load_noun, load_text, move_text
from qtorch.errors import counted
from qtorch.graphs import Graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qtorch.engine.result import Result

_TITLE, _HEADING, _TEXT = 12, 10, 8
_LINE, _PAD, _GAP, _MARGIN = 13, 5, 8, 14
_HEAD = 48  # a column's name, bar and load
_LONGEST_LABEL, _MOST_NOTES, _MOST_STACKED, _PAGE = 28, 8, 30, 1000
_MOST_COUNTED = 1000  # with more exams, their sizes would crowd the page
_INK, _MUTED, _PAPER, _MEMBER = "#1c2430", "#5c6675", "#f1f3f6", "#ffffff"
_LOAD, _FREE, _CONFLICT, _MOVED, _BREAK = "#4c78a8", "#cdd5df", "#f5a097", "#ffdf8a", "#39424e"


class _Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    paint: str


class _Text(NamedTuple):
    x: float
    y: float  # of its middle
    text: str
    size: float = _TEXT
    paint: str = _INK
    align: str = "left"


class Columns:
    """Laid out at once, so that a figure can be made to its size."""

    def __init__(self, graph: Graph, result: "Result") -> None:
        self._result, self._classes = result, color_classes(result, graph)
        self._students, self._noun = students_of(result, graph), load_noun(result, graph)
        if len(self._students) > _MOST_COUNTED:
            self._students = {}
        self._most = max((max(c.load, c.capacity or 0) for c in self._classes), default=0) or 1
        self._paints = {row[0]: _MOVED for row in result.moves or ()}
        self._paints |= {label: _CONFLICT for row in result.conflicts or () for label in row[:2]}
        self._boxes: list[_Box] = []
        self._texts: list[_Text] = []
        title, notes = f"{shown(graph.name)}: {verdict(result)}", self._notes()
        labels = [shown(label, _LONGEST_LABEL) for label in result.solution]
        self._letters = Lettering([title, *notes, *labels, *map(self._name, self._classes)])

        self._texts.append(_Text(_MARGIN, _MARGIN + 4, title, _TITLE))
        legend_width = self._add_legend(_MARGIN + 24)
        width, y = self._add_bands(_MARGIN + 40, labels)
        for note in notes:
            self._texts.append(_Text(_MARGIN, (y := y + _LINE) - _LINE / 2, note))
        widths = [self._letters.width(title, _TITLE), *(self._width(note) for note in notes)]
        self._size = max(width, legend_width, *widths) + 2 * _MARGIN, y + _MARGIN

    @property
    def inches(self) -> tuple[float, float]:
        return self._size[0] / 72, self._size[1] / 72

    def draw(self, axes: "Axes") -> None:
        """In axes of another size, the letters shrink or grow with the boxes."""
        from matplotlib.collections import PatchCollection
        from matplotlib.patches import Rectangle

        width, height = self._size
        room = axes.get_window_extent()
        scale = min(room.width / width, room.height / height) * 72 / axes.figure.dpi
        patches = [Rectangle((box.x, box.y), box.width, box.height) for box in self._boxes]
        paints = [box.paint for box in self._boxes]
        axes.add_collection(PatchCollection(patches, facecolors=paints, linewidths=0))
        for x, y, text, size, paint, align in self._texts:
            style = self._letters.style(size * scale)
            axes.text(
                x, y, self._letters(text), color=paint, ha=align, va="center_baseline", **style
            )
        axes.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
        axes.set_axis_off()

    def _notes(self) -> list[str]:
        result = self._result
        notes = [conflict_text(result, row) for row in result.conflicts or ()]
        notes += map(move_text, result.moves or ())
        rest = len(notes) - _MOST_NOTES
        return [*notes[:_MOST_NOTES], *[f"and {rest:,} more"] * (rest > 0)]

    def _name(self, each: ColorClass) -> str:
        is_bare = isinstance(each.name, int) and "palette" not in self._result.variant
        return terms_of(self._result)("color ") * is_bare + shown(each.name, _LONGEST_LABEL)

    def _load(self, each: ColorClass) -> str:
        if self._noun == "load":
            return f"load {load_text(each)}"
        if each.capacity is None:
            return counted(int(each.load), "student")
        return f"{load_text(each)} seats"

    def _width(self, text: str) -> float:
        return self._letters.width(text, _TEXT)

    def _breaks(self) -> set[int]:
        """The columns after which the positions jump, as they do over a night."""
        places = [each.position or 0 for each in self._classes]
        steps = [other - one for one, other in pairwise(places)]
        is_given = "palette" in self._result.variant and min(steps, default=0) > 0
        return {at for at, step in enumerate(steps) if is_given and step > min(steps)}

    def _add_legend(self, y: float) -> float:
        terms, are_students = terms_of(self._result), self._noun == "students"
        entries = {_LOAD: self._noun}
        if any(each.capacity is not None for each in self._classes):
            entries[_FREE] = "free seats" if are_students else "free capacity"
        entries[_MEMBER] = terms("vertex") + ", and its students" * bool(self._students)
        marks = {_CONFLICT: terms("in a conflict"), _MOVED: "moved"}
        entries |= {paint: text for paint, text in marks.items() if paint in self._paints.values()}
        entries |= {_BREAK: terms("a break between colors")} if self._breaks() else {}
        x: float = _MARGIN
        for paint, text in entries.items():
            swatch = (
                _Box(x + 6, y - 6, 2, 12, paint)
                if paint == _BREAK
                else _Box(x, y - 4, 14, 8, paint)
            )
            self._boxes += [_Box(x - 1, y - 5, 16, 10, _FREE)] * (paint == _MEMBER) + [swatch]
            self._texts.append(_Text(x + 19, y, text, paint=_MUTED))
            x += 19 + self._width(text) + 2 * _GAP
        return x - _MARGIN

    def _add_bands(self, top: float, labels: list[str]) -> tuple[float, float]:
        """Rows of columns, as wide as a page allows. Returns their width, and where they end."""
        count = self._width(f" {max(self._students.values()):,}") + _PAD if self._students else 0
        label = max(map(self._width, sorted(set(labels), key=len)[-200:]), default=0)
        longest = max((len(each.members) for each in self._classes), default=0)
        typical = len(labels) / max(len(self._classes), 1)
        abreast = max(math.ceil(min(longest, max(typical, longest / 4)) / _MOST_STACKED), 1)
        heads = [self._letters.width(self._name(each), _HEADING) for each in self._classes]
        heads += [self._width(self._load(each)) for each in self._classes]
        inner = max(abreast * (label + count + _PAD + 2), *heads, 40)
        step, breaks, widest = inner + 2 * _PAD + _GAP, self._breaks(), 0.0
        area = len(self._classes) * step * (_HEAD + typical / abreast * _LINE)
        for band in self._bands(max(int(max(_PAGE, math.sqrt(2 * area)) // step), 1)):
            rows = max(math.ceil(len(self._classes[at].members) / abreast) for at in band)
            height = _HEAD + rows * _LINE + _PAD
            for place, at in enumerate(band):
                x = _MARGIN + place * step
                self._boxes.append(_Box(x, top, step - _GAP, height, _PAPER))
                self._add_head(self._classes[at], x + _PAD, top, inner)
                self._add_members(self._classes[at], x + _PAD, top + _HEAD, inner, abreast)
                if at in breaks:
                    self._boxes.append(_Box(x + step - _GAP / 2 - 1, top, 2, height, _BREAK))
            top, widest = top + height + _GAP, max(widest, len(band) * step - _GAP)
        return widest, top

    def _bands(self, most: int) -> Iterator[range]:
        """Of up to `most` columns, of even lengths, and ending at a break where one is near."""
        count, breaks = len(self._classes), self._breaks()
        start = 0
        while start < count:
            even = math.ceil((count - start) / math.ceil((count - start) / most))
            ends = [at + 1 for at in breaks if start + even / 2 <= at < start + most]
            end = start + even
            if end < count:
                end = min(
                    ends,
                    key=lambda each: (each < start + even, abs(each - start - even)),
                    default=end,
                )
            yield range(start, end)
            start = end

    def _add_head(self, each: ColorClass, x: float, top: float, width: float) -> None:
        """All bars have one scale."""
        most = self._most
        self._texts.append(_Text(x, top + 12, self._name(each), _HEADING))
        self._boxes.append(_Box(x, top + 22, width * (each.capacity or 0) / most, 7, _FREE))
        self._boxes.append(_Box(x, top + 22, width * each.load / most, 7, _LOAD))
        self._texts.append(_Text(x, top + 37, self._load(each), paint=_MUTED))

    def _add_members(
        self, each: ColorClass, x: float, top: float, width: float, abreast: int
    ) -> None:
        """Marked ones first, and then the largest."""
        members = sorted(
            each.members, key=lambda m: (m not in self._paints, -self._students.get(m, 0))
        )
        step = (width + 2) / abreast
        for place, label in enumerate(members):
            left, y = x + place % abreast * step, top + place // abreast * _LINE
            self._boxes.append(
                _Box(left, y, step - 2, _LINE - 1.5, self._paints.get(label, _MEMBER))
            )
            middle = y + (_LINE - 1.5) / 2
            self._texts.append(_Text(left + 2, middle, shown(label, _LONGEST_LABEL)))
            if self._students:
                count = f"{self._students[label]:,}"
                self._texts.append(
                    _Text(left + step - 4, middle, count, _TEXT - 1, _MUTED, "right")
                )
