"""Graphviz's DOT. Vertices go by their ids, without ports.

pydot reads only some hundred edges a second.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.formats.declared import Declarations
from qtorch.graphs.readers.source import Source

_TOKEN = re.compile(
    r'(?:\s++|//[^\n]*|#[^\n]*|/\*.*?(?:\*/|\Z))*+(?:"((?:[^"\\]|\\.)*+)"'
    r"|(-?(?:\.\d+|\d+(?:\.\d*)?)(?![\w.])|[\w\x80-\U0010ffff]++(?:\.\w+)*)|(->|--|.)|\Z)",
    re.S,
)
_ANGLES = re.compile(r"[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
NAME, END = "a name", "the end of the file"


def read_dot(source: Source) -> Graph:
    parser, graphs = _Parser(source), []
    try:
        while parser.kind != END:
            graphs.append(parser.read_graph())
    except RecursionError:
        raise source.error(None, "its subgraphs are nested too deeply") from None
    declarations, is_strict = graphs[source.choose_graph(len(graphs))]
    graph = declarations.graph("DOT")
    return replace(graph, repeats=None) if is_strict else graph


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind, text and position of each. A keyword or a symbol is its own kind."""
    position = 0
    while (match := _TOKEN.match(text, position)) and match.lastindex:
        start, position, (quoted, bare, symbol) = (
            match.start(match.lastindex),
            match.end(),
            match.groups(),
        )
        if symbol == "<":  # HTML, up to the bracket that matches
            depth = 1
            while depth and (angle := _ANGLES.search(text, position)):
                depth, position = depth + (1 if angle[0] == "<" else -1), angle.end()
            yield "<" if depth else NAME, text[start + 1 : position - 1], start
        elif quoted is not None:
            yield NAME, quoted.replace("\\\n", "").replace('\\"', '"'), start
        else:
            yield (
                symbol or (bare.lower() if bare.lower() in _KEYWORDS else NAME),
                match[match.lastindex],
                start,
            )
    yield END, "", len(text.rstrip())


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source, self._tokens = source, _tokens(source.text)
        self.kind, self._text, self._position = next(self._tokens)
        self._graph, self._edges = Declarations(source), 0
        self._edge_defaults: dict[str, str] = {}

    def read_graph(self) -> tuple[Declarations, bool]:
        self._graph = Declarations(self._source, self._source.line_at)
        is_strict = self._takes("strict")
        if not (self._takes("graph") or self._takes("digraph")):
            raise self._unexpected("'graph' or 'digraph'")
        self._takes(NAME)
        self._block()
        self._takes(";")
        return self._graph, is_strict

    def _block(self) -> list[str]:
        """Returns the vertices in it, which an edge at the block stands for."""
        self._expect("{")
        vertices: list[str] = []
        outer_defaults = self._edge_defaults
        while not self._takes("}"):
            vertices += self._statement()
            while self._takes(";"):
                pass
        self._edge_defaults = outer_defaults
        return list(dict.fromkeys(vertices))

    def _statement(self) -> list[str]:
        if self._takes("edge"):
            self._edge_defaults = self._edge_defaults | self._attributes()
            return []
        if self._takes("graph") or self._takes("node"):
            self._attributes()
            return []
        side = self._side()
        mentioned, is_edge, edges = list(side), False, []
        while self._takes("--") or self._takes("->"):
            previous, side, is_edge = side, self._side(), True
            self._edges += len(previous) * len(side)
            check_size(self._source.file, 0, self._edges)
            for first, second in product(previous, side):
                edges.append(
                    self._graph.add_edge(first, second, self._position, self._edge_defaults)
                )
            mentioned += side
        attributes = self._attributes()
        for edge in edges:
            edge.update(attributes)
        for vertex in () if is_edge else side:
            self._graph.add_vertex(vertex, self._position, attributes)
        return mentioned

    def _side(self) -> list[str]:
        if self.kind in ("subgraph", "{"):
            if self._takes("subgraph"):
                self._takes(NAME)
            return self._block()
        names = [self._name()]
        if self._takes("="):  # an attribute of the graph
            self._name()
            return []
        while self.kind in (":", ","):
            if self._takes(":"):
                self._name()
            elif self._takes(",") and self.kind == NAME:
                names.append(self._name())
        for name in names:
            self._graph.add_vertex(name, self._position)
        return names

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._takes("["):
            while not self._takes("]"):
                key = self._name()
                attributes[key] = self._value() if self._takes("=") else ""
                self._takes(",") or self._takes(";")
        return attributes

    def _value(self) -> str:
        """Some writers leave a value like 1e-05 or a keyword without quotes."""
        text = self._text
        if not any(map(self._takes, _KEYWORDS)):
            text = "-" * self._takes("-") + self._name()
        return text + self._name() if text[-1:] in ("e", "E") and self._text[:1] == "-" else text

    def _name(self) -> str:
        name = self._text
        self._expect(NAME)
        return name + self._name() if self._takes("+") else name

    def _takes(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.kind, self._text, self._position = next(self._tokens)
        return True

    def _expect(self, kind: str) -> None:
        if not self._takes(kind):
            raise self._unexpected(kind if kind == NAME else repr(kind))

    def _unexpected(self, expected: str) -> InputError:
        found = END if self.kind == END else repr(self._text[:40])
        cause = f"not valid DOT (expected {expected}, found {found})"
        return self._source.error(self._source.line_at(self._position), cause)
