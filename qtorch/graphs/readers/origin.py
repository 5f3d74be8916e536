"""Where input comes from and what its user said about it: all that a message needs."""

import re

from qtorch.errors import InputError
from qtorch.graphs import notices
from qtorch.graphs.readers.options import ReadOptions

_CONSTRUCTORS = {
    "edge_list": "Graph.from_edges",
    "edge_index": "Graph.from_edge_index",
    "matrix": "Graph.from_matrix",
    "adjacency_list": "Graph.from_neighbors",
    "groups": "Graph.from_groups",
}


class Origin:
    """An object in memory, which messages call `file`. `Source` is the kind that is a file."""

    suffix, unit, in_memory = "", "row", True

    def __init__(self, file: str, options: ReadOptions) -> None:
        self.file, self.options = file, options

    def error(self, line: int | None, message: str) -> InputError:
        place = self.file if line is None else f"{self.file}, {self.unit} {line}"
        if self.in_memory and re.search(r"graph\.\w+=", message):
            message += " (in Python, each graph.NAME= is a keyword of load_graph)"
        return InputError(f"{place}: {message}")

    def warn(self, message: str) -> None:
        notices.warn(f"{self.file}: {message}")

    def way_to(self, shape: str) -> str:
        """How its user asks for a shape."""
        if shape == "edge_index":
            return _CONSTRUCTORS[shape] if self.in_memory else "save it with an edge to a row"
        format = "edge_list" if shape == "columns" else shape
        return f'load_graph with format="{format}"' if self.in_memory else f"graph.format={format}"

    def rearranged(self) -> "Origin":
        """The same, for messages about what has been made of it."""
        return self


class Container(Origin):
    """A list, an array or a dict, which the constructors of `Graph` take as it is."""

    def way_to(self, shape: str) -> str:
        return _CONSTRUCTORS.get(shape) or super().way_to(shape)

    def rearranged(self) -> Origin:
        return Origin(self.file, self.options)
