"""No loads are more even than these: the heaviest vertices alone, and the rest shared out.

The rest is cut no finer than the greatest common divisor of its loads.
"""

import math
import statistics
from fractions import Fraction

from qtorch.problems import costs
from qtorch.problems.checkers.claim import COST, Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = COST


def words(proof: Evidence) -> str:
    return "the most even share of the loads"


def check(claim: Claim) -> str | None:
    problem = claim.allocation
    require(problem.minimize == "imbalance", "it is for minimize=imbalance")
    loads, size = sorted(problem.measures.loads.tolist()), len(problem.palette)
    exact = {load: costs.as_written(load) for load in set(loads)}
    rest, shares = sum((exact[load] for load in loads), Fraction()), list[Fraction]()
    while loads and exact[loads[-1]] * (size - len(shares)) > rest:
        shares.append(exact[loads.pop()])
        rest -= shares[-1]
    left, drop = size - len(shares), costs.common_divisor(loads)
    share, more = divmod(rest / drop, left or 1)
    shares += [(share + (place < more)) * drop for place in range(left)]
    least = math.sqrt(statistics.pvariance(shares))
    require(claim.bound <= least or problem.agrees(least, claim.bound), "they could be more even")
    return None
