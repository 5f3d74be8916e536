"""`vertices` are edges to be colored. One color goes to at most half as many as they have ends."""

import numpy as np

from qtorch.problems.checkers.claim import Claim, WrongProof, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Coloring

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"an overfull subgraph of {len(proof['vertices']):,} edges"


def check(claim: Claim) -> str | None:
    if not isinstance(claim.problem, Coloring) or claim.problem.ends is None:
        raise WrongProof("it is for colorings of edges")
    edges = claim.subgraph.num_vertices
    per_color = len(np.unique(claim.problem.ends[claim.vertices])) // 2
    require(edges > (np.ceil(claim.bound) - 1) * per_color, "the subgraph is not that full")
    return None
