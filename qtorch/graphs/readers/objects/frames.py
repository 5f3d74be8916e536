"""Data frames, and columns or records that were taken from one, as tables."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

from qtorch.errors import InputError
from qtorch.graphs.matrices import is_instance
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.table import Row, Sign, Table
from qtorch.graphs.readers.tables.values import rows_of


def is_frame(given: object) -> bool:
    return (
        is_instance(given, "pandas", "DataFrame")
        or is_instance(given, "polars", "DataFrame", "LazyFrame")
        or is_instance(given, "pyarrow", "Table", "RecordBatch")
    )


def frame_table(frame: Any, origin: Origin) -> Table:
    if is_instance(frame, "pandas", "DataFrame"):
        return _pandas_table(frame, origin)
    if is_instance(frame, "polars", "LazyFrame"):
        frame = frame.collect()
    if is_instance(frame, "polars", "DataFrame"):
        return value_table(origin, frame.iter_rows(), frame.columns)
    return column_table(origin, frame.to_pydict())


def value_table(
    origin: Origin,
    rows: Iterable[Iterable[object]],
    titles: Iterable[object] | None = None,
    sign: Sign | None = None,
) -> Table:
    """Rows count from 0, as in Python. Without `titles`, only its words make a row a header."""
    lines = rows if titles is None else chain([titles], rows)
    numbered = enumerate(rows_of(lines), 0 if titles is None else -1)
    body = [Row(at, cells or [""]) for at, cells in numbered if cells or at < 0]
    header = origin.options.header if titles is None else True
    origin = origin if titles is None else origin.rearranged()
    return Table(origin, body, "table", header=header, sign=sign, typed=True)


def column_table(
    origin: Origin, columns: Mapping[Any, Iterable[object]], index: Sequence[object] | None = None
) -> Table:
    return indexed_table(origin, list(columns), zip(*columns.values(), strict=True), index)


def record_table(
    origin: Origin, records: Sequence[Mapping[Any, object]], index: Sequence[object] | None = None
) -> Table:
    titles = list(dict.fromkeys(chain.from_iterable(records)))
    return indexed_table(origin, titles, (map(each.get, titles) for each in records), index)


def indexed_table(
    origin: Origin,
    titles: Sequence[object],
    rows: Iterable[Iterable[object]],
    index: Sequence[object] | None,
    index_title: object = None,
) -> Table:
    """An index that only counts the rows says nothing, unless the columns count along."""
    counts = list(range(len(index or ())))
    is_idle = index_title is None and list(index or ()) == counts
    if index is None or (is_idle and not (counts and set(titles) == set(counts) != {0, 1})):
        return value_table(origin, rows, titles)
    return value_table(origin, map(chain, zip(index), rows), [index_title, *titles])


def tuple_table(origin: Origin, rows: Sequence[Any]) -> Table:
    """Named tuples. pandas calls its index Index, and renames a column like 0 or 'a b' by place."""
    titles = list(rows[0]._fields)
    if any(getattr(row, "_fields", None) != rows[0]._fields for row in rows):
        raise InputError("the named tuples have different fields; use Graph.from_edges")
    if type(rows[0]).__name__ != "Pandas":
        return value_table(origin, rows, titles, "edges")
    index = [row[0] for row in rows] if titles[0] == "Index" else None
    if index is not None:
        titles, rows = titles[1:], [row[1:] for row in rows]
    renamed = [title[:1] == "_" for title in titles]
    names = zip(renamed, titles, chain(index or (), repeat(None)), strict=False)
    if all(renamed):
        titles = [f"V{at + 1}" for at in range(len(titles))]
    elif index and len(index) == len(titles) and all(lost or a == b for lost, a, b in names):
        titles = index
    return indexed_table(origin, titles, rows, index, "" if all(renamed) else None)


def _pandas_table(frame: Any, origin: Origin) -> Table:
    is_square = len(frame) == frame.shape[1] and set(frame.index) == set(frame.columns)
    if frame.index.nlevels > 1 and not is_square:
        frame = frame.reset_index(allow_duplicates=True)
    titles = list(frame.columns)
    if frame.columns.nlevels > 1 and not is_square:  # a pivot table has its values' name on top
        titles = [next((part for part in title[::-1] if part != ""), "") for title in titles]
    columns = [column.tolist() for _, column in frame.items()]
    rows = zip(*columns, strict=True)
    if origin.options.header is None and len(frame) and frame.shape[1] > 1 and not is_square:
        if titles == list(range(len(titles))) and is_header([each[0] for each in columns]):
            return value_table(origin, rows)  # read with header=None
        if _lost_its_first_row(titles, columns):
            cause = f"its columns are called {titles[0]!r} and {titles[1]!r}, as vertices in it are"
            mend = "read its file with header=None, or set graph.header=true if they are titles"
            raise origin.error(None, f"{cause}; {mend}")
    return indexed_table(origin, titles, rows, frame.index.tolist(), frame.index.name)


def _lost_its_first_row(titles: list[Any], columns: list[list[Any]]) -> bool:
    """A file without a header gives its first edge to the columns."""
    if len(titles) > 3 or not all(isinstance(title, str) for title in titles):
        return False
    names = {str(cell) for column in columns[:2] for cell in column}
    is_square = len(titles) == len(columns[0])
    is_called = is_header(titles) or words.short_ends(titles)
    return len(names) > 2 and names.issuperset(titles[:2]) and not (is_called or is_square)


def is_header(row: Sequence[Any]) -> bool:
    """By its words alone. The table decides whether it is one."""
    names = [words.plain(item) for item in row if isinstance(item, str)]
    if not row or len(names) < len(row):
        return False
    return bool(not row[0] or words.ends(names) or (words.students(names) and words.exams(names)))
