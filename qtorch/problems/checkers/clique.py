"""`vertices` are a clique, so each needs a color of its own."""

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence
from qtorch.problems.verify_groups import share_a_group

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"a clique of {counted(len(proof['vertices']), 'vertex', 'vertices')}"


def check(claim: Claim) -> str | None:
    size = len(claim.vertices)
    if not share_a_group(claim.graph.groups, claim.vertices):
        require(claim.subgraph.num_edges == size * (size - 1) // 2, "the clique lacks an edge")
    require(claim.bound <= size, "the clique is smaller than the bound")
    return None
