"""Cytoscape's SIF: a vertex, a relation, and the vertices that it has that relation to."""

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.table import Row


def read_sif(source: Source) -> Graph:
    """Blanks separate names only in a file that has no tab. Some files leave the relation out."""
    separator = "\t" if "\t" in source.text else None
    lines = ([each.strip() for each in text.split(separator)] for text in source.text.split("\n"))
    rows = [
        Row(at, cells) for at, each in enumerate(lines, 1) if (cells := list(filter(None, each)))
    ]
    if not rows:
        raise source.error(1, "the file ends before its first vertex")
    if rows[0].filled > 2 and words.ends(list(map(words.plain, rows[0].cells))) == (0, 2):
        is_data = any({*rows[0].cells[:3]} & {*row.cells} for row in rows[1:])
        is_data |= words.may_be_names(words.plain(rows[0].cells[0]), words.plain(rows[0].cells[2]))
        rows = rows if is_data else [Row(line, cells[:3]) for line, cells in rows[1:]]
    has_relations = any(row.filled > 2 for row in rows)
    places: dict[str, int] = {}
    ends: list[int] = []
    for line, (head, *tail) in rows:
        if has_relations and len(tail) == 1:
            raise source.error(line, "expected a vertex, a relation and another vertex")
        vertex = places.setdefault(head, len(places))
        for name in tail[has_relations:]:
            ends += (vertex, places.setdefault(name, len(places)))
    return Graph.from_pairs(as_labels(list(places)), ends, "SIF", source.file)
