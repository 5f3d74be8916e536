"""Formats that are recognized and not read. Most would pass for a table, and give a wrong graph."""

import re
from typing import NamedTuple

from qtorch.graphs.readers.source import Source

_AS_TABLE = "save it as an edge list, GraphML or CSV"
_AS_ENROLMENT = "save a table with a row for each student and exam"


class Unread(NamedTuple):
    name: str
    suffixes: str
    mark: bytes | None
    mend: str = _AS_TABLE


_BINARY = (
    Unread("a Parquet file", "", rb"PAR1[\0-\x1f]", "read it with pandas or polars, and give that"),
    Unread("an Arrow file", "", rb"ARROW1\0", "read it with pandas or polars, and give that"),
    Unread("a pickle", "", rb"\x80[\x02-\x05]", "load it in Python, and give the object"),
    Unread("an SQLite database", "", rb"SQLite format 3\0"),
    Unread("an HDF5 file", "", rb"\x89HDF"),
    Unread("a MATLAB file", "", rb"MATLAB \d\.\d MAT-file"),
    Unread("a PDF", "", rb"%PDF-\d"),
    Unread("a 7z, RAR or zstd archive", "", rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "unpack it"),
)
_TEXT = (
    Unread("an LGL file", "lgl", None),
    Unread("a UCINET DL file", "dl", rb"(?i)\s*dl(\s+|\s*,\s*)(n[mrc]?|format)\s*[= ]\s*\w"),
    Unread("an ITC exam file", "exam", rb"\s*\[Exams: ?\d+\]", _AS_ENROLMENT),
    Unread("an ITC course file", "ctt ectt tim", rb"Name:.*\nCourses: \d+\n", _AS_ENROLMENT),
    Unread("a Toronto .crs file", "crs", None, "it only counts students, so give the .stu file"),
    Unread("a GDF file", "gdf", rb"(?i)\s*nodedef>"),
    Unread("a VNA file", "vna", rb"(?i)\s*\*(node|tie) (data|properties)"),
    Unread("a Tulip file", "tlp", rb"\s*\(tlp "),
    Unread("a LEDA file", "gw leda", rb"(\s*#.*\n)*+\s*LEDA\.GRAPH"),
    Unread("a LEMON file", "lgf", rb"(\s*#.*\n)*+\s*@(nodes|arcs|edges)\b"),
    Unread("a Trivial Graph Format file", "tgf", None),
    Unread("a TSPLIB file", "tsp hcp", rb"NAME ?:.*\n(.*\n){0,5}DIMENSION ?:"),
    Unread("a SAT formula", "cnf wcnf", rb"([c\s].*\n|\n)*+p +w?cnf "),
    Unread(
        "a hypergraph", "hgr", rb"([c\s].*\n|\n)*+p +h[st]d? ", "give its groups, one to a line"
    ),
    Unread("a YAML file", "yaml yml", None, "load it in Python, and give the object"),
    Unread(
        "a web page",
        "html htm",
        rb"(?i)\s*<(!doctype html|html|table)",
        "download the raw file, or save its table as CSV",
    ),
    Unread(
        "a Git LFS pointer", "", rb"version https://git-lfs", "fetch the file that it stands for"
    ),
    Unread("a digraph6 file", "d6", rb">>digraph6<<"),
)


def refuse_binary(source: Source) -> None:
    for each in _BINARY:
        if re.match(each.mark or b"", source.data):
            raise source.error(
                None, f"this is {each.name}, which qtorch does not read; {each.mend}"
            )


def refuse_text(source: Source, head: bytes) -> None:
    for each in _TEXT:
        is_named = source.suffix[1:] in each.suffixes.split()
        is_marked = re.match(each.mark, head) if each.mark else each is _TEXT[0] and _is_lgl(head)
        if is_named or is_marked:
            raise source.error(
                None,
                f"this looks like {each.name}, which qtorch does not read; {each.mend}, or set "
                "graph.format= if it is something else",
            )


def _is_lgl(head: bytes) -> bool:
    """'# VERTEX', and below it a neighbor to a line, perhaps with a weight."""
    if not re.match(rb"# \S+\n", head):
        return False
    lines = [line.split() for line in head.split(b"\n")[:-1] if line.strip()]
    starts = [at for at, fields in enumerate(lines) if fields[0] == b"#"]
    others = [fields for fields in lines if fields[0] != b"#"]
    if not others or any(len(fields) > 2 for fields in lines) or re.search(rb"[,;|]", head):
        return False
    if all(len(fields) == 1 for fields in others):
        return True
    names = {fields[0] for fields in others}
    are_weights = all(re.fullmatch(rb"[-+.\de]+", each) for fields in others for each in fields[1:])
    is_one_kind = all(
        lines[at][-1].isdigit() == name.isdigit() for at in starts for name in list(names)[:1]
    )
    return are_weights and starts[-1] >= len(starts) and is_one_kind
