"""Edge lists: two whole numbers to a line, with `#` or `%` comments."""

import numpy as np

from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.text import is_count, line_error, numbered_fields, warn_of_loops


def read_edge_list(data: bytes, file: str) -> Graph:
    ends: list[bytes] = []
    for line, fields in numbered_fields(data):
        if fields[0].startswith((b"#", b"%")):
            continue
        if len(fields) != 2 or not (is_count(fields[0]) and is_count(fields[1])):
            raise line_error(file, line, "an edge as two whole numbers", fields)
        ends += fields
    names = sorted(set(ends), key=lambda name: (int(name), name))
    position = {name: index for index, name in enumerate(names)}
    pairs = np.array([position[name] for name in ends], dtype=np.int32).reshape(-1, 2)
    warn_of_loops(file, int((pairs[:, 0] == pairs[:, 1]).sum()))
    # 007 is not 7, so a name with leading zeros stays text.
    labels = [int(name) if name == b"%d" % int(name) else name.decode() for name in names]
    return Graph(Adjacency.from_pairs(len(names), pairs), labels)
