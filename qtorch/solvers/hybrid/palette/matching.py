"""Gives each class of a coloring the color that suits it best."""

import numpy as np

from qtorch.problems.cost_model import CostModel


def matched(model: CostModel, colors: np.ndarray) -> np.ndarray:
    """The same classes with the fewest changes from a warm start, or else the least overload.

    `colors`, int64 [vertices], is permitted, and so is the result.
    """
    loads, capacities = model.color_loads(colors), model.capacities
    is_of_changes = model.minimize == "changes"
    if model.permitted.all() and not is_of_changes:
        names = np.empty(model.size, dtype=np.int64)
        heaviest_first = np.lexsort((-np.bincount(colors, minlength=model.size), -loads))
        names[heaviest_first] = np.argsort(-capacities, kind="stable")
        return names[colors]
    from scipy.optimize import linear_sum_assignment

    order = np.argsort(colors, kind="stable")
    used, starts, classes = np.unique(colors[order], return_index=True, return_inverse=True)
    overloads = np.maximum(loads[used, None] - capacities, 0)
    costs = overloads / (overloads.sum(dtype=float) + 1)
    if is_of_changes:
        costs += np.add.reduceat(model.vertex_costs[order], starts)
    costs[~np.logical_and.reduceat(model.permitted[order], starts)] = np.inf
    renamed = np.empty_like(colors)
    renamed[order] = linear_sum_assignment(costs)[1][classes]
    return renamed
