"""The numbers in a table's further columns, for each row that is an edge."""

import re
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from qtorch.graphs.edge_values import Columns, Unread, attribute_columns, columns_of, numbers_of
from qtorch.graphs.readers.numbers import is_number, quantity
from qtorch.graphs.readers.shapes import whole_numbers
from qtorch.graphs.readers.tables import marks
from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.table import Row, Table

_PRINTED_ITEM = re.compile(r"""['"]([^'"]+)['"]: *(?:np\.\w+\()?['"]?([^,})'"]*)""")


def further_numbers(layout: Layout, ends: Sequence[Column], rows: Sequence[Row]) -> Unread:
    if layout.table.printed_dicts:
        return printed_numbers(layout.table, rows)
    columns = {}
    for column in (each for each in layout.content if each not in ends and each.sample):
        if isinstance(getattr(column.sample[0], "value", None), Mapping):
            return columns_of([[getattr(row.cell(column.at), "value", None)] for row in rows])
        if _has_numbers(column) and not (column.at < ends[0].at and _counts_rows(column)):
            is_named = column.title and not column.title.isdecimal() and column.title not in columns
            name = str(column.title) if is_named else str(column.at + 1)
            columns[name] = _numbers([row.cell(column.at) for row in rows])
    return columns


def printed_numbers(table: Table, rows: Sequence[Row]) -> Unread:
    return partial(_from_printed, [table.printed_dicts.get(row.line, "") for row in rows])


def _from_printed(texts: list[str]) -> Columns:
    return attribute_columns([dict(_PRINTED_ITEM.findall(text)) for text in texts])


def _has_numbers(column: Column) -> bool:
    """A slip among numbers does not make them words; it is refused if they are used."""
    cells = [cell for cell in column.sample if cell not in marks.MISSING]
    return column.name == "weight" or 0 < len(cells) <= 2 * sum(map(is_number, cells))


def _counts_rows(column: Column) -> bool:
    return column.integers is not None and whole_numbers.counts_rows(column.integers)


def _numbers(cells: list[str]) -> np.ndarray:
    """1,250 has a decimal comma if another cell plainly has one."""
    distinct = list(set(cells))
    has_commas = any("," in cell and quantity(cell) is not None for cell in distinct)
    texts = (cell.replace(",", ".") for cell in distinct) if has_commas else distinct
    number_of = dict(zip(distinct, numbers_of(texts).tolist(), strict=True))
    return np.fromiter(map(number_of.__getitem__, cells), float, len(cells))
