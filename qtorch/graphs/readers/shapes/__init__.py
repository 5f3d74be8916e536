"""The one place that decides what graph a table holds.

Each shape says whether it accounts for every cell, and what speaks for it; `choose` weighs that.
"""

from collections.abc import Callable, Iterator
from functools import partial

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.fits import Evidence, Fit, Listing, choose, fit_of
from qtorch.graphs.readers.shapes.bipartite import read_bipartite
from qtorch.graphs.readers.shapes.edge_ends import end_columns
from qtorch.graphs.readers.shapes.edge_fits import edge_fits
from qtorch.graphs.readers.shapes.edge_rows import read_chosen_edges
from qtorch.graphs.readers.shapes.enrolment import enrolment_fits, read_enrolment, read_wide
from qtorch.graphs.readers.shapes.enrolment_matrix import read_ticks
from qtorch.graphs.readers.shapes.entries import read_entries
from qtorch.graphs.readers.shapes.matrix import matrix_fits, read_matrix
from qtorch.graphs.readers.shapes.neighbor_lists import neighbor_fits, read_neighbors
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.layout import Layout, find_layout
from qtorch.graphs.readers.tables.names import group_listing, names_in
from qtorch.graphs.readers.tables.table import Table


def table_graph(table: Table, shape: str | None = None) -> Graph:
    """`shape` is a key of `SHAPES`, if the user has named one."""
    origin = table.origin
    if not any(row.filled for row in table.rows):
        if origin.in_memory:
            return Graph.from_edges([])
        raise origin.error(
            1, f"the file ends before its first {'group' if shape == 'groups' else 'edge'}"
        )
    if shape in (None, "edge_list") and any(row.cells[:1] == ["bip"] for row in table.comments[:1]):
        shape = "bipartite"  # KONECT's word for it
    listing = choose(origin, table_fits(table)) if shape is None else SHAPES[shape](table)
    return listing.graph(origin)


def table_fits(table: Table) -> Iterator[Fit]:
    if table.origin.options.columns is None and table.sign in (None, "pairs"):
        for fit in matrix_fits(table):
            yield fit
            if fit.evidence == Evidence.SHOWN:
                return
    layout = find_layout(table)
    fits = [*enrolment_fits(layout), *neighbor_fits(layout)]
    if layout.chosen_columns():
        fits.append(
            fit_of(table.origin, "edge_list", Evidence.USUAL, partial(read_chosen_edges, layout))
        )
    elif table.sign not in ("neighbors", "lists"):
        fits = [*edge_fits(layout), *fits]
    yield from fits
    if not any(fit.evidence > Evidence.RIVAL for fit in fits):
        exams = [layout.names[at] for at in words.exams(layout.names, surely=True)]
        is_called = words.is_series(exams) and len(exams) == len(layout.content)
        evidence = Evidence.SHOWN if is_called else Evidence.POSSIBLE
        yield fit_of(table.origin, "groups", evidence, partial(read_groups, table))


def read_groups(table: Table) -> Listing:
    """The names in each row form a clique, as in Toronto's .stu files."""
    layout, origin = find_layout(table), table.origin
    rows = table.rows if layout.header is None else layout.rows
    keys: list[str | int] = [row.line for row in rows]
    students = words.students(layout.names, surely=True)
    if layout.header is None:
        groups = [list(filter(None, row.cells)) for row in rows]
    else:
        columns = [c for c in layout.content if not words.is_attribute(c.name)]
        places = {c.at for c in columns if c.at not in students or len(students) > 1}
        groups = names_in(table, rows, places)
    if not any(groups):
        raise origin.error(1, "the file ends before its first group")
    if len(students) == 1:
        keys = [row.cell(students[0]) or row.line for row in rows]
    is_toronto = origin.suffix == ".stu" or str(origin.options.format).lower() in ("stu", "toronto")
    is_called = len(students) == 1 or bool(words.exams(layout.names, surely=True))
    named = dict.fromkeys(zip(keys, map(tuple, groups), strict=True))
    return group_listing(table, named, "groups", is_toronto or is_called)


def _of_layout(read: Callable[[Layout], Listing]) -> Callable[[Table], Listing]:
    return lambda table: read(find_layout(table))


SHAPES: dict[str, Callable[[Table], Listing]] = {
    "edge_list": _of_layout(read_chosen_edges),
    "bipartite": _of_layout(read_bipartite),
    "adjacency_list": _of_layout(read_neighbors),
    "matrix": read_matrix,
    "matrix_entries": _of_layout(lambda layout: read_entries(layout, end_columns(layout)[0])),
    "groups": read_groups,
    "enrolment": _of_layout(read_enrolment),
    "enrolment_wide": _of_layout(read_wide),
    "enrolment_matrix": _of_layout(partial(read_ticks, takes_words=True)),
}
