"""Graph files: one reader per format, chosen by the file's content and then by its name."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from qtorch.errors import InputError, unknown
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.dimacs import read_dimacs
from qtorch.graphs.readers.dimacs_binary import read_dimacs_binary
from qtorch.graphs.readers.edge_list import read_edge_list
from qtorch.graphs.readers.graphml import read_graphml
from qtorch.graphs.readers.groups import read_enrolment, read_groups
from qtorch.graphs.readers.matrix import read_matrix
from qtorch.graphs.readers.matrix_market import read_matrix_market
from qtorch.graphs.readers.metis import read_metis
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.pajek import read_pajek
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.with_networkx import read_gml, read_graph6

__all__ = ["FORMATS", "ReadOptions", "read_graph"]


class Format(NamedTuple):
    read: Callable[[Source], Graph]
    suffixes: str = ""
    mark: bytes | None = None  # what its content shows near the start
    options: tuple[str, ...] = ()


_TABLE = ("columns", "header", "delimiter")
FORMATS = {
    "dimacs_binary": Format(read_dimacs_binary, "b"),
    "matrix_market": Format(read_matrix_market, "mtx mm", rb"(?i)\A\s*%+ *MatrixMarket"),
    "graphml": Format(read_graphml, "graphml xml", rb"\A\s*<(\?xml|graphml|!)", ("index",)),
    "dimacs": Format(
        read_dimacs, "col clq mis dimacs", rb"(?m)^[ \t]*[pP][ \t]+[a-zA-Z]+[ \t]+\d+[ \t]+\d+"
    ),
    "pajek": Format(read_pajek, "net paj", rb"(?im)^[ \t]*\*vertices[ \t]"),
    "gml": Format(read_gml, "gml", rb"(?m)^[ \t]*graph\s*\["),
    "graph6": Format(
        read_graph6, "g6 s6", rb"\A(>>(graph|sparse)6<<|:?[?-~]+\s*\Z)", options=("index",)
    ),
    "metis": Format(read_metis, "graph metis"),
    "edge_list": Format(read_edge_list, "csv tsv edges edgelist txt el", options=_TABLE),
    "matrix": Format(read_matrix, options=("delimiter",)),
    "groups": Format(read_groups, "stu", options=("header", "delimiter")),
    "enrolment": Format(read_enrolment, options=_TABLE),
}
_BY_SUFFIX = {suffix: name for name, each in FORMATS.items() for suffix in each.suffixes.split()}
_ALIASES = {"pace": "dimacs", "snap": "edge_list", "konect": "edge_list", "toronto": "groups"}
_ALIASES |= {"enrollment": "enrolment", "adjacency": "matrix", **_BY_SUFFIX}
_FORMAT_SUFFIX = re.compile(rf"(?i)(?<=.)(\.({'|'.join(_BY_SUFFIX)}|gr))?(\.b)?$")
_MARK_WITHIN = 2**16


def read_graph(path: Path, options: ReadOptions) -> Graph:
    chosen = options.format and _ALIASES.get(options.format.lower(), options.format.lower())
    if chosen is not None and chosen not in FORMATS:
        raise unknown("graph.format", str(options.format), FORMATS)
    source = Source(path, options)
    name = chosen or _detect(source)
    for option in set(options.given) - {"format", "encoding", *FORMATS[name].options}:
        raise InputError(f"graph.{option} does not apply to {path}, which is read as {name}")
    try:
        graph = FORMATS[name].read(source)
    except InputError:
        metis = _as_metis(source) if name == "edge_list" and not options.given else None
        if metis is None:
            raise
        graph = metis
    stem = _FORMAT_SUFFIX.sub("", source.name, count=1)
    return replace(graph, name=stem, source=str(path.absolute()))


def _detect(source: Source) -> str:
    if source.suffix == ".b" or re.match(rb"[0-9]+ *\n(c\s[^\n]*\n|c\n)*p [a-z]+ ", source.data):
        return "dimacs_binary"
    head = source.lines[:_MARK_WITHIN]
    for name, each in FORMATS.items():
        if each.mark is not None and re.search(each.mark, head):
            return name
    if re.match(rb"\s*(c[ \n][^\n]*\n\s*){20}|\s*e \d+ \d+\s+e ", head):
        return "dimacs"  # with a long preamble, or one that is missing
    return _BY_SUFFIX.get(source.suffix[1:], "edge_list")


def _as_metis(source: Source) -> Graph | None:
    """METIS has no mark, but its counts must add up, which no other file's do by chance."""
    with suppress(InputError):
        return read_metis(source)
    return None
