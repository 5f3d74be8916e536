"""Problems with a palette, as the options of a run and as a solver sees them."""

import numpy as np

from qtorch import Graph
from qtorch.engine.variant import Variant
from qtorch.problems.cost_model import CostModel

AIMS = ["conflicts", "proximity", "changes", "imbalance", "colors"]


def options_for(graph, minimize, k, seed, room=None, lists=0, scale=1):
    """`room` is the capacity in even shares. The first `lists` vertices lack some colors."""
    random, size = np.random.default_rng(seed), graph.num_vertices
    loads = random.integers(0, 9, size)
    options = {"minimize": minimize, "k": k, "loads": loads}
    if minimize in ("conflicts", "proximity"):
        weights = random.integers(0, 9, graph.num_edges) * scale
        options["edge_weights"] = dict(zip(map(tuple, graph.edges + 1), weights, strict=True))
    if minimize == "changes":
        options["warm_start"] = dict(enumerate(random.integers(0, k, size - 1).tolist(), 1))
    if room := room or (2 if minimize == "colors" else None):
        even = max(round(room * loads.sum() / k), loads.max())
        options["capacity"] = (even + random.integers(0, 3, k)).tolist()
    if lists:
        options["allowed"] = {at + 1: random.permutation(k)[1:].tolist() for at in range(lists)}
    return options


def model_of(graph, k, **options):
    posed, problem = Variant.take_from(options).pose(Graph.numbered(graph), "coloring", k)
    return CostModel.of(posed.adjacency, problem)
