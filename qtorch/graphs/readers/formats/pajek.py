"""Pajek: `*Vertices N` with optional labels, then `*Edges`, `*Arcs`, their lists or a `*Matrix`.

networkx's reader merges vertices that share a label, and needs a line for every vertex.
"""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from qtorch.graphs.edge_values import entry_column
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.numbers import as_labels, is_count, is_number
from qtorch.graphs.readers.source import Source

_FIELD = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(source: Source) -> Graph:
    size, section, matrix_row, first_mode = None, "", 0, 0
    names: dict[int, str] = {}
    ends: list[int] = []
    weights: list[float] = []  # 1 unless a line says otherwise, as the format defines

    def vertex(field: str) -> int:
        if not (is_count(field.encode()) and 0 < int(field) <= (size or 0)):
            raise source.unexpected(line, f"a vertex from 1 to {size}", [field.encode()])
        return int(field) - 1

    def check_rows() -> None:
        if section == "*matrix" and matrix_row < (first_mode or size or 0):
            raise source.error(line, f"the matrix ends after {matrix_row} rows; get a whole copy")

    for line, text in enumerate(source.text.split("\n"), 1):
        fields = [quoted or bare for quoted, bare in _FIELD.findall(text)]
        if not fields or fields[0].startswith("%") or fields[0].lower() == "*network":
            continue
        if size is None:
            if fields[0].lower() != "*vertices" or not is_count("".join(fields[1:2]).encode()):
                raise source.unexpected(line, "'*Vertices N'", text.encode().split())
            size, section = int(fields[1]), "*vertices"
            check_size(f"{source.file}, line {line}", size)
            # With two modes, a matrix has rows for the first and columns for the second.
            first_mode = vertex(fields[2]) + 1 if "".join(fields[2:3]).strip("0").isdigit() else 0
        elif fields[0].startswith("*"):
            check_rows()
            section, matrix_row = fields[0].lower(), 0
            if section not in _EDGE_SECTIONS:
                source.warn(f"line {line} and what follows are not part of the first network")
                break
        elif section == "*vertices":
            names[vertex(fields[0])] = fields[1] if len(fields) > 1 else fields[0]
        elif section == "*matrix":
            rows, width = first_mode or size, size - first_mode
            if len(fields) != width or matrix_row == rows or not all(map(is_number, fields)):
                raise source.unexpected(line, f"{rows} rows of {width} numbers", [text.encode()])
            for column, value in enumerate(fields, first_mode):
                if weight := float(value.replace(",", ".")):
                    ends += [matrix_row, column]
                    weights.append(weight)
            matrix_row += 1
        elif len(fields) < 2 and not section.endswith("list"):
            raise source.unexpected(line, "an edge 'U V'", [text.encode()])
        else:
            has_weight = not section.endswith("list") and is_number(third := "".join(fields[2:3]))
            for other in fields[1:] if section.endswith("list") else fields[1:2]:
                ends += [vertex(fields[0]), vertex(other)]
                weights.append(float(third.replace(",", ".")) if has_weight else 1)
    if size is None:
        raise source.error(1, "the file ends before '*Vertices N'")
    check_rows()
    check_declared(source.file, size, len(names) + len(ends))
    graph = Graph.from_pairs(_labels(source, names, size), ends, "Pajek", source.file)
    return graph.with_values(ends, entry_column(np.array(weights)), "attribute")


def _labels(source: Source, names: dict[int, str], size: int) -> Sequence[Hashable]:
    if not names:
        return range(1, size + 1)
    labels = [names.get(place, str(place + 1)) for place in range(size)]
    if len(set(labels)) < size:
        source.warn("some vertices share a label, so all go by their numbers")
        labels = [str(place + 1) for place in range(size)]
    return as_labels(labels)
