"""Graph files: one reader per format, chosen by the file's content and then by its name."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from qtorch.errors import InputError, unknown
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.collector import without_collections
from qtorch.graphs.readers.formats import unread
from qtorch.graphs.readers.formats.dimacs import read_dimacs
from qtorch.graphs.readers.formats.dimacs_binary import read_dimacs_binary
from qtorch.graphs.readers.formats.dot import read_dot
from qtorch.graphs.readers.formats.gml import read_gml
from qtorch.graphs.readers.formats.graph6 import read_graph6
from qtorch.graphs.readers.formats.matrix_market import read_matrix_market
from qtorch.graphs.readers.formats.metis import may_be_metis, mirrored_metis, read_metis
from qtorch.graphs.readers.formats.pajek import read_pajek
from qtorch.graphs.readers.formats.saved_objects import read_arrays, read_json
from qtorch.graphs.readers.formats.sif import read_sif
from qtorch.graphs.readers.formats.xml_graphs import read_gexf, read_graphml
from qtorch.graphs.readers.objects import object_graph
from qtorch.graphs.readers.options import ReadOptions
from qtorch.graphs.readers.origin import Container
from qtorch.graphs.readers.plain_numbers import read_plain_numbers
from qtorch.graphs.readers.shapes import SHAPES, table_graph
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables.text import read_text_table
from qtorch.graphs.readers.tables.workbook import read_sheet

__all__ = ["FORMATS", "ReadOptions", "read_graph"]


class Format(NamedTuple):
    read: Callable[[Source], Graph]
    suffixes: str = ""
    mark: bytes | None = None  # what its content shows near the start
    options: tuple[str, ...] = ()


def _read_table(source: Source, shape: str | None = None) -> Graph:
    """Rows and cells, whatever holds them. Without a `shape`, the evidence decides."""
    if source.kind == "workbook":
        return table_graph(read_sheet(source), shape)
    if source.options.sheet is not None:
        raise InputError(f"graph.sheet is for workbooks, and {source.file} is none")
    if source.kind == "arrays":
        return read_arrays(source, shape)
    if source.suffix[1:] in _JSON.suffixes.split() or re.match(_JSON.mark or b"", source.head):
        return read_json(source, shape)
    is_open = not source.options.given
    tries_metis_first = is_open and may_be_metis(source)
    if tries_metis_first and (graph := mirrored_metis(source)) is not None:
        return graph
    if shape in (None, "edge_list") and (graph := read_plain_numbers(source, bool(shape))):
        return graph
    try:
        return table_graph(read_text_table(source), shape)
    except InputError:
        if is_open and not tries_metis_first and (graph := mirrored_metis(source)) is not None:
            return graph
        raise


_TABLE = ("columns", "header", "delimiter", "sheet", "comments", "list_separator")
_JSON = Format(
    read_json,
    "json jsonl ndjson cyjs",
    rb"\A\s*(\{\s*(\"[^\"\n]*\"|'[^'\n]*'|\d+)\s*:|\[\s*([{(]|\[(?![-+.e\d ]*\d\.? +[-\d])))",
    ("columns", "header", "list_separator"),
)
_XML = rb"(?s)\A\s*(<[?!].*?)?<"
_DOT = rb"(?is)\A(\s|//[^\n]*\n|#[^\n]*\n|/\*.*?\*/)*+(strict\s+)?(di)?graph\b"
_DOT += rb"\s*(\w+|\"[^\"]*\")?\s*\{"
# With a long preamble, or one that is missing.
_BARE_DIMACS = rb"\s*+(c[ \n][^\n]*\n\s*+){20}|\s*+e \d+ \d+\s+e \d"
FORMATS = {
    "dimacs_binary": Format(read_dimacs_binary, "b"),
    "matrix_market": Format(read_matrix_market, "mtx mm", rb"(?i)\A\s*%+ *MatrixMarket"),
    "gexf": Format(read_gexf, "gexf", _XML + rb"gexf\b", ("index",)),
    "graphml": Format(read_graphml, "graphml xml", rb"\A\s*<(\?xml|graphml|!)", ("index",)),
    "json": _JSON,
    "dot": Format(read_dot, "dot gv", _DOT, ("index",)),
    "dimacs": Format(
        read_dimacs, "col clq mis dimacs", rb"(?m)^[ \t]*[pP][ \t]+[a-zA-Z]{2,}[ \t]+\d+[ \t]+\d+"
    ),
    "pajek": Format(read_pajek, "net paj", rb"(?im)^[ \t]*\*vertices[ \t]"),
    "gml": Format(read_gml, "gml", rb"(?m)^[ \t]*graph\s*\[", ("index",)),
    "graph6": Format(
        read_graph6, "g6 s6", rb"\A(>>(graph|sparse)6<<|:?[?-~]+\s*\Z)", options=("index",)
    ),
    "metis": Format(read_metis, "graph metis"),
    "sif": Format(read_sif, "sif"),
    "table": Format(
        _read_table,
        "csv tsv edges edgelist txt el adjlist xlsx xlsm xlsb xls ods npy npz",
        options=_TABLE,
    ),
    **{
        shape: Format(partial(_read_table, shape=shape), "stu" * (shape == "groups"), None, _TABLE)
        for shape in SHAPES
    },
}
_BY_SUFFIX = {suffix: name for name, each in FORMATS.items() for suffix in each.suffixes.split()}
_ALIASES = _BY_SUFFIX | {"pace": "dimacs", "toronto": "groups", "adjacency": "matrix"}
_ALIASES |= dict.fromkeys(["snap", "konect", "edges", "edgelist", "el"], "edge_list")
_ALIASES |= dict.fromkeys(["adjlist", "neighbors", "neighbours"], "adjacency_list")
_ALIASES |= {"excel": "table", "node_link": "json", "sparse6": "graph6"}
_FORMAT_SUFFIX = re.compile(rf"(?i)(?<=.)(\.({'|'.join(_BY_SUFFIX)}|gr))?(\.b)?$")


@without_collections()
def read_graph(path: Path | IO[Any], options: ReadOptions) -> Graph:
    """`path` may also be an open file."""
    chosen = _chosen_format(options)
    source = Source(path, options)
    unread.refuse_binary(source)
    name = chosen or _detect(source)
    for option in set(options.given) - {"format", "encoding", "member", *FORMATS[name].options}:
        raise InputError(f"graph.{option} does not apply to {source.file}, which is read as {name}")
    graph = FORMATS[name].read(source)
    stem = _FORMAT_SUFFIX.sub("", source.name, count=1)
    place = str(path.absolute()) if isinstance(path, Path) else source.file
    return replace(graph, name=stem, source=place)


@without_collections()
def read_object(given: object, options: ReadOptions) -> Graph:
    shape = _chosen_format(options)
    if shape not in (None, "table", *SHAPES):
        raise InputError(f"format={shape!r} is for files; choose from {', '.join(SHAPES)}")
    for option in set(options.given) - {"format", *_JSON.options}:
        raise InputError(f"{option}= is for files, and this is a {type(given).__name__}")
    origin = Container(f"the {type(given).__name__}", options)
    return object_graph(given, origin, None if shape == "table" else shape)


def _chosen_format(options: ReadOptions) -> str | None:
    if options.format is None:
        return None
    name = str(options.format).lower().replace("enrollment", "enrolment")
    if (name := _ALIASES.get(name, name)) not in FORMATS:
        raise unknown("graph.format", str(options.format), FORMATS)
    return name


def _detect(source: Source) -> str:
    if source.kind != "text":
        return "table"
    if source.suffix == ".b" or re.match(rb"[0-9]+ *\n(c\s[^\n]*\n|c\n)*p [a-z]+ ", source.data):
        return "dimacs_binary"
    unread.refuse_text(source, source.head)
    by_suffix = _BY_SUFFIX.get(source.suffix[1:], "table")
    # Where any names may stand, a line of them may look like a mark.
    is_free = by_suffix in ("sif", "groups") or source.suffix == ".adjlist"
    for name, each in FORMATS.items():
        if each.mark and not (is_free and name == "graph6") and re.search(each.mark, source.head):
            return name
    return "dimacs" if not is_free and re.match(_BARE_DIMACS, source.head) else by_suffix
