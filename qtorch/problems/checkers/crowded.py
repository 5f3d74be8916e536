"""`vertices` are a clique whose lists together have fewer colors than it has vertices."""

from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = "coloring"


def words(proof: Evidence) -> str:
    return f"a clique of {len(proof['vertices'])} vertices with too few allowed colors"


def check(claim: Claim) -> str | None:
    vertices = claim.vertices.tolist()
    size = len(vertices)
    require(claim.subgraph.num_edges == size * (size - 1) // 2, "the clique lacks an edge")
    require(all(vertex in claim.choices for vertex in vertices), "a vertex may take any color")
    colors = frozenset().union(*(claim.choices[vertex] for vertex in vertices))
    require(len(colors) < size, "the clique has enough colors")
    return None
