"""Splits text into a table, whatever separates its cells."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables import notations
from qtorch.graphs.readers.tables.comments import comment_marks, data_among
from qtorch.graphs.readers.tables.delimiters import delimiter_of_names, find_delimiter
from qtorch.graphs.readers.tables.table import BLANKS, Row, Sign, Table, trimmed

_SAMPLE_ROWS = 200
_WORD = re.compile(r'"([^"]*)"(?=\s|$)|(\S+)')
# Markdown's fences, and the rule below a table's header.
_DECORATION = re.compile(r"(?m)^(```\w*|[|+]?[ :]*(?:[-=]{3,}+[ :]*[|+ ]?[ :]*)++)[ \t]*$")
_SIGNS: dict[str, Sign] = dict.fromkeys([".edges", ".edgelist", ".el", ".ncol"], "edges")
_SIGNS |= dict.fromkeys([".adjlist", ".adj"], "neighbors")


def table_format(delimiter: str) -> str:
    return {BLANKS: "edge list", "\t": "TSV"}.get(delimiter, "CSV")


def read_text_table(source: Source, is_name: Callable[[str], bool] | None = None) -> Table:
    """`is_name` knows the names to expect, which tell delimiters and comments from data."""
    text, delimiter, marks = source.text, source.options.separator, comment_marks(source)
    if declared := re.match(r'"?sep=(.)"?.*', text, re.I):  # Excel's hint
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    text = (delimiter is None and notations.bare_numbers(text)) or text
    if "```" in text or "---" in text or "===" in text:
        text = _DECORATION.sub("", text)
    lines, sign = text.split("\n"), _SIGNS.get(source.suffix)
    if re.match(r"#.*\n# GMT \w{3} ", text):  # how networkx starts an adjacency list
        lines[:3], sign = ["#"] * 3, "neighbors"
    if delimiter is None and (notation := notations.split(lines, _sample(lines, marks), marks)):
        rows, sign = notation
        return Table(source, rows, "edge list", ",", source.options.header, sign, is_plain=False)
    dicts = notations.drop_attributes(lines) if "{" in text and is_name is None else {}
    sign = sign or ("edges" if dicts else None)
    has_tuples = notations.hide_tuples(lines, _sample(lines, marks))
    sample = _sample(lines, marks) or _sample(lines, ("# ", "% "))
    delimiter = delimiter or (is_name and delimiter_of_names(sample, is_name))
    delimiter = delimiter or find_delimiter(sample)

    rows, marked = _split(source, lines, delimiter, marks)
    if has_tuples:
        rows = [Row(line, list(map(notations.reveal_tuple, cells))) for line, cells in rows]
    if data := data_among(source, marked, rows, delimiter, is_name):
        rows = sorted(rows + data)
    above = [row.line for row in marked if rows and row.line < rows[0].line]
    comments = [Row(at, _cells(lines[at - 1].lstrip("#%/ "), delimiter)) for at in above]
    _name_row_numbers(rows, lines)
    format, header = table_format(delimiter), source.options.header
    table = Table(source, rows, format, delimiter, header, sign, False, not dicts, comments, dicts)
    return table.without_margin()


def _sample(lines: list[str], marks: tuple[str, ...]) -> list[str]:
    content = (line for line in lines if line.strip() and not line.lstrip().startswith(marks))
    return list(islice(content, _SAMPLE_ROWS))


def _split(
    source: Source, lines: list[str], delimiter: str, marks: tuple[str, ...]
) -> tuple[list[Row], list[Row]]:
    """The rows, and apart from them those that start with a comment's mark."""
    rows: list[Row] = []
    marked: list[Row] = []
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if line.lstrip().startswith(marks):
            marked.append(Row(number, _cells(line, delimiter)))
        elif '"' not in line or delimiter == BLANKS:
            if cells := _cells(line, delimiter):
                rows.append(Row(number, cells))
        elif cells := _quoted_cells(source, number, line, numbered, delimiter):
            rows.append(Row(number, cells))
    return rows, marked


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter != BLANKS:
        cells = line.split(delimiter)
        if '"' in line:  # in a comment, where it may be unmatched
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))
        return _clean(cells, line.isascii())
    words = line.split()
    if '"' in line:
        words = trimmed([quoted or bare for quoted, bare in _WORD.findall(line)])
    return words[: words.index("#", 1)] if "#" in line and "#" in words[1:] else words


def _clean(cells: list[str], is_ascii: bool) -> list[str]:
    if not is_ascii:
        cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
    return trimmed(list(map(str.strip, cells)))


def _quoted_cells(
    source: Source, number: int, line: str, later: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    """A quoted cell may go on over `later` lines, which it takes, whatever they start with."""

    def tidy(text: str) -> str:
        if '" ' in text:
            text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text)
        return text + "\n"

    def feed() -> Iterator[str]:
        yield tidy(line)
        for _, text in later:
            yield tidy(text)

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise source.error(number, f'a quote is unmatched ({error}); write one as ""') from None
    return _clean(cells, is_ascii=False)


def _name_row_numbers(rows: list[Row], lines: list[str]) -> None:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    if len(rows) < 2 or any(map(is_number, rows[0].cells[:1])):
        return
    width, body = len(rows[0].cells) + 1, rows[1:]
    if width < 3 or not all(len(cells) == width and cells[0].isdecimal() for _, cells in body):
        return
    is_quoted = all(lines[row.line - 1].startswith('"') for row in body)
    are_names = not any(is_number(row.cells[at]) for row in body for at in (1, 2))
    if (is_quoted or are_names) and len({row.cells[0] for row in body}) == len(body):
        rows[0].cells.insert(0, "")
