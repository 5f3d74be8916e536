"""For each method of proof, its words and a check that shares no code with the prover."""

from typing import Protocol

from qtorch.problems.checkers import (
    branch_and_bound,
    clique,
    coloring,
    covering,
    crowded,
    even_share,
    exhaustion,
    forced_moves,
    least_cost,
    loads,
    matching,
    mycielski,
    no_cost,
    odd_cycle,
    overfull,
    packing,
    precolored,
    reductions,
    search,
)
from qtorch.problems.checkers.claim import COST, Claim, WrongProof, require
from qtorch.problems.evidence import Evidence


class Checker(Protocol):
    """A module, whose docstring says what the entries of its evidence mean."""

    @property
    def PROBLEM(self) -> str | None:
        """The name of the problem that it bounds, or "cost"; None for colors and cliques."""

    def words(self, proof: Evidence) -> str:
        """What follows "proven by". The vertices may be labels."""

    def check(self, claim: Claim) -> str | None:
        """Raises `WrongProof`, or returns the part that rests on a solver's word, if any."""


CHECKERS: dict[str, Checker] = {
    "branch_and_bound": branch_and_bound,
    "clique": clique,
    "coloring": coloring,
    "odd_cycle": odd_cycle,
    "overfull": overfull,
    "crowded": crowded,
    "backtracking": exhaustion,
    "sat": exhaustion,
    "palette": exhaustion,
    "precolored": precolored,
    "search": search,
    "mycielski": mycielski,
    "covering": covering,
    "matching": matching,
    "reductions": reductions,
    "loads": loads,
    "packing": packing,
    "least_cost": least_cost,
    "no_cost": no_cost,
    "even_share": even_share,
    "forced_moves": forced_moves,
}


def words(proof: Evidence) -> str:
    return CHECKERS[proof["method"]].words(proof)


def check(claim: Claim) -> str | None:
    """As `Checker.check`, for evidence of any method and in any state."""
    try:
        method = claim.proof["method"]
        require(method in CHECKERS, f"qtorch knows no method {method!r:.40}")
        checker = CHECKERS[method]
        fitting = (COST,) if claim.on_cost else (None, claim.problem.name)
        require(checker.PROBLEM in fitting, f"{method} is for another problem")
        checker.words(claim.proof)  # which may read other entries
        return checker.check(claim)
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise WrongProof("its entries are malformed") from error
