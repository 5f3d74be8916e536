"""`colors` runs parallel to `vertices`, and no solution has two vertices of one color.

So none outweighs the heaviest vertices of each color together. With `complement`, each color is a
clique. Vertices that are not listed were ruled out by the reductions.
"""

import math

import numpy as np

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Clique

PROBLEM = "clique"


def words(proof: Evidence) -> str:
    count = len(set(proof["colors"]))
    if proof["complement"]:
        return f"a cover by {counted(count, 'clique')}"
    return f"a coloring with {counted(count, 'color')}"


def check(claim: Claim) -> str | None:
    problem, graph, vertices = claim.problem, claim.graph, claim.vertices
    assert isinstance(problem, Clique)
    require(claim.proof["complement"] == problem.complement, "it is for the complement")
    require(claim.integers("colors").shape == vertices.shape, "each vertex needs one color")
    _, colors, sizes = np.unique(claim.integers("colors"), return_inverse=True, return_counts=True)
    color_of = np.full(graph.num_vertices, -1, dtype=np.int32)
    color_of[vertices] = colors
    unlisted = int((color_of < 0).sum())
    require(unlisted + len(vertices) == graph.num_vertices, "a vertex is listed twice")

    ends = color_of[graph.edges]
    within = np.count_nonzero((ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0))
    if problem.complement:
        require(within == (sizes * (sizes - 1) // 2).sum(), "a clique of the cover lacks an edge")
    else:
        require(not within, "an edge has one color at both ends")
    heaviest = np.zeros(len(sizes))
    np.maximum.at(heaviest, colors, 1.0 if problem.weights is None else problem.weights[vertices])
    require(math.fsum(heaviest.tolist()) <= claim.bound, "the colors allow more than the bound")
    if not unlisted:
        return None
    return f"that a best solution does without {counted(unlisted, 'vertex', 'vertices')}"
