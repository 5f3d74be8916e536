"""Bounds on a `CostModel`'s total that take no search."""

import math
from typing import TYPE_CHECKING

import numpy as np

from qtorch.problems.evidence import Bound, evidence

if TYPE_CHECKING:
    from qtorch.problems.cost_model import CostModel


def quick_bound(model: "CostModel") -> Bound:
    by_loads = _colors_for_loads(model)
    if model.load_term == "used":
        return by_loads
    if by_loads.value > model.size:
        return Bound(math.inf, evidence=by_loads.evidence)
    if model.load_term == "squares":
        return Bound(_evenest_squares(model), evidence=evidence("even_share"))
    if model.minimize == "changes":
        return _forced_moves(model)
    return Bound(0, evidence=evidence("no_cost"))


def _colors_for_loads(model: "CostModel") -> Bound:
    """The largest colors must hold all loads, and of the vertices with some load or more, all."""
    best, least_load = min(model.graph.num_vertices, 1), None
    if model.is_complete and model.has_capacities:
        capacities = np.sort(model.capacities)[::-1]
        best = _needed(capacities, int(model.loads.sum()))
        loads, counts = np.unique(model.loads[model.loads > 0], return_counts=True)
        as_heavy = np.cumsum(counts[::-1])[::-1]
        for at in np.unique(np.linspace(0, len(loads) - 1, 256).astype(int)).tolist():
            if (needed := _needed(capacities // loads[at], int(as_heavy[at]))) > best:
                best, least_load = needed, loads[at]
    heavy = () if least_load is None else np.flatnonzero(model.loads >= least_load)
    return Bound(best, evidence=evidence("loads", heavy))


def _needed(room: np.ndarray, amount: int) -> int:
    """How many of `room`, which descends, hold `amount`; one more than all if they cannot."""
    return int(np.searchsorted(np.cumsum(room), amount)) + 1


def _evenest_squares(model: "CostModel") -> int:
    """A vertex above the even share has a color to itself. The rest pour out like water."""
    loads, size = np.sort(model.loads)[::-1].tolist(), model.size
    rest, squares, alone = sum(loads), 0, 0
    while alone < len(loads) and loads[alone] * (size - alone) > rest:
        rest, squares, alone = rest - loads[alone], squares + loads[alone] ** 2, alone + 1
    if not rest:
        return squares
    drop = math.gcd(*loads[alone:])
    share, more = divmod(rest // drop, size - alone)
    return squares + drop**2 * ((size - alone - more) * share**2 + more * (share + 1) ** 2)


def _forced_moves(model: "CostModel") -> Bound:
    """A vertex must leave a color that it may not have, and one of each clashing pair must."""
    start = model.start
    assert start is not None
    stays = (model.vertex_costs == 0) & model.permitted
    is_counted = ~stays.any(axis=1)
    forced, paired = np.flatnonzero(is_counted).tolist(), []
    ends = start[model.graph.edges]
    for pair in model.graph.edges[(ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0)].tolist():
        if not is_counted[pair].any():
            is_counted[pair] = True
            paired += pair
    proof = evidence("forced_moves", forced + paired, alone=len(forced))
    return Bound(len(forced) + len(paired) // 2, evidence=proof)
