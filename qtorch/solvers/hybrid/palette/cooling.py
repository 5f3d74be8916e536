"""Which temperatures matter, as learned from the costs that were seen at each."""

import numpy as np

from qtorch.problems.cost_model import CostModel

RUNGS = 48
# A run starts where this share of the way from the least cost to the highest is left.
HOT = 0.7
# Conflicts get few long before they get least, so this share of the last ones counts as no cost.
STUBBORN = 0.9
# The part of a run that is spread evenly over the temperatures from there down.
EVEN_PART = 0.15


class Cooling:
    """A ladder of temperatures, from one that frees every vertex to one that freezes all.

    A run lingers on each rung in proportion to the share of its cost that it sheds there.
    """

    SAVED = ("sums", "work")

    def __init__(self, model: CostModel) -> None:
        smallest, largest = _stakes(model)
        self._ladder = np.linspace(np.log(largest), np.log(smallest / 8), RUNGS + 1)
        self._stubborn = 0 if model.is_proper else STUBBORN
        self.sums, self.work = np.zeros(RUNGS), np.zeros(RUNGS)

    def temperatures(self, heights: np.ndarray) -> np.ndarray:
        """`heights` go from 0, the hottest, to RUNGS."""
        return np.exp(np.interp(heights, np.arange(RUNGS + 1), self._ladder))

    def record(self, heights: np.ndarray, costs: np.ndarray, work: float) -> None:
        """Each of the `costs` came after that much `work` at its height."""
        rungs = np.minimum(heights.astype(np.int64), RUNGS - 1).ravel()
        self.sums += np.bincount(rungs, costs.ravel(), RUNGS) * work
        self.work += np.bincount(rungs, minlength=RUNGS) * work

    def heights(self, progress: np.ndarray, bound: float) -> np.ndarray:
        """Where a run is after each share of its length. No cost is below `bound`."""
        seen = np.flatnonzero(self.work)
        costs = np.interp(np.arange(RUNGS + 1), seen + 0.5, self.sums[seen] / self.work[seen])
        costs = np.maximum.accumulate(costs[::-1])[::-1]
        costs = np.maximum(costs - bound - self._stubborn * (costs[-1] - bound), 0)
        span = costs[0] - costs[-1]
        is_used = costs[1:] <= costs[-1] + HOT * span
        shed = np.convolve(-np.diff(np.log(costs + 1)), [1, 2, 3, 2, 1], "same")
        shed *= is_used
        stays = EVEN_PART * is_used / is_used.sum() + (1 - EVEN_PART) * shed / (shed.sum() or 1)
        first = int(is_used.argmax())
        ends = np.concatenate([[0], np.cumsum(stays[first:])])
        return np.interp(progress * ends[-1], ends, np.arange(first, RUNGS + 1))


def _stakes(model: CostModel) -> tuple[float, float]:
    """About the least and the most by which one vertex's move changes the total."""
    if model.load_term == "squares":
        loads = model.loads[model.loads > 0].astype(float)
        return (2, 2 * loads.max() ** 2) if len(loads) else (1, 1)
    weights, pairs = model.edge_weights[model.edge_weights > 0], model.pair_costs
    if not len(weights) or not pairs.any():
        return 1, 1
    degrees = np.bincount(model.graph.edges.ravel(), np.repeat(model.edge_weights, 2))
    least = float(weights.min()) * pairs[pairs > 0].min()
    return least, max(float(degrees.max()) * pairs.mean(), float(weights.max()) * pairs.max())
