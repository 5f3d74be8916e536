"""Tables with a vertex and its neighbors to a row, in cells of their own or in one."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from qtorch.graphs.readers.fits import Evidence, Fit, Listing, fit_of
from qtorch.graphs.readers.numbers import is_number, without_point
from qtorch.graphs.readers.shapes.edge_numbers import printed_numbers
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.cell_lists import CellLists
from qtorch.graphs.readers.tables.column import Column, difference
from qtorch.graphs.readers.tables.layout import Layout
from qtorch.graphs.readers.tables.names import pair_listing

# With fewer rows than these, groups or weighted edges may have the structure by chance.
_ENOUGH_RAGGED, _ENOUGH = 4, 5


class Lists(NamedTuple):
    heads: list[str]
    tails: list[list[str]]


def neighbor_fits(layout: Layout) -> Iterator[Fit]:
    if (evidence := _evidence(layout)) is not None:
        yield fit_of(layout.origin, "adjacency_list", evidence, partial(read_neighbors, layout))


def read_neighbors(layout: Layout) -> Listing:
    heads, tails = _lists(layout, is_chosen=True)
    ends = [end for head, tail in zip(heads, tails, strict=True) for n in tail for end in (head, n)]
    listing = pair_listing(layout.table, ends, "adjacency list", heads)
    if dicts := layout.table.printed_dicts:  # networkx's form with a line for each neighbor
        rows = [row for row in layout.table.rows if row.line in dicts]
        listing.values = printed_numbers(layout.table, rows) if 2 * len(rows) == len(ends) else {}
    return listing


def _columns(layout: Layout) -> tuple[Column, list[Column]]:
    if chosen := layout.chosen_columns():
        return chosen[0], [chosen[1]]
    columns = layout.columns
    if layout.header and not layout.header.cells[0]:  # a nameless first column may be the vertices
        columns = columns if any(map(columns[0].meets, columns[1:])) else layout.content
        columns = layout.content if _is_index(layout) else columns
    others = [each for each in layout.content if not words.is_attribute(each.name)]
    if len(others) == 2 and _has_its_lists_first(layout, others[0], others[1]):
        return others[1], others[:1]
    if named := [at for at in words.neighbors(layout.names) if at > columns[0].at]:
        overflow = layout.columns[len(layout.names) :]
        return columns[0], [*(layout.columns[at] for at in named), *overflow]
    return columns[0], [each for each in columns[1:] if not words.is_attribute(each.name)]


def _has_its_lists_first(layout: Layout, first: Column, second: Column) -> bool:
    if words.neighbors([first.name, second.name]) == [0] and words.is_plural(first.name):
        return True
    lists = CellLists(layout.table, second, first)
    several = lists.several() if lists.is_possible else []
    return bool(several) and all(map(second.values.issuperset, several))


def _is_index(layout: Layout) -> bool:
    """The names are numbers as the index is, and have a column of their own."""
    second = layout.columns[1]
    return bool(second.name) and not (second.name.isdecimal() or words.neighbors([second.name]))


def _lists(layout: Layout, is_chosen: bool = False) -> Lists:
    head, columns = _columns(layout)
    lists = CellLists(layout.table, head, columns[0]) if len(columns) == 1 else None
    if lists is not None and is_chosen:
        lists.split_at_blanks_if(head.values.__contains__)
    wanted, heads, tails = {column.at for column in columns}, [], []
    for row in (*layout.above, *layout.rows):
        tail = [cell for at, cell in enumerate(row.cells) if cell and at in wanted]
        if not row.cell(head.at) and tail and is_chosen:
            raise layout.origin.error(row.line, f"{tail[0]!r:.40} has no vertex; fill in every row")
        if row.cell(head.at):
            heads.append(row.cells[head.at])
            tails.append(lists.split(tail[0]) if lists and tail else tail)
    if _is_multiline(layout, heads, tails):
        return _from_multiline(heads, tails)
    gaps = marks.NOTHING if layout.table.typed else marks.NOTHING | marks.MISSING
    if gaps := gaps.intersection(chain.from_iterable(tails)).difference(heads):
        tails = [[name for name in tail if name not in gaps] for tail in tails]
    return Lists(heads, tails)


def _is_multiline(layout: Layout, heads: list[str], tails: list[list[str]]) -> bool:
    """networkx can also write 'VERTEX DEGREE', and then a line for each neighbor."""
    at = 0
    while at < len(heads) and len(tails[at]) == 1 and tails[at][0].isdecimal():
        degree = int(tails[at][0][:18])
        if any(tails[at + 1 : at + 1 + degree]):
            return False
        at += degree + 1
    return at == len(heads) and layout.table.sign != "lists" and not layout.table.is_plain


def _from_multiline(heads: list[str], tails: list[list[str]]) -> Lists:
    starts = [at for at, tail in enumerate(tails) if tail]
    lists = [heads[at + 1 : at + 1 + int(tails[at][0])] for at in starts]
    return Lists([heads[at] for at in starts], lists)


def _evidence(layout: Layout) -> Evidence | None:
    sign, (head, columns) = layout.table.sign, _columns(layout)
    if sign == "neighbors":
        return Evidence.SHOWN
    if sign == "lists":
        return _by_kinds(layout)
    if not columns or not layout.rows:
        return None
    is_called = bool(words.neighbors([columns[0].name]))
    if words.students(layout.names, surely=True) and words.exams(layout.names) and not is_called:
        return None
    if len(columns) == 1 and (by_cells := _by_cells(layout, head, columns[0])) is not None:
        return by_cells
    if len(columns) > 1 and is_called and (columns[1].name or words.is_plural(columns[0].name)):
        return Evidence.SHOWN
    if (pair := words.ends(layout.names)) is not None:
        # 'node1' and 'node2' are ends, unless a column before them has such names too.
        is_third = pair[0] > head.at and not head.is_numeric and head.meets(layout.columns[pair[0]])
        return Evidence.RIVAL if is_third and head.is_distinct else None
    is_ragged = len(layout.widths) > 1 or bool(layout.above)
    if len(columns) == 1 and not is_ragged:
        return None
    possible = Evidence.POSSIBLE if is_ragged or not columns[-1].is_numeric else None
    evidence = _by_structure(_lists(layout), is_ragged) if head.is_distinct else None
    # An index, or a ring with small weights, has a row for each number by chance.
    is_ring = (
        head.cells[1:] == columns[0].cells[:-1] and columns[0].cells[1:] != columns[-1].cells[:-1]
    )
    is_chance = not is_ragged and (head not in layout.content or is_ring)
    return possible if evidence is None or (is_chance and evidence == Evidence.RIVAL) else evidence


def _by_kinds(layout: Layout) -> Evidence:
    """'Ann: Maths, Physics' is an enrolment, and 'a: b 0.5' has a weight."""
    head, *others = layout.columns
    strangers = set().union(*(column.values for column in others)) - head.values
    numbers = list(filter(is_number, strangers))
    has_weights = numbers and (not any(map(is_number, head.values)) or "." in "".join(numbers))
    is_wide = len(others) > 1 or not head.is_distinct
    has_weights = has_weights or any(re.search(r"\(\d[\d.]*\)$", name) for name in strangers)
    is_apart = not any(map(head.meets, others)) and difference(head.values, strangers)
    return Evidence.RIVAL if has_weights or (is_wide and is_apart) else Evidence.SHOWN


def _by_cells(layout: Layout, head: Column, column: Column) -> Evidence | None:
    """A name may have a comma, but then its pieces are not names too."""
    lists = CellLists(layout.table, head, column)
    lists.split_at_blanks_if(head.values.__contains__)
    if not lists.is_possible or (not (several := lists.several()) and not lists.is_certain):
        return None
    named = {name for cell in column.values for name in lists.split(cell)}
    is_called = words.neighbors([column.name]) and words.is_plural(column.name)
    is_closed = all(head.values.issuperset(names) for names in several)
    if any(len(lists.split(name)) > 1 for name in head.values & column.values):
        return None
    if is_called or (named & head.values and (is_closed or lists.is_certain)):
        return Evidence.SHOWN
    is_known = any(
        name in head.values or name in column.values for each in several for name in each
    )
    has_such_heads = any(len(lists.split(name)) > 1 for name in head.values)
    if lists.is_certain or (
        head.is_distinct and not has_such_heads and (is_known or lists.recurs())
    ):
        return Evidence.RIVAL
    return None


def _by_structure(lists: Lists, is_ragged: bool) -> Evidence | None:
    """Every neighbor has a row, and each edge is listed at both ends, or at its earlier one."""
    place = {without_point(name): at for at, name in enumerate(lists.heads)}
    arcs: set[tuple[int, int]] = set()
    for vertex, tail in enumerate(lists.tails):
        others = {place.get(without_point(name), -1) for name in tail}
        if -1 in others or vertex in others or len(others) < len(tail):
            return None
        arcs.update((vertex, other) for other in others)
    if len(place) < len(lists.heads) or not arcs:
        return None
    is_mirrored = all((other, vertex) in arcs for vertex, other in arcs)
    is_ordered = all(vertex < other for vertex, other in arcs)
    enough = _ENOUGH_RAGGED if is_mirrored and is_ragged else _ENOUGH
    if (is_mirrored or is_ordered) and len(place) >= enough:
        return Evidence.SHOWN
    # Weights gather at a few small numbers.
    is_spread = 3 * len({tail[-1] for tail in lists.tails if tail}) > len(place)
    return Evidence.RIVAL if is_ragged or is_spread else None
