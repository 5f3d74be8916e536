"""A palette's file: a name to a line, or a table of names, capacities and positions."""

import json
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

from qtorch.errors import listed
from qtorch.graphs.labels import unguarded
from qtorch.graphs.readers.formats import unread
from qtorch.graphs.readers.numbers import as_labels, is_number, quantity, without_point
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.delimiters import DELIMITERS, find_delimiter
from qtorch.graphs.readers.tables.header import HEADER_WITHIN
from qtorch.graphs.readers.tables.table import BLANKS, Row
from qtorch.graphs.readers.tables.text import read_text_table
from qtorch.graphs.readers.tables.totals import without_total_row
from qtorch.graphs.readers.tables.workbook import read_sheets

_TITLES = {
    "name": re.compile(
        r"(time|exam)?(name|label|palette|colou?r|slot|period|session|sitting|channel|frequency"
        r"|register|shift|farbe|termin|kanal|couleur|creneau)s?(name|label|id|no|number)?"
    ),
    "capacity": re.compile(
        r"(max(imum)?|total|room|seat(ing)?|num(ber)?(of)?)?(capacity|capacities|cap|seats?|places"
        r"|limit|size|kapazitat|platze|capacite)(available)?|max(imum)?(load|students)?"
    ),
    "position": re.compile(r"positions?|pos|offset"),
}
_WHEN = re.compile(r"week|day|date|time|start|end")
_REMARK = re.compile(r"id|no|nr|index|load|unnamed\d*|")
_NO_LIMIT = {"", "inf", "unlimited", "\u221e", *marks.MISSING, *marks.NOTHING}
_HEADER = "add a header such as name,capacity,position"


def read_palette_file(path: Path) -> Any:
    """The names, or a dict for each color if the file has more, as `Palette.of` takes them."""
    source = Source(path, ReadOptions(comments="none"))
    unread.refuse_binary(source)
    if source.suffix == ".json":
        return _from_json(source)
    header, rows = _header_and_data(_rows(source))
    if not rows:
        raise source.error(None, "the palette has no colors; name one on each line")
    if not header.cells and len(rows) == 1 and len(set(map(is_number, rows[0].cells))) == 1:
        rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]  # all on one line
    width = max(len(row.cells) for row in (header, *rows))
    columns = [each for at in range(width) if (each := Column(at, header.cell(at), rows)).sample]
    roles = _by_titles(source, columns) if header.cells else _by_content(source, columns)
    for row, cell in zip(rows, (names := roles.pop("name")).cells, strict=True):
        if not cell:
            raise source.error(row.line, "this color has no name; give it one")
    if not roles:
        return names_of(names.cells)
    return [
        {"name": name, **{role: _number(source, row, each, role) for role, each in roles.items()}}
        for name, row in zip(names_of(names.cells), rows, strict=True)
    ]


def names_of(cells: list[str]) -> list[Any]:
    """Numbers if all are whole numbers, as a graph's labels are."""
    names = list(map(unguarded, cells))
    whole = list(map(without_point, names))
    return names if (numbers := as_labels(whole)) is whole else list(numbers)


def _from_json(source: Source) -> Any:
    """A result.json has its own."""
    try:
        content = json.loads(source.text)
    except (ValueError, RecursionError):
        raise source.error(None, "not valid JSON; give a list of names") from None
    is_result = isinstance(content, dict) and {"format", "graph"} <= set(content)
    if (palette := content.get("palette") if is_result else content) is None:
        raise source.error(None, "it holds no palette; give a list of names")
    return palette


def _rows(source: Source) -> list[Row]:
    """Blanks belong to the names, unless they part a header. So does the # of #ff0000."""
    if source.kind != "text":
        return _sheet(source)
    lines = [line for line in source.text.split("\n") if line.strip() and not _is_comment(line)]
    delimiter = find_delimiter(lines[:200]) if lines else BLANKS
    if delimiter == BLANKS and not any(map(_has_spaced_titles, lines[:HEADER_WITHIN])):
        delimiter = next((each for each in DELIMITERS if each in "".join(lines)), "\t")
    rows = _split(source, delimiter)
    has_numbers = any(is_number(cell) for row in rows for cell in row.cells)
    has_commas = delimiter == "," and len(rows) > 1 and any(row.filled > 1 for row in rows)
    if has_commas and not (has_numbers or _header_and_data(rows)[0].filled > 1):
        return _split(source, "\t")  # names like 'Monday, 1 June'
    return rows


def _split(source: Source, delimiter: str) -> list[Row]:
    source.options = ReadOptions(comments="none", delimiter=delimiter)
    lines = source.text.split("\n")
    return [row for row in read_text_table(source).rows if not _is_comment(lines[row.line - 1])]


def _is_comment(line: str) -> bool:
    return re.match(r"\s*(#+|%+|//)(\s|$)", line) is not None


def _has_spaced_titles(line: str) -> bool:
    roles = list(map(role_of, line.split()))
    return "name" in roles and len(set(roles)) > 1 and None not in roles


def _sheet(source: Source) -> list[Row]:
    sheets = {name: table.rows for name, table in read_sheets(source).items()}
    called = [name for name in sheets if role_of(name) == "name"]
    fitting = called or [
        name for name in sheets if _is_a_palette(_header_and_data(sheets[name])[0])
    ]
    if len(chosen := fitting or list(sheets)) > 1:
        cause = f"any of the sheets {listed(chosen)} may have the palette"
        raise source.error(None, f"{cause}; call only the right one 'palette'")
    return sheets[chosen[0]] if chosen else []


def _is_a_palette(header: Row) -> bool:
    return not {"capacity", "position"}.isdisjoint(map(role_of, header.cells))


def role_of(title: str) -> str | None:
    name = words.plain(title)
    return next((role for role, pattern in _TITLES.items() if pattern.fullmatch(name)), None)


def _header_and_data(rows: list[Row]) -> tuple[Row, list[Row]]:
    """A header has known words, or words above numbers. Lone cells above a wider one are titles."""
    start = next((at for at, row in enumerate(rows[:HEADER_WITHIN]) if row.filled > 1), 0)
    if rows and not any(map(is_number, (top := rows[start]).cells)):
        below = without_total_row(rows[start + 1 :])
        is_above_numbers = any(
            cell not in _NO_LIMIT and below and all(is_number(row.cell(at)) for row in below)
            for at, cell in enumerate(top.cells if top.filled > 1 else ())
        )
        is_when = top.filled > 1 and all(_WHEN.fullmatch(words.plain(c)) for c in top.cells)
        if is_above_numbers or is_when or any(map(role_of, top.cells)):
            return top, below
    return Row(0, []), without_total_row(rows)


def _by_titles(source: Source, columns: list[Column]) -> dict[str, Column]:
    roles: dict[str, Column] = {}
    for column in columns:
        role = role_of(column.title)
        if role and role != "name" and roles.setdefault(role, column) is not column:
            raise source.error(None, f"{roles[role]} and {column} both give the {role}; keep one")
    others = [column for column in columns if column not in roles.values()]
    parts = _name_columns(source, others)
    for column in (each for each in others if each not in parts):
        if not column.title and column.at:
            cause = f"{column.sample[0]!r:.40} has no title above it"
            raise source.error(None, f"{cause}; quote names that hold a separator")
        if _has_numbers(column) and not _REMARK.fullmatch(column.name):
            if not roles and role_of(column.title) is None:
                mend = "call it capacity or position, or remove it"
                raise source.error(None, f"{column} has numbers that mean nothing here; {mend}")
            source.warn(f"{column} is not used; a color has a name, a capacity and a position")
    return {"name": parts[0].joined_with(parts[1:]), **roles}


def _name_columns(source: Source, columns: list[Column]) -> list[Column]:
    """One that tells the colors apart, or else several that do together, as a day and a time."""
    called = [column for column in columns if role_of(column.title)]
    worded = [column for column in columns if not _has_numbers(column)]
    parts = [c for c in columns if (c in worded or c in called) and c.is_full]
    for column in sorted(called, key=lambda each: each not in worded):
        if column.is_distinct:
            return [column]
    for count in range(1, len(parts) + 1):
        if parts[0].joined_with(parts[1:count]).is_distinct:
            return parts[:count]
    if not columns:
        raise source.error(None, "no column has the colors' names; add one called name")
    return (called or worded or columns)[:1]


def _by_content(source: Source, columns: list[Column]) -> dict[str, Column]:
    """The order is name, capacity, position, unless the cells show another."""
    worded = [column for column in columns if not _has_numbers(column)] or columns[:1]
    numbers = [column for column in columns if column not in worded]
    if len(worded) > 1 or len(numbers) > 2:
        raise source.error(
            None, f"it is unclear what {(worded[1:] or numbers[2:])[0]} holds; {_HEADER}"
        )
    name = worded[0]
    if len(numbers) == 2:
        first, second = map(_likeness_to_positions, numbers)
        capacity, position = numbers[::-1] if first > second else numbers
        return {"name": name, "capacity": capacity, "position": position}
    if not numbers:
        _warn_of_numbers_in_names(source, name)
        return {"name": name}
    if _likeness_to_positions(numbers[0]) < (True, True, True):
        return {"name": name, "capacity": numbers[0]}
    if numbers[0].at > name.at:
        raise source.error(None, f"{numbers[0]} may have capacities or positions; {_HEADER}")
    return {"name": name, "position": numbers[0]}


def _has_numbers(column: Column) -> bool:
    cells = [cell for cell in column.filled if cell not in _NO_LIMIT]
    return bool(cells) and len(cells) <= 2 * sum(map(is_number, cells))


def _likeness_to_positions(column: Column) -> tuple[bool, bool, bool]:
    """They differ, mostly rise, and mostly start at 0 or 1."""
    if column.integers is None or not column.is_distinct:
        return False, False, False
    rises = all(one < other for one, other in pairwise(column.integers.tolist()))
    return True, rises, bool(column.integers.min() <= 1)


def _warn_of_numbers_in_names(source: Source, names: Column) -> None:
    """'Slot 1' needs its number, and 'Mon AM 120' does not."""
    matches = [match for cell in names.cells if (match := re.fullmatch(r"(.*\S)\s+\d+", cell))]
    if len({match[1] for match in matches}) == len(names.cells) > 1:
        source.warn(f"reading {names.cells[0]!r} as one name; put a comma before a capacity")


def _number(source: Source, row: Row, column: Column, role: str) -> float | None:
    if (cell := row.cell(column.at)) in _NO_LIMIT:
        if role == "capacity" and cell in marks.MISSING:
            source.warn(f"the capacity in line {row.line} is {cell}, which is read as no limit")
        return None
    if (number := quantity(cell)) is None or re.fullmatch(r"[1-9]\d{0,2}\.\d00", cell):
        raise source.error(row.line, f"the {role} is {cell!r:.40}; write a plain number, as 1200")
    return int(number) if number.is_integer() else number
