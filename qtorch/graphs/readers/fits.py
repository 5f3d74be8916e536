"""The choice among the readings that fit an input.

Verification cannot find a misread, since it checks the graph that was read. So a reading is taken
only on evidence, and only if no other reading with as much gives another graph.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import combinations

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.edge_values import Kind, Unread
from qtorch.graphs.graph import Graph, Reading
from qtorch.graphs.limits import check_size
from qtorch.graphs.named_groups import NamedGroups
from qtorch.graphs.readers.origin import Origin

# Two readings of a larger input do not agree by chance, so they are not compared.
_MOST_COMPARED = 100_000
_SHAPE_NAMES = {
    "edge_list": "an edge list",
    "edge_index": "a row of first ends above a row of second ends",
    "columns": "the columns of an edge list",
    "bipartite": "edges between two sides that are numbered apart",
    "adjacency_list": "lists of neighbors",
    "matrix": "an adjacency matrix",
    "matrix_entries": "the entries of a matrix, in which 0 is no edge",
    "groups": "groups that are cliques",
    "enrolment": "an enrolment",
    "enrolment_wide": "a student's exams to a row",
    "enrolment_matrix": "a matrix of students and exams",
}


class Evidence(IntEnum):
    POSSIBLE = 0  # nothing speaks for it; a refusal mentions it
    RIVAL = 1  # too likely to pass over, and too doubtful to take
    USUAL = 2  # it accounts for every cell in the way that most such inputs are meant
    SHOWN = 3  # a header, a suffix or a structure that is no accident says so


@dataclass
class Listing:
    """A graph that is read but not yet chosen, so its `warnings` are held back.

    `ends` are places in `labels`: pairs with their `values`, or with `sizes` one clique after
    another.
    """

    labels: Sequence[Hashable]
    ends: np.ndarray
    format: str
    sizes: np.ndarray | None = None
    warnings: list[str] = field(default_factory=list)
    duplicates: int = 0
    ordered: bool = True
    # An entry of a matrix is no parallel edge, however often it is given.
    is_matrix: bool = False
    groups: NamedGroups | None = None
    values: Unread = field(default_factory=dict)
    kind: Kind = "column"

    def graph(self, origin: Origin) -> Graph:
        for message in self.warnings:
            origin.warn(message)
        if self.sizes is None:
            graph = Graph.from_pairs(self.labels, self.ends, self.format, origin.file)
            graph = graph.with_values(self.ends, self.values, self.kind)
            return replace(
                graph, ordered=self.ordered, repeats=None if self.is_matrix else graph.repeats
            )
        check_size(origin.file, len(self.labels), self._pairs())
        adjacency = Adjacency.from_groups(len(self.labels), self.ends, self.sizes)
        reading = Reading(self.format, 0, self.duplicates)
        return Graph(
            adjacency, self.labels, reading=reading, ordered=self.ordered, groups=self.groups
        )

    def equals(self, other: "Listing") -> bool:
        if max(self._pairs(), other._pairs()) > _MOST_COMPARED:
            return False
        return set(self.labels) == set(other.labels) and self._edges() == other._edges()

    def _pairs(self) -> int:
        if self.sizes is None:
            return self.ends.size // 2
        return int((self.sizes * (self.sizes - 1) // 2).sum())

    def _edges(self) -> set[frozenset[Hashable]]:
        groups: Iterable[np.ndarray] = (
            self.ends.reshape(-1, 2)
            if self.sizes is None
            else np.split(self.ends, self.sizes.cumsum())
        )
        pairs = (pair for group in groups for pair in combinations(set(group.tolist()), 2))
        return {frozenset(self.labels[end] for end in pair) for pair in pairs}


@dataclass(frozen=True)
class Fit:
    """A reading: its `name` in a sentence, the `option` that asks for it, and what speaks for it.

    One that fails to account for a cell has that `fault`, as a line and a cause.
    """

    name: str
    option: str
    evidence: Evidence
    read: Callable[[], Listing] | None = None
    fault: tuple[int | None, str] | None = None


def choose(origin: Origin, fits: Iterable[Fit]) -> Listing:
    ranked = sorted(fits, key=lambda fit: -fit.evidence)
    best = ranked[0]
    least = Evidence.SHOWN if best.evidence == Evidence.SHOWN else Evidence.RIVAL
    contenders = [fit for fit in ranked if fit.evidence >= least]
    if best.evidence < Evidence.USUAL or best.read is None:
        raise refusal(origin, [fit for fit in ranked if fit.evidence == best.evidence or fit.fault])
    if len(contenders) == 1:
        return best.read()
    with suppress(InputError):  # a reading that needs another option is still a rival
        listing = best.read()
        if all(fit.read and listing.equals(fit.read()) for fit in contenders[1:]):
            return listing
    raise refusal(origin, contenders)


def refusal(origin: Origin, fits: Sequence[Fit]) -> InputError:
    *others, last = dict.fromkeys(f"{fit.name} ({fit.option})" for fit in fits)
    readings = f"{', '.join(others)} or {last}" if others else last
    line, cause = next((fit.fault for fit in fits if fit.fault), (None, ""))
    question = f"this may be {readings}; say {'which' if others else 'so if it is'}"
    return origin.error(line, f"{cause}; {question}" if cause else question)


def fit_of(
    origin: Origin, shape: str, evidence: Evidence, read: Callable[[], Listing] | None = None
) -> Fit:
    return Fit(_SHAPE_NAMES[shape], origin.way_to(shape), evidence, read)


def refusal_of(origin: Origin, *shapes: str, cause: str) -> InputError:
    first, *others = (fit_of(origin, shape, Evidence.RIVAL) for shape in shapes)
    return refusal(origin, [replace(first, fault=(None, cause)), *others])
