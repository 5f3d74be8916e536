"""The first `alone` of `vertices` may not keep their colors. The others are clashing pairs."""

from qtorch.errors import counted
from qtorch.problems.checkers.claim import COST, Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = COST


def words(proof: Evidence) -> str:
    alone, pairs = proof["alone"], (len(proof["vertices"]) - proof["alone"]) // 2
    parts = [f"{counted(alone, 'vertex', 'vertices')} that cannot stay"] * (alone > 0)
    parts += [f"{counted(pairs, 'separate clash', 'separate clashes')} in the start"] * (pairs > 0)
    return " and ".join(parts) or "the fact that no cost is below 0"


def check(claim: Claim) -> str | None:
    problem, alone = claim.allocation, int(claim.integers("alone"))
    require(problem.minimize == "changes", "it is for minimize=changes")
    require(0 <= alone <= claim.subgraph.num_vertices, "it names too few vertices")
    vertices = claim.vertices.tolist()
    require(all(vertex in problem.earlier for vertex in vertices), "a vertex had no color")
    earlier = [problem.palette.find(problem.earlier[vertex]) for vertex in vertices]
    for vertex, place in zip(vertices[:alone], earlier, strict=False):
        require(place is None or place not in claim.choices.get(vertex, {place}), "one may stay")
    first, second = claim.vertices[alone:].reshape(-1, 2).T
    require(earlier[alone::2] == earlier[alone + 1 :: 2], "a pair had two colors")
    require(claim.has_edges(first, second), "a pair is no edge")
    require(claim.bound <= alone + len(first), "that shows fewer moves than the bound")
    return None
