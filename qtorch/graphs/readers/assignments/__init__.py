"""Files that give vertices their colors: solutions, precolorings and lists of allowed colors."""

import json
import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from qtorch.errors import InputError, suggestion
from qtorch.graphs.color_list import ColorList
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import label_text
from qtorch.graphs.readers.assignments.color_names import ColorNames
from qtorch.graphs.readers.assignments.columns import assignment_rows
from qtorch.graphs.readers.assignments.tables import naming_table
from qtorch.graphs.readers.assignments.vocabulary import MOST_COMPARED, VertexNames
from qtorch.graphs.readers.collector import without_collections
from qtorch.graphs.readers.formats import unread
from qtorch.graphs.readers.numbers import whole_number
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables.table import Row
from qtorch.graphs.terms import Terms

Colors = ColorList | list[Hashable]
Rows = list[tuple[Hashable, Row]]


class Assignments:
    """The rows of such a file, each with its vertex's label and the cells that hold its colors.

    `cells` are all the rows, with the vertex first, and `strangers` those of them that name no
    vertex. A vertex that is an edge takes two cells, in either order, and perhaps a key. Colors are
    the names of the `palette`, if there is one.
    """

    @without_collections()
    def __init__(self, path: Path, graph: Graph, palette: Sequence[Hashable] | None = None) -> None:
        self._terms = Terms.for_graph(graph)
        self.palette = None if palette is None else ColorNames(palette, self._terms)
        self.source = Source(path, ReadOptions())
        self._names = VertexNames(graph.labels, self.palette)
        unread.refuse_binary(self.source)
        self.cells, self._width = self._read()
        self.rows: list[tuple[Hashable, Row]] = []
        self.strangers: list[Row] = []
        self._all_copies: list[tuple[Hashable, Row]] = []
        taken: dict[Hashable, int] = {}
        for row in self.cells:
            if not (labels := self._names.find(row.cells[: self._width])):
                self.strangers.append(row)
                continue
            # Without a key, each row is for the next of several parallel edges.
            copy = taken[labels[0]] = min(taken.get(labels[0], -1) + 1, len(labels) - 1)
            colors = Row(row.line, row.cells[self._width :])
            self.rows.append((labels[copy], colors))
            self._all_copies += [(label, colors) for label in labels]

    def _read(self) -> tuple[list[Row], int]:
        if self.source.suffix == ".json":
            return _json_rows(self.source, self._names.width), self._names.width
        table, width = naming_table(self.source, self._names), self._names.width
        if width > 1 and table.rows and table.rows[0].cells[::3] == ["color", "edges"]:
            return _edges_by_color(self.source, table.rows[1:]), width
        return assignment_rows(table, self._names)

    @property
    def unknown_names(self) -> list[str]:
        return [",".join(row.cells[: self._width]) for row in self.strangers]

    def refuse_strangers(self) -> None:
        for row, name in zip(self.strangers, self.unknown_names, strict=True):
            mend = suggestion(name, self._names.texts[:MOST_COMPARED]) or "check its spelling"
            raise self.source.error(row.line, f"{self._terms.lacks(name)}; {mend}")

    def color_lists(self) -> Mapping[Hashable, Colors]:
        """A vertex's colors may fill several cells or rows, share a cell, or be ranges like 2-5."""
        return self._lists(self._all_copies)

    def colors(self, may_be_unknown: bool = False) -> dict[Hashable, Any]:
        """A vertex with an empty cell has no color."""
        lists = self._lists(self.rows, may_be_unknown)
        for label, colors in lists.items():
            if len(colors) > 1:
                text = "{}: {!r} has several colors; give it one"
                raise InputError(self._terms.filled(text, self.source.file, label))
        return {label: next(iter(colors)) for label, colors in lists.items()}

    @without_collections()
    def _lists(self, rows: Rows, may_be_unknown: bool = False) -> Mapping[Hashable, Colors]:
        palette = self.palette
        lists = (
            self._numbers(rows) if palette is None else self._named(rows, palette, may_be_unknown)
        )
        if rows and not lists:
            raise self.source.error(
                rows[0][1].line, self._terms("no row has a color; put one after each vertex")
            )
        return lists

    def _named(
        self, rows: Rows, palette: ColorNames, may_be_unknown: bool
    ) -> Mapping[Hashable, Colors]:
        read = palette.one_or_unknown if may_be_unknown else palette.listed
        lists: dict[Hashable, list[Hashable]] = {}
        for label, row in rows:
            try:
                if names := read(row.cells) if row.cells else []:
                    lists.setdefault(label, []).extend(names)
            except InputError as error:
                raise self.source.error(row.line, str(error)) from None
        return {label: list(dict.fromkeys(names)) for label, names in lists.items()}

    def _numbers(self, rows: Rows) -> Mapping[Hashable, Colors]:
        spans: dict[Hashable, list[range]] = {}
        for label, row in rows:
            text = re.sub(r" ?(-|\u2013|\.\.| to ) ?", "-", " ".join(" ".join(row.cells).split()))
            for part in re.findall(r"[^\s;,|\[\]{}()]+", text):
                spans.setdefault(label, []).append(self._span(row.line, part))
        return {label: ColorList(each) for label, each in spans.items()}

    def _span(self, line: int, part: str) -> range:
        match = re.fullmatch(r"(\d{1,10})-(\d{1,10})", part)
        first, last = map(int, match.groups()) if match else [whole_number(part)] * 2
        if first is None or last is None or not 0 <= first <= last:
            is_date = re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d+-[A-Za-z]{3}", part)
            hint = " (a spreadsheet makes a date of a range like 1-2; write 1..2)" * bool(is_date)
            hint = hint or " (palette= gives colors names)" * (not any(map(str.isdigit, part)))
            raise self.source.unexpected(
                line, self._terms(f"colors as whole numbers from 0{hint}"), [part.encode()]
            )
        return range(first, last + 1)


def _edges_by_color(source: Source, rows: list[Row]) -> list[Row]:
    """The classes.csv of an edge coloring has each edge as a JSON list."""
    found = []
    for row in rows:
        try:
            edges = json.loads(f"[{row.cell(3)}]")
            found += [Row(row.line, [*map(label_text, edge), row.cells[0]]) for edge in edges]
        except (ValueError, TypeError, RecursionError):
            raise source.error(row.line, 'expected edges such as ["a", "b"], ["b", "c"]') from None
    return found


def _json_rows(source: Source, width: int) -> list[Row]:
    """A result.json, or a bare dict of colors or list of members."""
    with suppress(ValueError, TypeError, AttributeError, KeyError, RecursionError):
        content = json.loads(source.text)
        solution = content["solution"] if "format" in content and "graph" in content else content
        if isinstance(solution, list):
            return [Row(1, [label_text(label)]) for label in solution]
        return [
            Row(1, [*(map(label_text, json.loads(key)) if width > 1 else [key]), str(color)])
            for key, color in solution.items()
        ]
    raise InputError(f"{source.file} holds no solution; give a solution.csv")
