"""Python values as the cells of a table."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Integral

from qtorch.graphs.labels import is_collection, is_missing, plain
from qtorch.graphs.readers.tables.table import Value, trimmed


def cell_of(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if is_missing(value := plain(value)):
        return ""
    if isinstance(value, float | Decimal) and abs(float(value)) < 2**53 and value == int(value):
        value = int(value)  # a column of whole numbers with a gap is one of floats
    elif is_collection(value) and not isinstance(value, tuple | frozenset | Mapping):
        value = list(value)
    if isinstance(value, Integral | float | Decimal | tuple | list):
        cell = Value(repr(value) if isinstance(value, tuple | list) else str(value))
    else:
        # Objects may print alike and differ, and dicts are never names.
        identity = hash(value) if type(value).__hash__ else ""
        cell = Value(f"{value!s:.40} ({type(value).__name__} {identity})")
    cell.value = value
    return cell


def row_of(values: Iterable[object]) -> list[str]:
    return trimmed(list(map(cell_of, values)))


def rows_of(rows: Iterable[Iterable[object]]) -> Iterable[list[str]]:
    """Numbers recur, so each is made into a cell once."""
    known: dict[int, str] = {}

    def cell(value: object) -> str:
        if type(value) is not int:
            return cell_of(value)
        return known.get(value) or known.setdefault(value, cell_of(value))

    return (trimmed(list(map(cell, row))) for row in rows)


def is_list(cell: str) -> bool:
    return isinstance(getattr(cell, "value", None), list | frozenset)
