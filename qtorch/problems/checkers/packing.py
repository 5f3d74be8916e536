"""A complete search found no valid coloring with `colors` of the palette's colors or fewer."""

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"a complete search: nothing fits into {counted(proof['colors'], 'color')}"


def check(claim: Claim) -> str | None:
    require(claim.allocation.needs_costs, "the run has neither capacities nor a cost")
    require(claim.bound <= claim.proof["colors"] + 1, "it is for fewer colors than the bound needs")
    return "that the search missed nothing"
