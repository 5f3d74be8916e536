"""A bound that came with no evidence, as one does from a checkpoint of version 0.1.0."""

from qtorch.problems.checkers.claim import Claim
from qtorch.problems.evidence import Evidence

PROBLEM = None


def words(proof: Evidence) -> str:
    return "the solver's own search"


def check(claim: Claim) -> str | None:
    return "the whole bound"
