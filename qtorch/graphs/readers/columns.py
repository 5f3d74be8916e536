"""Which row of a table is its header, and which two columns are meant.

A header that is taken for an edge, or an edge for a header, is a silent misread. So every decision
here rests on evidence, and without any the user is asked.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from qtorch.errors import InputError, listed, unknown
from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.table import BLANKS, Row, Table

Pair = tuple[int, int]
_HEADER_WITHIN = 30
_FIRST_END = r"(source|src|from|start|origin|tail|sender|parent)(node|vertex)?(id|name)?"
_SECOND_END = (
    r"(target|tgt|dst|dest|destination|to|end|head|receiver|child)(node|vertex)?(id|name)?"
)
_NUMBERED_END = re.compile(r"(.{2,}?)(1|a)(id|name)?|first(.+)")
_SERIES_END = re.compile(r"\d+$|(?<=[\W_])[^\W\d]$")
_GROUP = r"(student|pupil|candidate|learner|person|participant|attendee|group|user)"
_MEMBER = r"(exam|examination|course|module|subject|class|paper|event|session|member|item)"
_QUALIFIER = r"s?(id|no|number|code|name)?"
_HEADER_WORD = re.compile(
    rf"\b({_GROUP}|{_MEMBER}|node|vertex|edge|id|name|label|clash|conflict|neighbou?r|weight)(e?s)?\b"
)


class Columns(NamedTuple):
    """`rows` are those below the header."""

    pair: Pair
    header: Row | None
    rows: list[Row]


def edge_columns(names: list[str]) -> Pair | None:
    if (pair := _matching(names, _FIRST_END, _SECOND_END)) is not None:
        return pair
    for column, name in enumerate(names):
        if match := _NUMBERED_END.fullmatch(name):
            following = "2" if match[2] == "1" else "b"
            twin = f"second{match[4]}" if match[4] else f"{match[1]}{following}{match[3] or ''}"
            if twin in names:
                return column, names.index(twin)
    return None


def enrolment_columns(names: list[str]) -> Pair | None:
    return _matching(names, _GROUP + _QUALIFIER, _MEMBER + _QUALIFIER)


def plain_names(row: Row) -> list[str]:
    return [re.sub(r"[\W_]+", "", cell.casefold()) for cell in row.cells]


def find_columns(
    source: Source, table: Table, recognize: Callable[[list[str]], Pair | None]
) -> Columns:
    """`recognize` finds the two columns among a header's plain names."""
    rows, wanted, has_header = table.rows, source.options.columns, source.options.header
    if wanted is not None and not all(isinstance(column, int) for column in wanted):
        return _by_name(source, rows)
    given = None if wanted is None else _by_number(source, rows)
    for at, row in enumerate(rows[:_HEADER_WITHIN] if has_header is not False else []):
        pair = recognize(plain_names(row))
        if pair is not None and (has_header or _stands_apart(rows, at, pair)):
            return _below(rows, at, given or pair)

    start = next((at for at, row in enumerate(rows) if row.filled > 1), 0)
    # A table that pandas saved has its index in a first column without a name.
    used = [column for column, cell in enumerate(rows[start].cells) if cell] if rows else []
    pair = given or ((used[0], used[1]) if len(used) > 1 else (0, 1))
    if has_header is None:
        has_header = len(used) > 1 and _is_header(source, table, start, pair)
    if not has_header:
        return Columns(pair, None, rows)
    if given is None and len(used) > 2:
        names = " and ".join(repr(rows[start].cell(column)) for column in pair)
        source.warn(f"taking the columns {names}; graph.columns=[A,B] names others")
    return _below(rows, start, pair) if rows else Columns(pair, None, rows)


def _matching(names: list[str], *patterns: str) -> Pair | None:
    first, second = (
        next((at for at, name in enumerate(names) if re.fullmatch(pattern, name)), None)
        for pattern in patterns
    )
    return None if first is None or second is None else (first, second)


def _below(rows: list[Row], at: int, pair: Pair) -> Columns:
    """Files that were joined repeat their header."""
    header = rows[at]
    return Columns(pair, header, [row for row in rows[at + 1 :] if row.cells != header.cells])


def _others(rows: list[Row], at: int, pair: Pair) -> set[str]:
    others = (row for row in rows if row.cells != rows[at].cells)
    return {row.cell(column) for row in others for column in pair} - {""}


def _stands_apart(rows: list[Row], at: int, pair: Pair) -> bool:
    """Whether a row that reads like a header is unlike the data: 'node1,node2' may be an edge."""
    own, others = [rows[at].cell(column) for column in pair], _others(rows, at, pair)
    if others.intersection(own) or _of_one_series(own, others):
        return False
    # What stands above a header is a title, and shares no names with the data.
    above = {cell for row in rows[:at] if row.filled > 1 for cell in row.cells}
    return not any(row.cell(column) in above - {""} for row in rows[at + 1 :] for column in pair)


def _is_header(source: Source, table: Table, at: int, pair: Pair) -> bool:
    first, rest = table.rows[at], [row for row in table.rows[at + 1 :] if row.filled > 1]
    own, others = [first.cell(column) for column in pair], _others(table.rows, at, pair)
    if not rest:
        return False
    if all(map(is_number, own)):
        # pandas calls columns without names 0 and 1, and its index column nothing.
        has_index = not first.cell(0) and all(row.cell(0) for row in rest)
        return own == ["0", "1"] and (has_index or not any(map(is_number, others)))
    numeric = [
        column
        for column in range(len(first.cells))
        if all(is_number(row.cell(column)) for row in rest)
    ]
    worded = [column for column in numeric if not is_number(first.cell(column))]
    if others.intersection(own):
        return False
    if set(pair) <= set(worded) or set(worded) - set(pair):
        return True
    if any(map(is_number, own)) or set(numeric) - set(worded) or _of_one_series(own, others):
        return False
    words = {match[1] for cell in own for match in _HEADER_WORD.finditer(_spaced(cell))}
    if words and not any(word in name.casefold() for name in others for word in words):
        return True
    if {_shape(cell) for cell in own} <= {_shape(name) for name in others if _has_digit(name)}:
        return False
    doubt = f"{listed(own)} may be a header or an edge; set graph.header=true or graph.header=false"
    if table.delimiter != BLANKS and max(map(len, [*own, *others])) > 1:
        raise source.error(first.line, doubt)
    source.warn(f"reading line {first.line} as an edge, but {doubt}")
    return False


def _of_one_series(own: list[str], others: set[str]) -> bool:
    """Whether names like 'Room A' and 'Room B' have a 'Room C' among the others."""
    series = {_SERIES_END.sub("?", cell) for cell in own}
    return len(series) == 1 and any(_SERIES_END.sub("?", name) in series for name in others)


def _spaced(cell: str) -> str:
    return re.sub(r"[\W\d_]+", " ", cell.casefold())


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _shape(name: str) -> str:
    """CS101 and MA20 have one shape."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))


def _by_name(source: Source, rows: list[Row]) -> Columns:
    wanted = [str(column).strip().casefold() for column in source.options.columns or ()]
    if source.options.header is False:
        raise InputError("graph.columns has names, which need a header; give their numbers")
    for at, row in enumerate(rows[:_HEADER_WITHIN]):
        names = [cell.casefold() for cell in row.cells]
        if all(name in names for name in wanted) and wanted[0] != wanted[1]:
            return _below(rows, at, (names.index(wanted[0]), names.index(wanted[1])))
    header = next((row.cells for row in rows if row.filled > 1), [])
    missing = [name for name in wanted if name not in map(str.casefold, header)]
    if not missing:
        raise InputError("graph.columns names one column twice; name two")
    raise InputError(f"{source.file}: {unknown('column', missing[0], header)}")


def _by_number(source: Source, rows: list[Row]) -> Pair:
    first, second = (int(column) for column in source.options.columns or ())
    width = max((len(row.cells) for row in rows), default=2)
    if first == second or not (0 < first <= width and 0 < second <= width):
        raise InputError(f"{source.file}: graph.columns must be two columns from 1 to {width}")
    return first - 1, second - 1
