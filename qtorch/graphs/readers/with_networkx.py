"""GML, graph6 and sparse6, which networkx reads well."""

import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.source import Source


def read_gml(source: Source) -> Graph:
    """Vertices go by their labels if each has its own, and otherwise by their ids."""
    import networkx

    # Only a multigraph may repeat an edge.
    text = re.sub(r"(?m)^\s*multigraph\s+\d", "", source.text)
    text = re.sub(r"\bgraph(\s*)\[", r"graph\1[ multigraph 1 ", text, count=1)
    with _faults_named(source.file, "GML"):
        network = networkx.parse_gml(text, label=None)
    labels = [str(label) for _, label in network.nodes(data="label") if label is not None]
    if len(set(labels)) < len(network):
        if labels:
            source.warn("some nodes lack a label of their own, so all go by their ids")
        labels = [str(node) for node in network]
    if len(set(labels)) < len(network):
        raise InputError(f"{source.file}: two nodes have ids that read alike; give each its own")
    return _converted(network, as_labels(labels), "GML", source)


def read_graph6(source: Source) -> Graph:
    import networkx

    lines = [(line, fields[0]) for line, fields in source.numbered_fields()]
    line, code = lines[source.choose_graph(len(lines))]
    code = re.sub(rb"^>>(graph|sparse)6<<", b"", code)
    digits = code.removeprefix(b":")
    if not re.fullmatch(rb"[?-~]+", digits):
        raise source.unexpected(line, "a graph in graph6 or sparse6", [code])
    size = 0
    for digit in digits[2:8] if digits[:2] == b"~~" else digits[1:4] if digits[0] == 126 else b"":
        size = 64 * size + digit - 63
    check_size(f"{source.file}, line {line}", size)
    with _faults_named(f"{source.file}, line {line}", "graph6"):
        read = networkx.from_graph6_bytes if digits == code else networkx.from_sparse6_bytes
        network = read(code)
    return _converted(network, range(len(network)), "graph6", source)


@contextmanager
def _faults_named(where: str, format: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # on damaged input, networkx raises whatever it runs into
        cause = str(error).partition("\n")[0][:120]
        raise InputError(f"{where}: not valid {format} ({cause}); get a whole copy") from error


def _converted(network: Any, labels: Sequence[Hashable], format: str, source: Source) -> Graph:
    places = {node: place for place, node in enumerate(network)}
    ends = [places[end] for edge in network.edges() for end in edge]
    return Graph.from_pairs(labels, ends, format, source.file)
