"""Files that give vertices their colors: solutions, precolorings and lists of allowed colors."""

import json
import re
from collections.abc import Hashable
from pathlib import Path

from qtorch.errors import InputError
from qtorch.graphs.color_list import ColorList
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import label_text, unguarded
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.table import Row, read_table

_HEADER = re.compile(r"(?i)vertex|vertices|node|label|name|id|exam|source|member")


class Assignments:
    """The rows of such a file, each with its vertex's label and the cells that follow it.

    A vertex that is an edge takes two cells, in either order. `strangers` name no vertex, and
    `cells` are all the rows as they stand.
    """

    def __init__(self, path: Path, graph: Graph) -> None:
        self.source = Source(path, ReadOptions())
        self.rows: list[tuple[Hashable, Row]] = []
        self.strangers: list[Row] = []
        width = 2 if graph.num_vertices and isinstance(graph.labels[0], tuple) else 1
        known: dict[tuple[str, ...], Hashable] = {}
        for label in graph.labels:
            ends = tuple(map(label_text, label if isinstance(label, tuple) else [label]))
            known[ends] = known[ends[::-1]] = label
        self.cells = self._data_rows(width, known)
        for row in self.cells:
            key = tuple(row.cells[:width])
            key = plain if (plain := tuple(map(unguarded, key))) in known else key
            if key in known:
                self.rows.append((known[key], Row(row.line, row.cells[width:])))
            else:
                self.strangers.append(row)

    def _data_rows(self, width: int, known: dict[tuple[str, ...], Hashable]) -> list[Row]:
        if self.source.suffix == ".json":
            return _json_rows(self.source, width)
        rows = read_table(self.source, is_name={key[0] for key in known}.__contains__).rows
        # Titles and a header name no vertex, and give no number for a color.
        start = 0
        for at, row in enumerate(rows[:10]):
            is_vertex = tuple(map(unguarded, row.cells[:width])) in known
            has_number = any(re.fullmatch(r"[-\d\s;,|.]+", cell) for cell in row.cells[width:])
            is_named = _HEADER.fullmatch(row.cells[0]) and not has_number
            if is_named and (not is_vertex or len(row.cells) > width or row.cells[0] == "vertex"):
                return rows[at + 1 :]
            if is_vertex or has_number:
                break
            start = at + 1 if len(row.cells) > width else start
        return rows[start:]

    def refuse_strangers(self) -> None:
        for row in self.strangers:
            message = f"the graph has no vertex {row.cells[0]!r}; check its spelling"
            raise self.source.error(row.line, message)

    def color_lists(self) -> dict[Hashable, ColorList]:
        """A vertex's colors may fill several cells or rows, share a cell, or be ranges like 2-5."""
        lists: dict[Hashable, list[range]] = {}
        for label, row in self.rows:
            text = re.sub(r"\s*(-|\.\.)\s*", "-", " ".join(row.cells))
            for part in re.findall(r"[^\s;,|\[\]{}]+", text):
                match = re.fullmatch(r"([0-9]{1,9})(?:\.0+|-([0-9]{1,5}))?", part)
                if not match or int(match[2] or match[1]) < int(match[1]):
                    expected = "colors as whole numbers from 0"
                    raise self.source.unexpected(row.line, expected, [part.encode()])
                first, last = int(match[1]), int(match[2] or match[1])
                lists.setdefault(label, []).append(range(first, last + 1))
        return {label: ColorList(spans) for label, spans in lists.items()}

    def colors(self) -> dict[Hashable, int]:
        """A vertex with an empty cell has no color."""
        lists = self.color_lists()
        for label, colors in lists.items():
            if len(colors) > 1:
                raise InputError(f"{self.source.file}: {label!r} has several colors; give it one")
        return {label: min(colors) for label, colors in lists.items()}


def _json_rows(source: Source, width: int) -> list[Row]:
    """A result.json, or a bare dict of colors or list of members."""
    try:
        content = json.loads(source.text)
        solution = content["solution"] if "format" in content and "graph" in content else content
        if isinstance(solution, list):
            return [Row(1, [label_text(label)]) for label in solution]
        return [
            Row(1, [*(map(label_text, json.loads(key)) if width == 2 else [key]), str(color)])
            for key, color in solution.items()
        ]
    except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
        raise InputError(f"{source.file} holds no solution; give a solution.csv") from None
