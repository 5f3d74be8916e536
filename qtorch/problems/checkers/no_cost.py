"""No cost is negative."""

from qtorch.problems.checkers.claim import COST, Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = COST


def words(proof: Evidence) -> str:
    return "the fact that no cost is below 0"


def check(claim: Claim) -> str | None:
    require(claim.bound <= 0, "that shows no more than 0")
    return None
