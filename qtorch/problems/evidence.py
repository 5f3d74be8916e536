"""A bound, and the evidence for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

# What JSON can hold, so that it goes as it is into a checkpoint, a result or a message. "method"
# names a checker. "vertices", a flat list, is the only entry that names vertices: any other runs
# parallel to it, holds places in it, or is a plain figure.
Evidence = dict[str, Any]


def evidence(method: str, vertices: Sequence[int] | np.ndarray = (), **facts: Any) -> Evidence:
    """Arrays and NumPy's numbers become lists and Python's."""
    entries = {"method": method, "vertices": np.asarray(vertices, dtype=np.int64), **facts}
    return {
        key: each.tolist() if hasattr(each, "tolist") else each for key, each in entries.items()
    }


def renamed(proof: Evidence, names: Sequence[Any] | np.ndarray) -> Evidence:
    """With `names[v]` for each vertex v: its number in a larger graph, or its label."""
    if isinstance(names, np.ndarray):
        return proof | {"vertices": names[proof["vertices"]].tolist()}
    return proof | {"vertices": [names[vertex] for vertex in proof["vertices"]]}


@dataclass(frozen=True)
class Bound:
    """No solution is better than `value`. A bound on colors comes with the largest clique found.

    Without `evidence`, it rests on that clique, or else on the solver's word.
    """

    value: float
    clique: np.ndarray | None = None
    evidence: Evidence | None = None

    def proof(self) -> Evidence:
        """The clique if that is enough, as nothing is easier to check."""
        if self.clique is not None and len(self.clique) >= self.value:
            return evidence("clique", np.sort(self.clique))
        return self.evidence or evidence("search")

    def lifted(self, vertices: np.ndarray) -> "Bound":
        """From the subgraph on `vertices`, integer [its vertices], to the whole graph."""
        return Bound(
            self.value,
            None if self.clique is None else vertices[self.clique],
            self.evidence and renamed(self.evidence, vertices),
        )

    def raised_to(self, other: "Bound") -> "Bound":
        """The higher of two bounds on colors, with the larger of their cliques."""
        cliques = [each for each in (self.clique, other.clique) if each is not None]
        higher = other if other.value > self.value else self
        return replace(higher, clique=max(cliques, key=len, default=None))
