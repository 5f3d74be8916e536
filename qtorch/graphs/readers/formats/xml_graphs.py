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
        # For "node" and "edge": the titles of their attributes by ids, and defaults by titles.
        self._titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._latest: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._text_goes_to: list[tuple[dict[str, str], str]] = []
        self._declaring: list[tuple[dict[str, str], str]] = []
        self._class = "all"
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
        self._text_goes_to = []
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
        graph, defaults = self._graphs[-1], self._defaults["node" if kind == "node" else "edge"]
        if kind == "node":
            self._latest[kind] = graph.add_vertex(attributes["id"], self._line, defaults)
            return
        if "weight" in attributes:  # GEXF's own
            defaults = defaults | {"weight": attributes["weight"]}
        self._latest[kind] = graph.add_edge(
            attributes["source"], attributes["target"], self._line, defaults
        )

    def _note_attribute(self, kind: str, parent: str, attributes: dict[str, str]) -> None:
        if kind == "attributes":
            self._class = attributes.get("class", "")
        elif kind in ("key", "attribute"):
            key, owner = attributes.get("id", ""), attributes.get("for", self._class)
            title = attributes.get("attr.name", attributes.get("title", key))
            owners = [each for each in self._titles if title and owner in (each, "all")]
            self._declaring = [(self._defaults[each], title) for each in owners]
            for each in owners:
                self._titles[each][key] = title
        elif kind == "default":
            self._text_goes_to = self._declaring
        elif kind == "data" and attributes.get("key") in self._titles.get(parent, ()):
            self._text_goes_to = [(self._latest[parent], self._titles[parent][attributes["key"]])]
        elif kind == "attvalue" and len(self._open) > 2:
            owner = self._open[-3]
            if title := self._titles.get(owner, {}).get(attributes.get("for", ""), ""):
                self._latest[owner][title] = attributes.get("value", "")

    def _text(self, text: str) -> None:
        for attributes, title in self._text_goes_to:
            attributes[title] = text.strip()

    def _end(self, _: str) -> None:
        self._open.pop()
        self._text_goes_to = []

    def _refuse_entity(self, *_: object) -> None:
        cause = f"{self._format} defines no entities; write their text out"
        raise self._source.error(self._line, cause)
