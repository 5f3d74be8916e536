"""Coloring from a given palette: what is valid, and what it costs."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from qtorch.graphs import Adjacency, Graph
from qtorch.problems import costs, verify
from qtorch.problems.constraints import Constraints
from qtorch.problems.evidence import Bound, evidence
from qtorch.problems.palette import Palette
from qtorch.problems.problem import Coloring

MINIMIZE = ("colors", "conflicts", "proximity", "changes", "imbalance")
# A solver rounds fractions, so its figure may be off by this share of their sum for each of them.
_WEIGHT_RESOLUTION, _LOAD_RESOLUTION = 2**-42, 2**-28


@dataclass(frozen=True, kw_only=True, eq=False)
class Measures:
    """`edge_weights` is float64 [edges], and `loads` float64 [vertices].

    `sources` says where each of those that count comes from. Proximity is divided by `students`.
    """

    edge_weights: np.ndarray
    loads: np.ndarray
    students: int = 1
    sources: dict[str, str] = field(default_factory=dict)

    @property
    def loads_are_students(self) -> bool:
        return self.sources.get("loads") == "students"


class Allocation(Coloring):
    """The constraints and a solver's colors are places in `palette`; a user's are its names.

    Unless it is to `minimize` the colors, the value is the cost. `earlier` has the warm start's
    color of each vertex that had one, by name, in the palette or not.
    """

    def __init__(
        self,
        constraints: Constraints,
        ends: np.ndarray | None,
        palette: Palette,
        minimize: str,
        measures: Measures,
        earlier: Mapping[int, Hashable],
    ) -> None:
        super().__init__(constraints, ends)
        self.palette, self.minimize = palette, minimize
        self.measures, self.earlier = measures, earlier

    @property
    def needs_costs(self) -> bool:
        """If not, it is a plain coloring under other names."""
        return self.has_cost or self.palette.has_capacities

    @property
    def is_proper(self) -> bool:
        return self.minimize != "conflicts"

    def most_colors(self, k: int | None) -> int:
        return min(k or len(self.palette), len(self.palette))

    def quick_bound(self, graph: Adjacency) -> Bound:
        if self.has_cost:
            return Bound(0, evidence=evidence("no_cost"))
        return super().quick_bound(graph)

    def label(self, solution: np.ndarray, labels: Sequence[Hashable]) -> dict[Hashable, Any]:
        if not self.has_cost and len(set(self.palette.capacities)) == 1:
            solution = self._on_first_colors(solution)
        names = self.palette.names
        return dict(zip(labels, (names[place] for place in solution.tolist()), strict=True))

    def _on_first_colors(self, solution: np.ndarray) -> np.ndarray:
        """A class on a color that no list names could have any other, and takes the earliest."""
        is_free = ~np.isin(solution, list(set().union(*self.constraints.choices.values())))
        _, ranks = np.unique(solution[is_free], return_inverse=True)
        renamed = solution.copy()
        renamed[is_free] = np.setdiff1d(np.arange(len(self.palette)), solution[~is_free])[ranks]
        return renamed

    def unlabel(self, solution: Mapping[Hashable, Any], graph: Graph) -> np.ndarray:
        """-1 for a vertex that has no color of the palette."""
        places = (self.palette.find(solution.get(label)) for label in graph.labels)
        return np.array([-1 if place is None else place for place in places], dtype=np.int64)

    def verified_value(self, graph: Graph, solution: Mapping[Hashable, Any]) -> float | None:
        places = self.unlabel(solution, graph)
        by_place = dict(zip(graph.labels, places.tolist(), strict=True))
        valid = (
            len(solution) == graph.num_vertices
            and places.min(initial=0) >= 0
            and all(places[vertex] in each for vertex, each in self.constraints.as_given.items())
            and (not self.is_proper or verify.is_coloring(graph, by_place))
            and not self.overfull(places)
        )
        return self.cost(graph, places) if valid else None

    def color_loads(self, places: np.ndarray) -> list[float]:
        return costs.color_loads(places, self.measures.loads, len(self.palette))

    def overfull(self, places: np.ndarray) -> list[int]:
        """The places of the colors whose loads are past their capacities."""
        pairs = zip(self.color_loads(places), self.palette.capacities, strict=True)
        return [place for place, pair in enumerate(pairs) if not costs.is_within(*pair)]

    def cost(self, graph: Graph, places: np.ndarray) -> float:
        """What is minimized, be that the number of colors."""
        edges, measures = graph.adjacency.edges, self.measures
        if self.minimize == "conflicts":
            return costs.added(measures.edge_weights[costs.clashing(places, edges)])
        if self.minimize == "proximity":
            positions = np.array(self.palette.positions)[places]
            return costs.proximity(positions, edges, measures.edge_weights) / measures.students
        if self.minimize == "changes":
            return len(self.moves(graph, places))
        if self.minimize == "imbalance":
            return costs.imbalance(self.color_loads(places))
        return len(np.unique(places))

    def agrees(self, recounted: float, claimed: float) -> bool:
        """Whether the two differ by no more than a solver's rounding of the input."""
        is_of_loads, measures = self.minimize == "imbalance", self.measures
        numbers = measures.loads if is_of_loads else measures.edge_weights
        resolution = _LOAD_RESOLUTION if is_of_loads else _WEIGHT_RESOLUTION
        is_exact = not (numbers % 1).any() and numbers.sum() * resolution < 1
        slack = 0 if is_exact else len(numbers) * numbers.sum() * resolution
        return math.isclose(recounted, claimed, rel_tol=1e-11, abs_tol=slack)

    def conflicts(self, graph: Graph, places: np.ndarray) -> list[list[Any]]:
        """The ends and the weight of each edge whose ends are alike, the heaviest first."""
        clashes = np.flatnonzero(costs.clashing(places, graph.adjacency.edges))
        weights = self.measures.edge_weights
        return [
            [*(graph.labels[end] for end in graph.adjacency.edges[at]), costs.added(weights[[at]])]
            for at in clashes[np.argsort(-weights[clashes], kind="stable")]
        ]

    def moves(self, graph: Graph, places: np.ndarray) -> list[list[Any]]:
        """Each vertex that has left its earlier color, with that color and its new one."""
        return [
            [graph.labels[vertex], name, self.palette.names[places[vertex]]]
            for vertex, name in self.earlier.items()
            if self.palette.find(name) != places[vertex]
        ]

    def fingerprint(self) -> bytes:
        palette, measures = self.palette, self.measures
        earlier = [(vertex, str(name)) for vertex, name in self.earlier.items()]
        facts = (
            (self.minimize, measures.students, earlier if self.minimize == "changes" else None),
            (list(map(str, palette.names)), list(map(float, palette.capacities))),
            palette.positions,
        )
        numbers = (getattr(measures, name).tobytes() for name in measures.sources)
        return b"".join([super().fingerprint(), repr(facts).encode(), *numbers])
