"""A complete search found no coloring of `vertices` with `colors` colors; None stands for any.

Only another such search could check that. For a clique there are no `colors`: it found none better.
"""

from qtorch.errors import counted
from qtorch.problems.checkers.claim import Claim, require
from qtorch.problems.evidence import Evidence

PROBLEM = None
_SEARCHES = {
    "backtracking": "backtracking",
    "sat": "a SAT solver",
    "palette": "a bound on the graph joined with its palette",
}


def words(proof: Evidence) -> str:
    search = _SEARCHES[proof["method"]]
    return f"{search}: {_finding(proof)}" if "colors" in proof else search


def check(claim: Claim) -> str | None:
    if claim.problem.name != "coloring":
        return "that the search missed nothing"
    colors = claim.proof["colors"]
    require(claim.subgraph.num_vertices, "it names no vertex")
    if colors is None:
        require(claim.choices, "without lists, there is always a coloring")
    else:
        require(claim.bound <= colors + 1, "it is for fewer colors than the bound needs")
        require(claim.choices or claim.subgraph.h_index >= colors, "so many colors are enough")
    return f"that {_finding(claim.proof)}"


def _finding(proof: Evidence) -> str:
    vertices = counted(len(proof["vertices"]), "vertex", "vertices")
    colors = (
        "their allowed colors" if proof["colors"] is None else counted(proof["colors"], "color")
    )
    return f"{vertices} cannot be colored with {colors}"
