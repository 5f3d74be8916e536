"""`vertices` are the ends of edges, two by two, and each edge has one of the `amounts`.

An edge's amount covers that much of the weight of both its ends, and an independent set has at most
one of them. So none outweighs the amounts and the uncovered weights together. This is the dual of
the linear program; without weights it is a matching and the vertices that it misses.
"""

import math
from fractions import Fraction

import numpy as np

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Clique

PROBLEM = "clique"


def words(proof: Evidence) -> str:
    kind = "matching" if all(amount == 1 for amount in proof["amounts"]) else "weighted matching"
    return f"a {kind} of {counted(len(proof['amounts']), 'edge')}"


def check(claim: Claim) -> str | None:
    problem, size = claim.problem, claim.graph.num_vertices
    assert isinstance(problem, Clique)
    require(problem.complement, "a matching bounds an independent set only")
    amounts, ends = [float(each) for each in claim.proof["amounts"]], claim.vertices
    require(len(ends) == 2 * len(amounts), "each edge needs one amount")
    require(all(0 <= each < math.inf for each in amounts), "an amount is negative or not finite")
    require(claim.has_edges(ends[::2], ends[1::2]), "the matching has a pair that is no edge")

    # In Python's integers, so that nothing is rounded before the end.
    weights = [1.0] * size if problem.weights is None else problem.weights.tolist()
    ratios = [each.as_integer_ratio() for each in weights + amounts]
    scale = max((below for _, below in ratios), default=1)
    whole = np.array([above * (scale // below) for above, below in ratios], dtype=object)
    uncovered, paid = whole[:size], whole[size:]
    np.subtract.at(uncovered, ends, paid.repeat(2))
    most = Fraction(int(paid.sum() + uncovered[uncovered > 0].sum()), scale)
    require(float(most) <= claim.bound, "the matching allows more than the bound")
    return None
