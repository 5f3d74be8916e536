"""`vertices` have whole `weights`, and no independent set of them weighs more than `limit`.

Each color holds one such set, so the colors are at least the total weight over `limit`. A bound
above that is `searched`: branch and bound found no cover of these vertices by fewer sets.
"""

import numpy as np

from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"
# Some ten seconds of search, and what its bit matrix and its recursion can hold.
MOST_STEPS, MOST_VERTICES, MOST_MEMBERS = 30_000_000, 10_000, 500


def words(proof: Evidence) -> str:
    total, limit = sum(proof["weights"]), proof["limit"]
    weighed = f"{len(proof['vertices']):,} vertices that weigh {total:,}"
    if set(proof["weights"]) == {1}:
        weighed = f"{total:,} vertices"
    search = ", and a search of the covers that this leaves" if proof["searched"] else ""
    return f"{weighed}, of which one color holds at most {limit:,}{search}"


def check(claim: Claim) -> str | None:
    weights, limit = claim.integers("weights"), int(claim.integers("limit"))
    require(weights.shape == (claim.subgraph.num_vertices,), "each vertex needs one weight")
    require((weights >= 0).all() and limit > 0, "the weights and their limit must be positive")
    shown = -(-sum(weights.tolist()) // limit)
    require(claim.bound <= shown or claim.proof["searched"] is True, "the weights are too small")
    trusted = [] if claim.bound <= shown else [f"the step from {shown} colors to {claim.bound}"]
    if not (claim.thorough and _confirm_limit(claim, weights, limit)):
        trusted.insert(0, f"that no independent set weighs more than {limit:,}")
    return ", and ".join(trusted) or None


def _confirm_limit(claim: Claim, weights: np.ndarray, limit: int) -> bool:
    """Searches for a heavier set. False means that this would take too long."""
    order = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    if len(order) > MOST_VERTICES:
        return False
    rows = np.packbits(claim.subgraph.induced(order).matrix(), axis=1, bitorder="little")
    neighbors = [int.from_bytes(row.tobytes(), "little") for row in rows]
    weight, steps = weights[order].tolist(), 0

    def stays_within(candidates: int, room: int, members: int) -> bool:
        """A set has at most one vertex of a clique, so cliques that fit the room need no search."""
        nonlocal steps
        require(room >= 0, "an independent set weighs more than the limit")
        steps += candidates.bit_count() + 1
        if steps > MOST_STEPS or members > MOST_MEMBERS:
            return False
        rest, spare, branches = candidates, room, []
        while rest:
            heaviest = (rest & -rest).bit_length() - 1
            if weight[heaviest] > spare:
                branches.append(heaviest)
                rest &= rest - 1
                continue
            spare, clique = spare - weight[heaviest], rest
            while clique:
                bit = clique & -clique
                rest, clique = rest ^ bit, clique & neighbors[bit.bit_length() - 1]
        for vertex in reversed(branches):
            candidates ^= 1 << vertex
            others = candidates & ~neighbors[vertex]
            if not stays_within(others, room - weight[vertex], members + 1):
                return False
        return True

    return stays_within((1 << len(order)) - 1, limit, 0)
