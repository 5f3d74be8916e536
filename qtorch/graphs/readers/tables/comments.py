"""Which of the lines that start with #, % or // are comments, and which start with a name."""

import re
from collections.abc import Callable

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.tables.table import BLANKS, Row

_TIGHT = re.compile(r"[#%][^\s#%=-]|//\S|[#%]$")


def comment_marks(origin: Origin) -> tuple[str, ...]:
    given = origin.options.comments
    return ("#", "%", "//") if given is None else () if given == "none" else tuple(given)


def data_among(
    origin: Origin,
    marked: list[Row],
    rows: list[Row],
    delimiter: str,
    is_name: Callable[[str], bool] | None,
) -> list[Row]:
    """Those of the `marked` rows that are data like the other `rows`."""
    if origin.options.comments is not None or not marked:
        return []
    if is_name is not None:
        return [row for row in marked if is_name(row.cells[0]) or _is_number_sign(row, rows)]
    if all(is_number(row.cells[0]) for row in rows[1:]) and len(rows) > 1:
        return [row for row in marked if _is_number_sign(row, rows) and delimiter != BLANKS]
    names = {cell for row in rows for cell in row.cells}
    seconds = [row.cell(1) for row in (*rows, *marked)]
    has_hashtags = any(len(cell) > 1 and _TIGHT.match(cell) for cell in seconds)
    widths, data = {len(row.cells) for row in rows}, []
    for row in marked:
        first, is_tight = row.cells[0], bool(_TIGHT.match(row.cells[0]))
        if delimiter == BLANKS and first in ("#", "%", "//"):
            continue
        if first in names or (is_tight and has_hashtags) or _is_number_sign(row, rows):
            data.append(row)
        elif first.lstrip("#%/ ") in names or len(row.cells) not in widths or row.filled < 2:
            continue  # a row that is commented out, or one that is not shaped like the others
        elif names.intersection(row.cells[1:2]) or (is_tight and rows[0].line < row.line):
            raise origin.error(
                row.line,
                f"{first!r:.40} may start a comment or be a name; set graph.comments={first[0]} "
                "or graph.comments=none",
            )
    return data


def _is_number_sign(row: Row, rows: list[Row]) -> bool:
    """A header may call its first column '#'."""
    return row.cells[0] == "#" and row.filled > 2 and bool(rows) and row.line < rows[0].line
