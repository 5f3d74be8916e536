"""`colors` runs parallel to `vertices`, and no solution has two vertices of one color.

So none outweighs the heaviest vertices of each color together. With `complement`, each color is a
clique. With `second_colors`, each vertex has two colors, and that weight is halved. Vertices
that are not listed were ruled out by the reductions.
"""

import math

import numpy as np

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Clique

PROBLEM = "clique"


def _keys(proof: Evidence) -> list[str]:
    return ["colors", "second_colors"] if "second_colors" in proof else ["colors"]


def words(proof: Evidence) -> str:
    count = len({color for key in _keys(proof) for color in proof[key]})
    is_double = "second_colors" in proof
    if proof["complement"]:
        return f"a {'double ' * is_double}cover by {counted(count, 'clique')}"
    return f"a coloring with {counted(count, 'color')}{', two to each vertex' * is_double}"


def check(claim: Claim) -> str | None:
    problem, graph, vertices = claim.problem, claim.graph, claim.vertices
    assert isinstance(problem, Clique)
    given = [claim.integers(key) for key in _keys(claim.proof)]
    require(all(each.shape == vertices.shape for each in given), "each vertex needs one color")
    require(len(given) == 1 or (given[0] != given[1]).all(), "a vertex has one color twice")
    _, colors, sizes = np.unique(np.concatenate(given), return_inverse=True, return_counts=True)
    color_of = np.full((len(given), graph.num_vertices), -1, dtype=np.int32)
    color_of[:, vertices] = colors.reshape(len(given), len(vertices))
    unlisted = int((color_of[0] < 0).sum())
    require(unlisted + len(vertices) == graph.num_vertices, "a vertex is listed twice")

    firsts, seconds = (color_of[:, ends] for ends in graph.edges.T)
    within = sum(np.count_nonzero((each == seconds) & (each >= 0)) for each in firsts)
    if problem.complement:
        require(within == (sizes * (sizes - 1) // 2).sum(), "a clique of the cover lacks an edge")
    else:
        require(not within, "an edge has one color at both ends")
    weights = np.ones(len(vertices)) if problem.weights is None else problem.weights[vertices]
    heaviest = np.zeros(len(sizes))
    np.maximum.at(heaviest, colors, np.tile(weights, len(given)))
    most = math.fsum(heaviest.tolist()) / len(given)
    most = most if (weights % 1).any() else math.floor(most)
    require(most <= claim.bound, "the colors allow more than the bound")
    if not unlisted:
        return None
    return f"that a best solution does without {counted(unlisted, 'vertex', 'vertices')}"
