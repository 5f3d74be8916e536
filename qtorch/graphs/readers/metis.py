"""METIS: 'VERTICES EDGES [FORMAT [WEIGHTS]]', then a line of neighbors for each vertex."""

from dataclasses import replace

import numpy as np

from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.readers.numbers import is_count
from qtorch.graphs.readers.source import Source

_HEADER_FORM = "the METIS header 'VERTICES EDGES [FORMAT]' (or set graph.format=)"


def read_metis(source: Source) -> Graph:
    # An empty line is a vertex without neighbors, so only those around the content are dropped.
    lines = [
        (number, line.split())
        for number, line in enumerate(source.lines.rstrip().split(b"\n"), 1)
        if not line.lstrip().startswith(b"%")
    ]
    start = next((at for at, (_, fields) in enumerate(lines) if fields), None)
    line, header = (1, []) if start is None else lines[start]
    if start is None or not 2 <= len(header) <= 4 or not all(map(is_count, header)):
        raise source.unexpected(line, _HEADER_FORM, header)
    size, edges, code, weight_count = [*map(int, header), *[0, 1][len(header) - 2 :]]
    if str(code).strip("01") or code > 111 or not weight_count:
        raise source.unexpected(line, _HEADER_FORM, header)
    check_size(f"{source.file}, line {line}", size, edges)
    has_size, has_weights, has_edge_weights = map(int, f"{code:03}")
    skipped, rows = has_size + has_weights * weight_count, lines[start + 1 :]
    if len(rows) > size:
        raise source.error(rows[size][0], f"METIS has only {size} lines here; set graph.format=")
    check_declared(source.file, size, source.lines.count(b"\n"))

    ends, weights = [], np.ones(size)
    for vertex, (line, fields) in enumerate(rows):
        neighbors = fields[skipped :: 1 + has_edge_weights]
        whole = len(fields) == skipped + len(neighbors) * (1 + has_edge_weights)
        if not whole or not all(is_count(each) and 0 < int(each) <= size for each in neighbors):
            raise source.unexpected(line, f"METIS neighbors from 1 to {size}", fields)
        if has_weights:
            weights[vertex] = int(fields[has_size]) if is_count(fields[has_size]) else np.nan
        for neighbor in neighbors:
            ends += [vertex, int(neighbor) - 1]
    pairs = np.array(ends, dtype=np.int32).reshape(-1, 2)
    if 2 * edges not in (len(pairs), len(pairs) + np.count_nonzero(pairs[:, 0] == pairs[:, 1])):
        raise source.error(
            line,
            f"the METIS header announces {edges} edges, but the lines name {len(pairs)} neighbors "
            "and not twice as many; get a whole copy, or set graph.format=",
        )
    graph = Graph.from_pairs(range(1, size + 1), pairs, "METIS", source.file)
    return replace(graph, weights=weights if has_weights else None)
