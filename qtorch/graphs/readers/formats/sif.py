"""Cytoscape's SIF: a vertex, a relation, and the vertices that it has that relation to."""

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.source import Source


def read_sif(source: Source) -> Graph:
    """Blanks separate names only in a file that has no tab."""
    places: dict[str, int] = {}
    ends: list[int] = []
    separator = "\t" if "\t" in source.text else None
    for line, text in enumerate(source.text.split("\n"), 1):
        fields = [field for each in text.split(separator) if (field := each.strip())]
        if len(fields) == 2:
            raise source.unexpected(line, "'VERTEX RELATION VERTEX'", [text.encode()])
        vertex, *others = [places.setdefault(n, len(places)) for n in fields[:1] + fields[2:]] or [
            0
        ]
        for other in others:
            ends += (vertex, other)
    if not places:
        raise source.error(1, "the file ends before its first vertex")
    return Graph.from_pairs(as_labels(list(places)), ends, "SIF", source.file)
