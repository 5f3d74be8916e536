"""Rows of cells. Every cell is text, so that one set of rules serves files and Python objects."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from qtorch.graphs.readers.origin import Origin

BLANKS = " "
Sign = Literal["edges", "pairs", "neighbors", "lists"]


class Value(str):
    """The text of a Python value other than a string. The value is what becomes a label."""

    value: object


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


@dataclass(frozen=True)
class Table:
    """No row is empty or ends in an empty cell. `comments` are those above the first row.

    `header` says whether there is one, if that is known. `sign` is what the table's syntax or its
    file's name shows: that rows are "edges", that they start with "pairs" if they are edges at all,
    that they list "neighbors", or only that each is a name with its "lists". In a `typed` table,
    text is a label as it stands. One that is not plain had brackets or arrows around its cells.
    `printed_dicts` are the attributes that networkx ends a line with, by that line.
    """

    origin: Origin
    rows: list[Row]
    format: str
    delimiter: str = ""
    header: bool | None = None
    sign: Sign | None = None
    typed: bool = False
    is_plain: bool = True
    comments: list[Row] = field(default_factory=list)
    printed_dicts: dict[int, str] = field(default_factory=dict)

    def without_margin(self) -> "Table":
        """A spreadsheet's table need not start in its first column."""
        margin = 0
        while self.rows and not any(row.cell(margin) for row in self.rows):
            margin += 1
        if not margin or self.origin.options.numbers_columns:
            return self
        return replace(self, rows=[Row(row.line, row.cells[margin:]) for row in self.rows])


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells
