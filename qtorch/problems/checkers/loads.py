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
    largest = sorted(problem.palette.capacities, reverse=True)[:fewer]
    require(largest[0] < math.inf, "a color has no limit")
    loads = problem.measures.loads
    if amount := claim.subgraph.num_vertices:
        require(unit := costs.as_written(loads[claim.vertices].min()), "a vertex has no load")
    else:
        distinct, counts = (each.tolist() for each in np.unique(loads, return_counts=True))
        unit = costs.common_divisor(distinct)
        pairs = zip(map(costs.as_written, distinct), counts, strict=True)
        amount = sum(load // unit * count for load, count in pairs)
    room = sum(costs.as_written(capacity) // unit for capacity in largest)
    require(room < amount, "fewer colors have enough capacity")
    return None
