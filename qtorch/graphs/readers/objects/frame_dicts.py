"""The dicts that `to_dict` makes of a data frame, and what tells them from dicts of neighbors."""

from collections.abc import Collection, Mapping
from functools import cached_property
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from qtorch.graphs.readers.objects.frames import column_table, indexed_table, record_table
from qtorch.graphs.readers.origin import Origin
from qtorch.graphs.readers.squares import Square
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import difference
from qtorch.graphs.readers.tables.table import Table
from qtorch.graphs.readers.tables.values import row_of

# Each value is a list, a set or a dict.
Lists = Mapping[Any, Any]
_SPLIT_KEYS = {"index", "columns", "data", "index_names", "column_names"}


def split_table(given: Mapping[Any, Any], origin: Origin) -> Table | None:
    """The forms that pandas calls split, tight and table."""
    data = given.get("data")
    if not isinstance(data, list) or not all(isinstance(row, list | dict) for row in data):
        return None
    if set(given) == {"schema", "data"}:
        return record_table(origin, data)
    if "columns" not in given or not set(given) <= _SPLIT_KEYS:
        return None
    title = next(iter(given.get("index_names") or ()), None)
    return indexed_table(origin, given["columns"], data, given.get("index"), title)


class FrameDict:
    """A dict as the columns or rows of a frame. `inner` are the keys of the dicts within it."""

    def __init__(self, lists: Lists, has_series: bool) -> None:
        self._lists, self._has_series = lists, has_series
        self._is_nested = bool(lists) and all(isinstance(v, Mapping) for v in lists.values())
        self._cells = [list(v.values()) if self._is_nested else v for v in lists.values()]

    @cached_property
    def _inner(self) -> list[Any]:
        return list(dict.fromkeys(chain(*self._lists.values()))) if self._is_nested else []

    @cached_property
    def _is_rectangle(self) -> bool:
        if len({len(each) for each in self._cells}) != 1:
            return False
        if not self._is_nested:
            return all(isinstance(each, list) for each in self._cells)
        is_flat = not any(isinstance(cell, Mapping) for cell in chain(*self._cells))
        return is_flat and 0 < len(self._inner) == len(self._cells[0])

    @cached_property
    def is_headed(self) -> bool:
        """Whether the keys, or those within, are the names of columns and of no vertex."""
        if not self._is_rectangle:
            return False
        if _are_titles(self._inner):
            return self._lists.keys().isdisjoint(self._inner)
        if not _are_titles(self._lists):
            return False
        names = {cell for cell in chain(*self._cells) if isinstance(cell, str)}
        # 'node1' and 'node2' above 'node3' are vertices.
        is_numbered = all(str(key)[-1:].isdigit() for key in self._lists)
        is_alike = is_numbered and names and not difference(set(row_of(self._lists)), names)
        return names.isdisjoint(self._lists) and not is_alike

    @cached_property
    def is_shown(self) -> bool:
        if not self._is_rectangle:
            return False
        return self._has_series or self.is_headed or self._is_matrix or self._has_row_numbers

    @property
    def _is_matrix(self) -> bool:
        """No vertex lists itself, or one neighbor twice, as the column of a matrix does."""
        if self._is_nested:
            return self._lists.keys() == set(self._inner)
        if not all(isinstance(cell, Real | np.bool_) for cell in chain(*self._cells)):
            return False
        square = Square(np.array(self._cells, dtype=float))
        is_square = len(self._cells) == len(self._cells[0])
        return (is_square and square.is_adjacency) or (len(self._cells[0]) > 2 and square.is_binary)

    @property
    def _has_row_numbers(self) -> bool:
        """One side counts, the other has titles, and the cells between them are names."""
        sides = (self._inner, self._lists), (self._lists, self._inner)
        are_names = all(isinstance(cell, str) for cell in chain(*self._cells))
        return are_names and any(_counts(one) and _is_worded(other) for one, other in sides)

    def may_be_columns(self, is_apart: bool) -> bool:
        """`is_apart` if no key is also among the values."""
        if not self._is_rectangle or min(len(self._cells), len(self._cells[0])) < 2:
            return False
        sides = [self._lists, self._inner] if self._is_nested else [self._lists]
        if not any(_is_worded(side) or (_counts(side) and len(side) < 4) for side in sides):
            return False
        is_odd = any(k in v or len(set(row_of(v))) < len(v) for k, v in self._lists.items())
        first, second = map(row_of, self._cells[:2])
        return (is_apart or is_odd) and first != second

    def table(self, origin: Origin, shape: str | None) -> Table:
        if not self._is_nested:
            if not self._is_rectangle:
                raise origin.error(None, "its values differ in length, so they are not columns")
            return column_table(origin, self._lists)
        if self._has_rows_outside(origin, shape):
            return record_table(origin, list(self._lists.values()), list(self._lists))
        columns = {title: list(map(each.get, self._inner)) for title, each in self._lists.items()}
        return column_table(origin, columns, self._inner)

    def _has_rows_outside(self, origin: Origin, shape: str | None) -> bool:
        """`to_dict()` has the columns outside, and `to_dict("index")` the rows."""
        outer, inner = list(self._lists), self._inner
        if _are_titles(outer) or _are_titles(inner):
            return not _are_titles(outer)
        if words.are_students(row_of(outer)) != words.are_students(row_of(inner)):
            return words.are_students(row_of(outer))
        if shape is not None and shape.startswith("enrolment") and not self._has_series:
            cause = "the students may be its keys or those within; give it as a data frame"
            raise origin.error(None, cause)
        return _counts(outer) and (not _counts(inner) or len(outer) > len(inner))


def _counts(keys: Collection[Any]) -> bool:
    return len(keys) > 1 and list(keys) == list(range(len(keys)))


def _is_worded(keys: Collection[Any]) -> bool:
    return len(keys) > 1 and all(isinstance(key, str) for key in keys)


def _are_titles(keys: Collection[Any]) -> bool:
    names = [words.plain(key) for key in keys if isinstance(key, str)]
    is_enrolment = words.students(names, surely=True) or words.exams(names, surely=True)
    is_called = is_enrolment and not all(any(map(str.isdigit, name)) for name in names)
    return bool(is_called or words.ends(names) or words.neighbors(names))
