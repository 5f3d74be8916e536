"""The table of a file whose rows are about a graph's vertices."""

from qtorch.errors import listed
from qtorch.graphs.readers.assignments.vocabulary import VertexNames
from qtorch.graphs.readers.formats import unread
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables.table import Table
from qtorch.graphs.readers.tables.text import read_text_table
from qtorch.graphs.readers.tables.workbook import read_sheets


def naming_table(source: Source, names: VertexNames) -> Table:
    """Of a workbook, the one sheet that names vertices."""
    unread.refuse_binary(source)
    if source.kind == "text":
        return read_text_table(source, names.has)
    sheets, fitting = read_sheets(source), {}
    if len(sheets) == 1:
        return sheets.popitem()[1]
    for name, table in sheets.items():
        if any(names.has(cell) for row in table.rows for cell in row.cells):
            fitting[name] = table
    if len(fitting) != 1:
        which = f"the sheets {listed(list(fitting))} all name" if fitting else "no sheet names"
        raise source.error(None, f"{which} vertices; save the right one as its own file")
    return fitting.popitem()[1]
