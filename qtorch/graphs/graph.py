"""A graph as its user knows it: structure, labels, a name and what the literature says of it."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qtorch.checks import check_integer
from qtorch.errors import InputError, counted, suggestion
from qtorch.graphs import notices
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.edge_values import EdgeValues, Kind, Unread, columns_of, entry_column
from qtorch.graphs.labels import is_collection, is_missing, plain
from qtorch.graphs.limits import check_size
from qtorch.graphs.matrices import nonzero_entries
from qtorch.graphs.named_groups import NamedGroups
from qtorch.graphs.terms import Terms

# Suggestions for a misspelled label come from this many labels, which keeps them quick.
_MOST_SUGGESTED = 5000
# Most labels are of these types, and need no closer look.
_PLAIN_LABELS = (int, str)


@dataclass(frozen=True)
class BestKnown:
    value: int
    proven: bool


@dataclass(frozen=True)
class Reading:
    """How the input was understood, and which of its entries were dropped."""

    format: str
    loops: int
    duplicates: int


@dataclass(frozen=True, eq=False)
class Repeats:
    """The input's edges as it listed them, int32 [pairs, 2], with a multigraph's `keys`."""

    pairs: np.ndarray
    keys: Sequence[Hashable] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Vertex i of `adjacency` is called `labels[i]`; `best_known` is keyed by problem name.

    `weights` and `attributes`, float64 [vertices], are those that the input gave, and count only on
    request. So do `edge_values`, and `repeats` when edges are colored. A graph is not `ordered` if
    its vertices just stand as its edges happened to mention them. One that was read as cliques
    keeps its `groups`.
    """

    adjacency: Adjacency
    labels: Sequence[Hashable]
    name: str = "graph"
    source: str = "memory"
    best_known: Mapping[str, BestKnown] = field(default_factory=dict)
    weights: np.ndarray | None = None
    reading: Reading | None = None
    attributes: Mapping[str, np.ndarray] = field(default_factory=dict)
    repeats: Repeats | None = None
    ordered: bool = True
    groups: NamedGroups | None = None
    edge_values: EdgeValues | None = None

    @classmethod
    def numbered(cls, adjacency: Adjacency) -> "Graph":
        """Labels the vertices from 1, as DIMACS does."""
        return cls(adjacency, range(1, adjacency.num_vertices + 1))

    @classmethod
    def from_pairs(
        cls, labels: Sequence[Hashable], pairs: ArrayLike, format: str, origin: str = "the graph"
    ) -> "Graph":
        """`pairs` holds places in `labels`. Warns of self loops, under the name `origin`."""
        ends = np.asarray(pairs).reshape(-1, 2)
        check_size(origin, len(labels))
        adjacency = Adjacency.from_pairs(len(labels), ends)
        check_size(origin, len(labels), adjacency.num_edges)
        if loops := int(np.count_nonzero(ends[:, 0] == ends[:, 1])):
            message = f"{origin}: dropped {counted(loops, 'self loop')}"
            notices.warn(message)
        duplicates = len(ends) - loops - adjacency.num_edges
        repeats = Repeats(ends.astype(np.int32, copy=False)) if duplicates else None
        return cls(adjacency, labels, reading=Reading(format, loops, duplicates), repeats=repeats)

    @classmethod
    def from_edges(
        cls, edges: Iterable[Sequence[Hashable]], vertices: Iterable[Hashable] = ()
    ) -> "Graph":
        """From pairs of labels; a weight or a dict of attributes may follow. `vertices` come first.

        None and NaN are no vertices, so a pair with one of them adds its other end alone.
        """
        places = {label: place for place, label in enumerate(dict.fromkeys(vertices))}
        ends: list[int] = []
        details: dict[int, list[Hashable]] = {}
        declared, halves = len(places), 0
        for edge in edges:
            try:
                first, second, *rest = () if isinstance(edge, str | bytes) else edge
                before = len(ends)
                for end in (first, second):
                    if type(end) in _PLAIN_LABELS or not is_missing(end := plain(end)):
                        ends.append(places.setdefault(end, len(places)))
            except (TypeError, ValueError):
                raise InputError(f"an edge must be a pair of labels, not {edge!r:.60}") from None
            if len(ends) < before + 2:
                del ends[before:]
                halves += 1
            elif rest:
                details[before] = rest
        if halves:
            message = f"{counted(halves, 'edge')} without two ends; a lone end is read as a vertex"
            notices.warn(message)
        graph = cls.from_pairs(list(places), pairs := np.array(ends, dtype=np.int64), "edge list")
        if details:
            columns = columns_of([details.get(at, ()) for at in range(0, len(ends), 2)])
            graph = graph.with_values(pairs, columns, "attribute")
        return replace(graph, ordered=declared == len(places))

    @classmethod
    def from_groups(
        cls,
        groups: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        vertices: Iterable[Hashable] = (),
        *,
        are_students: bool = False,
    ) -> "Graph":
        """Each group, such as one student's exams, is a clique. A dict has them as its values.

        With `are_students`, results speak of exams, slots and students.
        """
        places = {label: place for place, label in enumerate(dict.fromkeys(vertices))}
        declared = len(places)
        items = groups.items() if isinstance(groups, Mapping) else enumerate(groups)
        named = [
            (name, frozenset(places.setdefault(x, len(places)) for x in _labels(group, "group")))
            for name, group in items
        ]
        distinct = {group for _, group in named}
        sizes = np.fromiter(map(len, distinct), np.int64)
        check_size("the groups", len(places), int((sizes * (sizes - 1) // 2).sum()))
        members = np.fromiter(chain.from_iterable(distinct), np.int32)
        return cls(
            Adjacency.from_groups(len(places), members, sizes),
            list(places),
            reading=Reading("groups", 0, 0),
            ordered=declared == len(places),
            groups=NamedGroups.of(named, are_students, has_names=isinstance(groups, Mapping)),
        )

    @classmethod
    def from_neighbors(
        cls, neighbors: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]
    ) -> "Graph":
        """From a dict of each vertex's neighbors, or a list of those of the vertices 0 to n - 1."""
        items = list(neighbors.items() if hasattr(neighbors, "items") else enumerate(neighbors))
        lists = {plain(vertex): _labels(each, "list of neighbors") for vertex, each in items}
        graph = cls.from_edges(((one, other) for one in lists for other in lists[one]), lists)
        if not hasattr(neighbors, "items") and graph.num_vertices > len(lists):
            raise InputError(
                f"a list of neighbors has the vertices 0 to {len(lists) - 1}, and no "
                f"{graph.labels[len(lists)]!r}; give a dict for other labels"
            )
        if all(isinstance(each, Mapping) or not lists[plain(vertex)] for vertex, each in items):
            nested = [(vertex, each) for vertex, each in items if isinstance(each, Mapping)]
            graph = graph.with_details((u, v, each[v]) for u, each in nested for v in each)
        reading = graph.reading and replace(graph.reading, format="adjacency list")
        return replace(graph, reading=reading, ordered=False)

    @classmethod
    def from_matrix(cls, matrix: Any, labels: Iterable[Hashable] | None = None) -> "Graph":
        """From a square matrix, dense or sparse, in which any entry but 0 is an edge."""
        shape, places, entries = nonzero_entries(matrix)
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InputError(
                f"an adjacency matrix must be square, not {list(shape)}; for students by exams, "
                'use load_graph with format="enrolment"'
            )
        names = range(shape[0]) if labels is None else list(map(plain, labels))
        if labels is not None and not len(names) == len(set(names)) == shape[0]:
            raise InputError(f"the matrix needs {shape[0]} different labels")
        graph = replace(cls.from_pairs(names, places, "adjacency matrix"), repeats=None)
        return graph.with_values(places, entry_column(entries), "matrix")

    @classmethod
    def from_edge_index(cls, edge_index: Any, num_vertices: int | None = None) -> "Graph":
        """From integers [2, edges], as PyTorch Geometric has them. Vertices count from 0."""
        ends = np.asarray(edge_index.cpu() if hasattr(edge_index, "cpu") else edge_index)
        if ends.ndim != 2 or len(ends) != 2 or (ends.size and ends.dtype.kind not in "iu"):
            raise InputError(
                f"edge_index must be integers of shape [2, edges], not {ends.dtype} of shape "
                f"{list(ends.shape)}"
            )
        if num_vertices is None:
            num_vertices = int(ends.max()) + 1 if ends.size else 0
        check_integer("num_vertices", num_vertices, 0)
        return cls.from_pairs(range(num_vertices), ends.T, "edge_index")

    def with_values(self, pairs: ArrayLike, columns: Unread, kind: Kind = "column") -> "Graph":
        """Keeps the numbers that the input has for each of `pairs`, which are vertex numbers."""
        if not columns:
            return self
        ends = np.asarray(pairs, dtype=np.int32).reshape(-1, 2)
        return replace(self, edge_values=EdgeValues(ends, columns, kind))

    def with_details(self, edges: Iterable[Sequence[Any]]) -> "Graph":
        """The same from two labels and a weight, a dict of attributes, or such dicts by keys."""
        ends, details = [], []
        for first, second, detail in edges:
            pair = [self.places.get(plain(first)), self.places.get(plain(second))]
            is_keyed = _is_keyed(detail)
            for each in () if None in pair else detail.values() if is_keyed else [detail]:
                ends += pair
                details.append([each])
        return self.with_values(np.array(ends), columns_of(details), "attribute")

    @property
    def num_vertices(self) -> int:
        return self.adjacency.num_vertices

    @property
    def num_edges(self) -> int:
        return self.adjacency.num_edges

    @cached_property
    def places(self) -> dict[Hashable, int]:
        return {label: place for place, label in enumerate(self.labels)}

    def vertex_of(self, label: Hashable, where: str) -> int:
        """The number of a label that was given in `where`."""
        if label in self.places:
            return self.places[label]
        texts = map(repr, self.labels[:_MOST_SUGGESTED])
        mend = suggestion(repr(label), texts) or "check its spelling"
        raise InputError(f"{where}: {Terms.for_graph(self).lacks(label)}; {mend}")

    def __repr__(self) -> str:
        return f"Graph({self.name!r}, {self.num_vertices} vertices, {self.num_edges} edges)"


def _is_keyed(detail: object) -> bool:
    """networkx has a dict of attributes under each key of a multigraph's edge."""
    values = list(detail.values()) if isinstance(detail, Mapping) else []
    return bool(values) and all(isinstance(each, Mapping) for each in values)


def _labels(given: object, kind: str) -> list[Hashable]:
    if not is_collection(given):
        raise InputError(f"a {kind} must be a collection of labels, not {given!r:.60}")
    labels = [label for label in map(plain, given) if not is_missing(label)]
    for label in (label for label in labels if not isinstance(label, Hashable)):
        raise InputError(f"{label!r:.60} in a {kind} cannot be a vertex; make it a tuple")
    return labels
