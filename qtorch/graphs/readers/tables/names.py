"""From the names in a table's cells to the labels of vertices."""

import re
import unicodedata
from collections.abc import Container, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from qtorch.graphs.named_groups import NamedGroups
from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import as_labels, without_point
from qtorch.graphs.readers.tables import marks
from qtorch.graphs.readers.tables.table import Row, Table

_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!)")


def pair_listing(
    table: Table, ends: Sequence[str], format: str, vertices: Iterable[str] = ()
) -> Listing:
    """`ends` has two names for each edge. The `vertices` come first."""
    names = list(dict.fromkeys(chain(vertices, ends)))
    places = dict(zip(names, range(len(names)), strict=True))
    numbers = np.fromiter(map(places.__getitem__, ends), np.int32, len(ends))
    labels = _labels(table, names)
    if len(merged := dict.fromkeys(labels)) < len(labels):  # 2 and 2.0
        place_of = {label: place for place, label in enumerate(merged)}
        numbers, labels = np.array([place_of[label] for label in labels])[numbers], list(merged)
    warnings = [] if table.typed else _lookalikes(labels)
    return Listing(labels, numbers, format, warnings=warnings, ordered=not table.typed)


def names_in(table: Table, rows: Iterable[Row], places: Container[int]) -> list[list[str]]:
    """Each row's names in the columns at `places`, without what only pads the row."""
    lists = [[cell for at, cell in enumerate(row.cells) if cell and at in places] for row in rows]
    gaps = marks.NOTHING if table.typed else marks.gaps_among(lists)
    return [
        names if gaps.isdisjoint(names) else [n for n in names if n not in gaps] for names in lists
    ]


def group_listing(
    table: Table,
    groups: Iterable[tuple[str | int | None, Sequence[str]]],
    format: str,
    are_students: bool = True,
) -> Listing:
    """Each group goes by a cell or by its line. Under None stand names that nobody takes."""
    groups = list(groups)
    listing = pair_listing(table, [name for _, group in groups for name in group], format)
    numbers, distinct, named, start = listing.ends.tolist(), set(), [], 0
    for key, group in groups:
        members = frozenset(numbers[start : (start := start + len(group))])
        listing.duplicates += len(group) - len(members)
        distinct.add(members)
        if key is not None:
            named.append((getattr(key, "value", key), members))
    has_names = any(isinstance(key, str) for key, _ in groups)
    listing.groups = NamedGroups.of(named, are_students, has_names)
    listing.sizes = np.fromiter(map(len, distinct), np.int64, len(distinct))
    listing.ends = np.fromiter(chain.from_iterable(distinct), np.int32)
    return listing


def _labels(table: Table, names: list[str]) -> Sequence[Hashable]:
    if table.typed:
        values: list[Any] = [getattr(name, "value", name) for name in names]
        for value in (value for value in values if not isinstance(value, Hashable)):
            raise table.origin.error(None, f"{value!r:.60} cannot be a vertex; make it a tuple")
        return values
    for name in (name for name in names if name[:1] == "#" and _SPREADSHEET_ERROR.fullmatch(name)):
        line = next((row.line for row in table.rows if name in row.cells), None)
        raise table.origin.error(line, f"{name} is a spreadsheet's error; mend that cell")
    if (labels := as_labels(names)) is not names:
        return labels
    whole = list(map(without_point, names))
    return labels if (numbers := as_labels(whole)) is whole else numbers


def _lookalikes(labels: Sequence[Hashable]) -> list[str]:
    """Typed names that differ only in form may be slips, but only their owner can tell."""
    seen: dict[str, str] = {}
    for name in labels:
        if not isinstance(name, str):
            break
        form = without_point(unicodedata.normalize("NFKC", name).casefold().rstrip("."))
        if (first := seen.setdefault(form, name)) != name:
            return [f"{first!r} and {name!r} are two vertices; spell them alike if not"]
    return []
