"""An `Allocation` as a solver sees it: hard limits and a sum of three terms, in whole numbers."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.problems import quick_costs
from qtorch.problems.allocation import Allocation
from qtorch.problems.evidence import Bound
from qtorch.problems.whole_units import Units, whole_units

# The sums of all edge weights, of all loads, and of all loads if they are to be squared.
MOST_WEIGHT, MOST_LOAD, MOST_SQUARED_LOAD = 2**48, 2**50, 2**30
# An error below this share of a cost or of a capacity is one of floating point.
_NEGLIGIBLE_COST, _NEGLIGIBLE_LOAD = 1e-7, 1e-10
_LOAD_TERMS: dict[str, Literal["squares", "used"]] = {"imbalance": "squares", "colors": "used"}


@dataclass(frozen=True, kw_only=True, eq=False)
class CostModel:
    """The total of `colors`, int64 [vertices], is the sum of:

    - `edge_weights`, int64 [edges], each times its ends' entry of `pair_costs`, int64 [size, size];
    - each vertex's entry of `vertex_costs`, int64 [vertices, size];
    - by `load_term`, the squares of the colors' loads or the number of colors in use.

    A valid coloring keeps to `permitted`, bool [vertices, size], and its `loads`, int64 [vertices],
    to `capacities`, int64 [size]. If it `is_proper`, neighbors differ. The tables may be read-only.
    """

    graph: Adjacency
    size: int
    minimize: str
    is_proper: bool
    permitted: np.ndarray
    edge_weights: np.ndarray
    pair_costs: np.ndarray
    vertex_costs: np.ndarray
    loads: np.ndarray
    capacities: np.ndarray
    load_term: Literal["none", "squares", "used"]
    # The warm start, int64 [vertices], with -1 for a vertex that has no color of the palette.
    start: np.ndarray | None
    # Whether rounding has left every valid coloring valid, without which no search proves anything.
    is_complete: bool
    # The bound on colors that stands for no valid coloring.
    too_many: int
    # So many of the total's units make one of the input's, and the cost is shared by `students`.
    scale: float
    students: int
    # How far rounding may have moved a cost.
    slack: float

    @classmethod
    def of(cls, graph: Adjacency, problem: Allocation) -> "CostModel":
        minimize, measures, size = problem.minimize, problem.measures, len(problem.palette)
        weights = whole_units(measures.edge_weights, MOST_WEIGHT)
        is_squared = minimize == "imbalance"
        loads = whole_units(measures.loads, MOST_SQUARED_LOAD if is_squared else MOST_LOAD)
        capacities, is_complete = _capacities(problem.palette.capacities, loads)
        pair_costs = _pair_costs(minimize, np.array(problem.palette.positions))
        units = loads if is_squared else weights
        rounded = len(units.numbers) * (1 if is_squared else int(pair_costs.max()))
        return cls(
            graph=graph,
            size=size,
            minimize=minimize,
            is_proper=problem.is_proper,
            permitted=_permitted(problem, graph.num_vertices),
            edge_weights=weights.numbers * pair_costs.any(),
            pair_costs=pair_costs,
            vertex_costs=_vertex_costs(problem, graph.num_vertices),
            loads=loads.numbers,
            capacities=capacities,
            load_term=_LOAD_TERMS.get(minimize, "none"),
            start=problem.constraints.start,
            is_complete=is_complete,
            too_many=max(size, graph.num_vertices * problem.palette.is_ample) + 1,
            scale=units.scale,
            students=measures.students,
            slack=0 if units.is_exact else rounded / units.scale,
        )

    @cached_property
    def has_capacities(self) -> bool:
        """Whether any of them could be exceeded."""
        return bool(self.capacities.min() < self.loads.sum())

    def arc_weights(self) -> np.ndarray:
        """int64: the edges' weights, in the order of `graph.neighbors`."""
        graph = self.graph
        leads_up = np.repeat(np.arange(graph.num_vertices), graph.degrees) < graph.neighbors
        weights = np.empty(len(leads_up), dtype=np.int64)
        # The arcs that lead up are the edges in order. The others are ordered by the upper end.
        weights[leads_up] = self.edge_weights
        weights[~leads_up] = self.edge_weights[np.argsort(graph.edges[:, 1], kind="stable")]
        return weights

    def color_loads(self, colors: np.ndarray) -> np.ndarray:
        """int64 [size]."""
        loads = np.zeros(self.size, dtype=np.int64)
        np.add.at(loads, colors, self.loads)
        return loads

    def total(self, colors: np.ndarray) -> int:
        if self.load_term == "used":
            return len(np.unique(colors))
        if self.load_term == "squares":
            return int(np.square(self.color_loads(colors)).sum())
        one, other = colors[self.graph.edges.T]
        of_edges = self.edge_weights @ self.pair_costs[one, other]
        return int(of_edges + self.vertex_costs[np.arange(len(colors)), colors].sum())

    def is_valid(self, colors: np.ndarray) -> bool:
        one, other = colors[self.graph.edges.T]
        return bool(
            self.permitted[np.arange(len(colors)), colors].all()
            and not (self.is_proper and (one == other).any())
            and (self.color_loads(colors) <= self.capacities).all()
        )

    def cost_of(self, total: int) -> float:
        """A total as its user knows it."""
        cost: float = int(total)
        if self.minimize == "imbalance":
            spread = self.size * int(total) - int(self.loads.sum()) ** 2
            cost = math.sqrt(max(spread, 0)) / self.size
        if self.scale != 1 and self.minimize in ("conflicts", "proximity", "imbalance"):
            cost = float(f"{cost / self.scale:.12g}")
        return cost / self.students if self.minimize == "proximity" else cost

    def bound_of(self, bound: Bound) -> Bound:
        """One on the total as one on the cost. An infinite one says that no coloring is valid."""
        if self.load_term == "used":
            return replace(bound, value=self.too_many) if bound.value == math.inf else bound
        if bound.value == math.inf:
            return bound
        cost = self.cost_of(int(bound.value))
        if self.slack > _NEGLIGIBLE_COST * cost:
            cost = max(cost - self.slack, 0)
        return replace(bound, value=cost)

    @cached_property
    def quick_bound(self) -> Bound:
        """On the total, from counting alone."""
        return quick_costs.quick_bound(self)

    @property
    def least_total(self) -> float:
        return self.quick_bound.value

    def first_bound(self) -> Bound:
        return self.bound_of(self.quick_bound)


def _pair_costs(minimize: str, positions: np.ndarray) -> np.ndarray:
    gaps = np.abs(positions[:, None] - positions)
    if minimize == "proximity":
        return np.where(gaps > 0, 32 >> np.minimum(gaps, 6), 0)
    return (gaps == 0) * np.int64(minimize == "conflicts")


def _permitted(problem: Allocation, vertices: int) -> np.ndarray:
    permitted = np.ones((vertices, len(problem.palette)), dtype=bool)
    for vertex, colors in problem.constraints.choices.items():
        permitted[vertex] = False
        permitted[vertex, list(colors)] = True
    return permitted


def _vertex_costs(problem: Allocation, vertices: int) -> np.ndarray:
    """Pages of zeros that are never written take no memory."""
    table = np.zeros((vertices, len(problem.palette)), dtype=np.int64)
    if problem.minimize == "changes" and (start := problem.constraints.start) is not None:
        table[list(problem.earlier)] = 1
        table[np.flatnonzero(start >= 0), start[start >= 0]] = 0
    return table


def _capacities(given: tuple[float, ...], loads: Units) -> tuple[np.ndarray, bool]:
    """Loads that were rounded up get as much more room, if that is too little to show."""
    total, scale = int(loads.numbers.sum()), Fraction(loads.scale)
    exact = [total if each == math.inf else int(Fraction(str(each)) * scale) for each in given]
    binding = [each for each, limit in zip(exact, given, strict=True) if limit and each < total]
    room = 0 if loads.is_exact else len(loads.numbers) + 1
    is_complete = room <= _NEGLIGIBLE_LOAD * min(binding, default=math.inf)
    widened = [each + room * is_complete if each else 0 for each in exact]
    return np.array([min(each, total) for each in widened], dtype=np.int64), is_complete
