"""`vertices` go around a cycle of odd length, on which two colors cannot alternate."""

import numpy as np

from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"an odd cycle of {len(proof['vertices']):,} vertices"


def check(claim: Claim) -> str | None:
    require(len(claim.vertices) % 2, "the cycle is even")
    require(claim.has_edges(claim.vertices, np.roll(claim.vertices, 1)), "the cycle lacks an edge")
    require(claim.bound <= 3, "an odd cycle needs only 3 colors")
    return None
