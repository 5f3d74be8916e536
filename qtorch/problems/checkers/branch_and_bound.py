"""An exact search found no better solution. Nothing short of another such search checks that."""

from qtorch.problems.checkers.claim import Claim
from qtorch.problems.evidence import Evidence

PROBLEM = "clique"


def words(proof: Evidence) -> str:
    return "branch and bound"


def check(claim: Claim) -> str | None:
    return "that branch and bound left out no better solution"
