"""A complete search found no valid coloring that costs less. Only another could check that."""

from qtorch.problems.checkers.claim import COST, Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = COST


def words(proof: Evidence) -> str:
    return "a complete search for a lower cost"


def check(claim: Claim) -> str | None:
    require(claim.allocation.has_cost, "the run has no cost")
    return "that the search missed nothing"
