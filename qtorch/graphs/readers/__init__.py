"""Graph files: one reader per format, chosen by the file's content."""

import re
from dataclasses import replace
from pathlib import Path

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.dimacs import read_dimacs
from qtorch.graphs.readers.dimacs_binary import read_dimacs_binary
from qtorch.graphs.readers.edge_list import read_edge_list

_FORMAT_SUFFIX = re.compile(r"(?<=.)(\.(col|clq|mis|dimacs|edges|edgelist|txt))?(\.b)?$")


def read_graph(path: Path) -> Graph:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if path.suffix == ".b" or re.match(rb"[0-9]+ *\n[cp]\s", data):
        read = read_dimacs_binary
    elif path.suffix in (".edgelist", ".edges"):
        read = read_edge_list
    else:
        read = read_dimacs
    name = _FORMAT_SUFFIX.sub("", path.name, count=1)
    return replace(read(data, str(path)), name=name, source=str(path.absolute()))
