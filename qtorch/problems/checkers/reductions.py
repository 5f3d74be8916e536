"""Reductions turned the graph into one of `left` vertices, whose independent sets were bounded."""

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.problem import Clique

PROBLEM = "clique"


def words(proof: Evidence) -> str:
    if not proof["left"]:
        return "reductions"
    return f"reductions and a bound on the {counted(proof['left'], 'vertex', 'vertices')} left"


def check(claim: Claim) -> str | None:
    assert isinstance(claim.problem, Clique)
    require(claim.problem.complement, "reductions bound an independent set only")
    return "the whole bound"
