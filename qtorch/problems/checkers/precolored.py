"""`vertices` are each forced to have one color, and no two of them the same."""

from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"{len(proof['vertices'])} vertices that are fixed to different colors"


def check(claim: Claim) -> str | None:
    lists = [claim.choices.get(vertex, frozenset()) for vertex in claim.vertices.tolist()]
    require(all(len(colors) == 1 for colors in lists), "a vertex's color is not fixed")
    require(claim.bound <= len(set(lists)), "fewer colors are fixed than the bound")
    return None
