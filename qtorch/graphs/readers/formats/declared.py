"""What formats share that declare vertices by ids, and then edges between those."""

from collections.abc import Callable, Mapping, Sequence

from qtorch.graphs.edge_values import attribute_columns
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.numbers import as_labels, is_number
from qtorch.graphs.readers.source import Source
from qtorch.graphs.weights import with_attributes


class Declarations:
    """A `where` is whatever `line_of` turns into a line, which only a message needs."""

    def __init__(self, source: Source, line_of: Callable[[int], int] = int) -> None:
        self.places: dict[str, int] = {}
        self.attributes: list[dict[str, str]] = []
        self._source, self._line_of = source, line_of
        self._ends: list[str] = []
        self._wheres: list[int] = []
        self._edges: list[dict[str, str]] = []

    def add_vertex(
        self, name: str, where: int, attributes: Mapping[str, str] = {}, may_repeat: bool = True
    ) -> dict[str, str]:
        """Returns the vertex's attributes, for more to be added."""
        if name not in self.places:
            self.places[name] = len(self.attributes)
            self.attributes.append({})
        elif not may_repeat:
            raise self._source.error(self._line_of(where), f"two nodes have the id {name}")
        (own := self.attributes[self.places[name]]).update(attributes)
        return own

    def add_edge(
        self, first: str, second: str, where: int, attributes: Mapping[str, str] = {}
    ) -> dict[str, str]:
        """Returns the edge's attributes, for more to be added."""
        self._ends += (first, second)
        self._wheres.append(where)
        self._edges.append(dict(attributes))
        return self._edges[-1]

    def refuse_undeclared(self) -> None:
        if (found := self._first_undeclared()) is not None:
            raise self._source.error(found[0], f"an edge at {found[1]!r}, which is no node; add it")

    def graph(self, format: str, names: Sequence[str] | None = None) -> Graph:
        if (found := self._first_undeclared()) is not None:
            line, name = found
            self._source.warn(
                f"line {line} has an edge at {name!r}, which is no node; adding such vertices"
            )
        ends = [self.places.setdefault(name, len(self.places)) for name in self._ends]
        graph = Graph.from_pairs(
            as_labels(names or list(self.places)), ends, format, self._source.file
        )
        graph = graph.with_values(ends, attribute_columns(self._edges), "attribute")
        numbers = (
            {key: float(text) for key, text in each.items() if is_number(text) and "," not in text}
            for each in self.attributes
        )
        return with_attributes(graph, numbers)

    def _first_undeclared(self) -> tuple[int, str] | None:
        at = next((at for at, name in enumerate(self._ends) if name not in self.places), None)
        return None if at is None else (self._line_of(self._wheres[at // 2]), self._ends[at])
