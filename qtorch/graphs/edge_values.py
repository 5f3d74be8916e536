"""The numbers that an input has beside its edges. They count only if weights are asked for."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, repeat
from operator import is_not
from typing import Any, Literal

import numpy as np

from qtorch.graphs.labels import plain

# An edge that lacks an attribute, unlike one whose cell has no number, which is NaN.
ABSENT = -math.inf

Columns = Mapping[str, np.ndarray]
Unread = Columns | Callable[[], Columns]
Kind = Literal["column", "attribute", "matrix"]


@dataclass(frozen=True, eq=False, repr=False)
class EdgeValues:
    """`pairs` are the edges as the input listed them, [rows, 2], and each column has [rows].

    A column without a name goes by its place, from "1". Those of a large file are parsed on demand.
    """

    pairs: np.ndarray
    unread: Unread
    kind: Kind = "column"

    @cached_property
    def columns(self) -> Columns:
        return self.unread() if callable(self.unread) else self.unread


def entry_column(entries: np.ndarray) -> Columns:
    """Entries that only say yes are no weights."""
    if (entries == 1).all():
        return {}
    return {"weight": np.abs(entries) if entries.dtype.kind == "c" else entries}


def columns_of(details: Sequence[Sequence[Any]]) -> Columns:
    """From what follows each edge's ends: numbers, or a dict of attributes."""
    if details and set(map(len, details)) == {1}:
        kinds = set(map(type, items := list(chain.from_iterable(details))))
        if kinds <= {int, float}:
            return {"3": numbers_of(items)}
        if kinds == {dict}:
            return attribute_columns(items)
    return attribute_columns([_record(each) for each in details])


def attribute_columns(records: Sequence[Mapping[Any, Any]]) -> Columns:
    """Each attribute that is a number somewhere, or is called weight."""
    columns = {}
    for name in dict.fromkeys(chain.from_iterable(records)):
        if isinstance(name, str):
            values = [record.get(name) for record in records]
            has = np.fromiter(map(is_not, values, repeat(None)), bool, len(values))
            given = numbers_of(compress(values, has.tolist()))
            if not np.isnan(given).all() or (name == "weight" and has.any()):
                columns[name] = np.full(len(records), ABSENT)
                columns[name][has] = given
    return columns


def numbers_of(values: Iterable[Any]) -> np.ndarray:
    """float64, from numbers or their text, with NaN for anything else."""
    values = list(values)
    are_plain = set(map(type, values)) <= {int, float, np.int64, np.float64}
    try:
        numbers = np.fromiter(values if are_plain else map(_number, values), float, len(values))
    except OverflowError:
        numbers = np.fromiter(map(_number, values), float, len(values))
    numbers[numbers == ABSENT] = np.nan
    return numbers


def _record(items: Sequence[Any]) -> Mapping[Any, Any]:
    if items and isinstance(items[-1], Mapping):  # perhaps after a multigraph's key
        return items[-1]
    return {str(place): item for place, item in enumerate(items, 3)}


def _number(value: Any) -> float:
    try:
        return math.nan if isinstance(value := plain(value), bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
