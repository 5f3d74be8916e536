"""Fewer colors lack the capacity for all loads, or for as many as `vertices` if there are any."""

import math

import numpy as np

from qtorch.problems import costs
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    heavy = len(proof["vertices"])
    return f"the capacities, and {heavy:,} heavy vertices" if heavy else "the sum of the loads"


def check(claim: Claim) -> str | None:
    problem, fewer = claim.allocation, math.ceil(claim.bound) - 1
    if fewer < 1:
        require(claim.bound <= claim.graph.num_vertices, "there is nothing to color")
        return None
    require(fewer <= len(problem.palette), "the palette has fewer colors than that")
    largest = np.sort(np.array(problem.palette.capacities, dtype=float))[::-1][:fewer]
    require(largest[0] < math.inf, "a color has no limit")
    loads = problem.measures.loads
    if heavy := claim.subgraph.num_vertices:
        lightest = loads[claim.vertices].min()
        require(lightest > 0, "a vertex has no load")
        fitting = np.floor(largest / lightest * (1 + 2**-51)).sum()
        require(fitting < heavy, "so many fit into fewer colors")
    else:
        require(costs.added(largest) < costs.added(loads), "fewer colors have enough capacity")
    return None
