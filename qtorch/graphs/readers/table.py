"""Rows and cells of a text table, whatever separates them. Every cell stays text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.source import Source

BLANKS = " "
# In order of preference: names and decimals may have commas, but seldom a tab or a semicolon.
_DELIMITERS = ("\t", ";", ",", "|")
_SAMPLE_ROWS = 200
_COMMENT = re.compile(r"\s*(#|%|//)([\s#%=-]|$)")
# networkx ends each line of an edge list with a dict of attributes.
_ATTRIBUTES = re.compile(r"\s\{.*\}\s*$")
_WORD = re.compile(r'"([^"]*)"(?=\s|$)|(\S+)')


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Table(NamedTuple):
    """Empty rows and comments are left out, cells are trimmed, and no row ends in an empty one."""

    rows: list[Row]
    delimiter: str

    @property
    def format(self) -> str:
        return {BLANKS: "edge list", "\t": "TSV"}.get(self.delimiter, "CSV")


def read_table(source: Source, is_name: Callable[[str], bool] = lambda text: False) -> Table:
    """A line that starts with a cell that `is_name` is no comment."""
    text, delimiter = source.text, source.options.separator
    if declared := re.match(r'"?sep=(.)"?.*', text, re.I):  # Excel's hint
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    lines = text.split("\n")
    named = {line for line in lines if is_name(line.partition(",")[0])}
    lines = ["" if _COMMENT.match(line) and line not in named else line for line in lines]
    delimiter = delimiter or ("," if named else None)
    delimiter = delimiter or find_delimiter(lines)
    if delimiter == BLANKS:
        rows = [Row(number, _words(line)) for number, line in enumerate(lines, 1)]
    else:
        rows = _delimited(source, lines, delimiter)
    rows = [row for row in rows if row.cells]
    return Table(rows if named else _without_tight_comments(rows, delimiter), delimiter)


def find_delimiter(lines: list[str]) -> str:
    """The one that splits most rows into equally many cells, if it splits most rows at all."""
    content = (_ATTRIBUTES.sub("", line[:10_000]) for line in lines if line.strip())
    sample = [re.sub(r'"[^"]*"', "x", line) for line in islice(content, _SAMPLE_ROWS)]

    def agreeing(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in sample if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    best = max(_DELIMITERS, key=agreeing)
    split = [line for line in sample if best in line]
    unsplit = [line for line in sample[1:] if best not in line and len(line.split()) > 1]
    numbers_and_blanks = all(all(map(is_number, line.split())) for line in sample)
    if len(split) <= len(unsplit) // 2 or (numbers_and_blanks and _blanks_split(sample, best)):
        return BLANKS
    return best


def _blanks_split(sample: list[str], delimiter: str) -> bool:
    """Whether blanks stand between two numbers somewhere, as when they are mixed with tabs."""
    return any(len(cell.split()) > 1 for line in sample for cell in line.split(delimiter)) or (
        delimiter == "\t" and any("\t\t" in line.strip() for line in sample)
    )


def _words(line: str) -> list[str]:
    line = _ATTRIBUTES.sub("", line) if "{" in line else line
    words = (
        [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()
    )
    return words[: words.index("#")] if "#" in words else words


def _delimited(source: Source, lines: list[str], delimiter: str) -> list[Row]:
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\n|$)', '"', "\n".join(lines))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(line, f'a quote is unmatched ({error}); write one as ""') from None
    return rows


def _without_tight_comments(rows: list[Row], delimiter: str) -> list[Row]:
    """'#text' starts a comment, unless it is a name, as in a network of hashtags."""
    marked = [row for row in rows if row.cells[0].startswith(("#", "%"))]
    others = [row for row in rows if not row.cells[0].startswith(("#", "%"))]
    if not marked or any(row.cell(1).startswith(("#", "%")) for row in rows):
        return rows
    if delimiter == BLANKS or all(is_number(row.cells[0]) for row in others):
        return others
    return [row for row in rows if row.filled > 1 or not row.cells[0].startswith(("#", "%"))]
