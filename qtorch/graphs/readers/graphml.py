"""GraphML. Vertices go by their ids, and nested graphs are flattened.

Only the structure is read, so no attribute's type or value can get a file refused.
"""

from xml.parsers import expat

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.source import Source


class _Structure:
    """For each graph at the top: its vertices' places, and its edges' ends with their lines."""

    def __init__(self, source: Source) -> None:
        self.graphs: list[tuple[dict[str, int], list[tuple[str, int]]]] = []
        self._source, self._open = source, ["document"]
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self._open.pop()
        self._parser.EntityDeclHandler = self._refuse_entity
        content = source.text.lstrip()
        self._skipped = source.text.count("\n", 0, len(source.text) - len(content))
        try:
            self._parser.Parse(content.encode(), True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged ({expat.ErrorString(error.code)}); get a whole copy"
            raise source.error(error.lineno + self._skipped, cause) from None

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        kind, parent = tag.rpartition(":")[2], self._open[-1]
        self._open.append("data" if parent == "data" else kind)
        if kind == "graph" and parent == "graphml":
            self.graphs.append(({}, []))
        if parent != "graph" or not self.graphs:
            return
        if kind == "hyperedge":
            raise self._source.error(self._line, "a hyperedge; write it as edges between pairs")
        needed = {"node": ["id"], "edge": ["source", "target"]}.get(kind, [])
        for name in needed:
            if name not in attributes:
                raise self._source.error(self._line, f"this {kind} has no {name}")
        vertices, ends = self.graphs[-1]
        if kind == "node":
            vertices.setdefault(attributes["id"], len(vertices))
        else:
            ends += [(attributes[name], self._line) for name in needed]

    def _refuse_entity(self, *_: object) -> None:
        raise self._source.error(self._line, "GraphML defines no entities; write their text out")


def read_graphml(source: Source) -> Graph:
    graphs = _Structure(source).graphs
    vertices, ends = graphs[source.choose_graph(len(graphs))]
    if undeclared := [(name, line) for name, line in ends if name not in vertices]:
        name, line = undeclared[0]
        source.warn(f"line {line} has an edge at {name!r}, which is no node; adding such vertices")
    places = [vertices.setdefault(name, len(vertices)) for name, _ in ends]
    return Graph.from_pairs(as_labels(list(vertices)), places, "GraphML", source.file)
