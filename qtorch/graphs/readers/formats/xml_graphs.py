"""GraphML and GEXF. Vertices go by their ids, and nested graphs are flattened.

No attribute's type or value can get a file refused.
"""

from xml.parsers import expat

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.formats.declared import Declarations
from qtorch.graphs.readers.source import Source


def read_graphml(source: Source) -> Graph:
    return _Document(source, "GraphML").graph()


def read_gexf(source: Source) -> Graph:
    return _Document(source, "GEXF").graph()


class _Document:
    def __init__(self, source: Source, format: str) -> None:
        self._source, self._format, self._open = source, format, ["document"]
        self._graphs: list[Declarations] = []
        self._titles: dict[str, str] = {}  # of the nodes' attributes, by their ids
        self._defaults: dict[str, str] = {}
        self._node: dict[str, str] = {}
        self._text_goes_to: tuple[dict[str, str], str] | None = None
        self._declaring: str | None = None
        self._is_for_nodes = True
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.EntityDeclHandler = self._refuse_entity
        content = source.text.lstrip()
        self._skipped = source.text.count("\n", 0, len(source.text) - len(content))
        try:
            self._parser.Parse(content.encode(), True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged ({expat.ErrorString(error.code)}); get a whole copy"
            raise source.error(error.lineno + self._skipped, cause) from None

    def graph(self) -> Graph:
        return self._graphs[self._source.choose_graph(len(self._graphs))].graph(self._format)

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        kind, parent = tag.rpartition(":")[2], self._open[-1]
        self._open.append("data" if parent == "data" else kind)
        self._text_goes_to = None
        if kind == "graph" and parent == self._format.lower():
            self._graphs.append(Declarations(self._source))
        elif (
            self._graphs
            and parent in ("graph", "nodes", "edges")
            and kind.endswith(("node", "edge"))
        ):
            self._add(kind, attributes)
        else:
            self._note_attribute(kind, parent, attributes)

    def _add(self, kind: str, attributes: dict[str, str]) -> None:
        if kind == "hyperedge":
            raise self._source.error(self._line, "a hyperedge; write it as edges between pairs")
        for name in ("id",) if kind == "node" else ("source", "target"):
            if name not in attributes:
                raise self._source.error(self._line, f"this {kind} has no {name}")
        if kind == "node":
            self._node = self._graphs[-1].add_vertex(attributes["id"], self._line, self._defaults)
        else:
            self._graphs[-1].add_edge(attributes["source"], attributes["target"], self._line)

    def _note_attribute(self, kind: str, parent: str, attributes: dict[str, str]) -> None:
        if kind == "attributes":
            self._is_for_nodes = attributes.get("class") == "node"
        elif kind in ("key", "attribute"):
            key, is_ours = attributes.get("id", ""), attributes.get("for", "all") in ("node", "all")
            title = attributes.get("attr.name", attributes.get("title", key))
            self._declaring = title if is_ours and self._is_for_nodes else None
            self._titles |= {key: title} if self._declaring else {}
        elif kind == "default" and self._declaring:
            self._text_goes_to = self._defaults, self._declaring
        elif kind == "data" and parent == "node" and attributes.get("key") in self._titles:
            self._text_goes_to = self._node, self._titles[attributes["key"]]
        elif (
            kind == "attvalue"
            and self._open[-3] == "node"
            and attributes.get("for") in self._titles
        ):
            self._node[self._titles[attributes["for"]]] = attributes.get("value", "")

    def _text(self, text: str) -> None:
        if self._text_goes_to is not None:
            attributes, title = self._text_goes_to
            attributes[title] = text.strip()

    def _end(self, _: str) -> None:
        self._open.pop()
        self._text_goes_to = None

    def _refuse_entity(self, *_: object) -> None:
        cause = f"{self._format} defines no entities; write their text out"
        raise self._source.error(self._line, cause)
