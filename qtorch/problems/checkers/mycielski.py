"""A tower of generalized Mycielskians maps into the graph, edge onto edge.

The first `clique` of `vertices` are a clique. Each number in `layers` extends the list so far to a
cone over it: that many layers, of which the list is the first, and then an apex. For each edge u-v
so far, a layer's u is joined to the next layer's v. The apex is joined to all of the last layer.
Each cone needs one more color (Mycielski for two layers, Stiebitz for any). A vertex may recur.
"""

import numpy as np

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"
MOST_EDGES = 2**24


def words(proof: Evidence) -> str:
    steps = counted(len(proof["layers"]), "Mycielski step")
    return f"{steps} from a clique of {proof['clique']} vertices"


def check(claim: Claim) -> str | None:
    size, cones = int(claim.integers("clique")), claim.integers("layers").tolist()
    require(claim.bound <= size + len(cones), "the steps do not reach the bound")
    require(2 <= size <= claim.graph.max_degree + 1, "the graph has no clique of that size")
    require(size * (size - 1) // 2 <= claim.graph.num_edges, "the clique lacks an edge")
    edges = np.stack(np.triu_indices(size, 1), axis=1)
    for layers in cones:
        require(size <= size * layers < len(claim.vertices), "the layers do not fit the vertices")
        require(len(edges) * layers <= MOST_EDGES, "the steps make too many edges")
        both_ways, apex = np.concatenate([edges, edges[:, ::-1]]), size * layers
        between = [both_ways + size * np.array([layer, layer + 1]) for layer in range(layers - 1)]
        spokes = np.stack([np.arange(apex - size, apex), np.full(size, apex)], axis=1)
        edges, size = np.concatenate([edges, *between, spokes]), apex + 1
    require(size == len(claim.vertices), "the layers do not fit the vertices")
    require(claim.has_edges(*claim.vertices[edges].T), "a Mycielski step lacks an edge")
    return None
