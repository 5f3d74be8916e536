"""No loads are more even than these: the heaviest vertices alone, and the rest shared out.

The rest is cut no finer than the greatest common divisor of its loads.
"""

import math
import statistics
from fractions import Fraction

from qtorch.problems.checkers.claim import COST, Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = COST


def words(proof: Evidence) -> str:
    return "the most even share of the loads"


def check(claim: Claim) -> str | None:
    problem = claim.allocation
    require(problem.minimize == "imbalance", "it is for minimize=imbalance")
    loads, size = sorted(problem.measures.loads.tolist()), len(problem.palette)
    exact = {load: Fraction(repr(load)) for load in set(loads)}
    rest, shares = sum((exact[load] for load in loads), Fraction()), list[Fraction]()
    while loads and exact[loads[-1]] * (size - len(shares)) > rest:
        shares.append(exact[loads.pop()])
        rest -= shares[-1]
    left, parts = size - len(shares), [exact[load] for load in set(loads)]
    common = math.lcm(*(part.denominator for part in parts))
    drop = Fraction(math.gcd(*(int(part * common) for part in parts)) or 1, common)
    share, more = divmod(rest / drop, left or 1)
    shares += [(share + (place < more)) * drop for place in range(left)]
    least = math.sqrt(statistics.pvariance(shares))
    require(claim.bound <= least or problem.agrees(least, claim.bound), "they could be more even")
    return None
