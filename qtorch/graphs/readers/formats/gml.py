"""GML. Vertices go by their labels if each has its own, and otherwise by their ids.

Values are not checked, so none can get a file refused, as -Inf and a repeated edge do in networkx.
"""

import html
import re
from collections.abc import Iterator

from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.formats.declared import Declarations
from qtorch.graphs.readers.source import Source

_TOKEN = re.compile(r'#[^\n]*|("[^"]*"|[\[\]]|[^\s\[\]"]+)|(")')


def read_gml(source: Source) -> Graph:
    graphs: list[Declarations] = []
    for kind, position, fields in _records(source):
        if kind == "graph":
            graphs.append(Declarations(source, source.line_at))
            continue
        for key in ("id",) if kind == "node" else ("source", "target"):
            if key not in fields:
                raise source.error(source.line_at(position), f"this {kind} has no {key}")
        if kind == "node":
            graphs[-1].add_vertex(fields["id"], position, fields, may_repeat=False)
        else:
            graphs[-1].add_edge(fields.pop("source"), fields.pop("target"), position, fields)
    chosen = graphs[source.choose_graph(len(graphs))]
    chosen.refuse_undeclared()
    labels = [each["label"] for each in chosen.attributes if "label" in each]
    if labels and len(set(labels)) < len(chosen.places):
        source.warn("some nodes lack a label of their own, so all go by their ids")
    return chosen.graph("GML", labels if len(set(labels)) == len(chosen.places) else None)


def _records(source: Source) -> Iterator[tuple[str, int, dict[str, str]]]:
    """Each graph as it opens, and each of its nodes and edges as it closes, with its position."""
    path: list[str] = []
    key, start = None, 0
    fields: dict[str, str] = {}
    for match in _TOKEN.finditer(source.text):
        token = match[1]
        if match[2] or (token == "]" and (key or not path)) or (token == "[" and not key):
            line = source.line_at(match.start())
            raise source.error(line, f"not valid GML (a stray {match[0]}); get a whole copy")
        if token is None:
            continue
        if token == "]":
            if path[0] == "graph" and path[1:] in (["node"], ["edge"]):
                yield path[1], start, fields
            path.pop()
        elif key is None:
            key = token
        elif token == "[":
            path.append(key)
            if path == ["graph"]:
                yield "graph", match.start(), {}
            elif len(path) == 2:
                start, fields = match.start(), {}
            key = None
        else:
            if len(path) == 2:
                fields[key] = html.unescape(token[1:-1]) if token[0] == '"' else token
            key = None
    if path or key:
        line = source.line_at(len(source.text.rstrip()))
        raise source.error(line, "not valid GML (it ends inside a list); get a whole copy")
