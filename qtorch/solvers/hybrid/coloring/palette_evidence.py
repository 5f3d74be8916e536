"""Turns a bound on a graph that was joined with a palette into evidence about the graph itself."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.problems.constraints import Constraints
from qtorch.problems.evidence import Evidence, evidence
from qtorch.proofs.coloring.order import neighbors_of


def against_any_coloring(
    graph: Adjacency, constraints: Constraints, clique: np.ndarray | None
) -> Evidence:
    """`clique` has the graph's own vertices of a clique that shows it, if one does."""
    listed = np.array(list(constraints.choices))
    if clique is None:
        return evidence("palette", listed, colors=None)
    if len(set().union(*(constraints.as_given[each] for each in clique.tolist()))) < len(clique):
        return evidence("crowded", clique)
    causes = _with_causes(graph, constraints, clique)
    return evidence("palette", np.intersect1d(causes, listed), colors=None)


def against_palette(
    graph: Adjacency, constraints: Constraints, clique: np.ndarray | None, size: int, named: int
) -> Evidence:
    """The palette has `size` colors, and the lists name `named`."""
    if clique is None:
        vertices = np.arange(graph.num_vertices)
    elif size < named:  # which colors it has to have is up to all the lists
        vertices = np.union1d(clique, list(constraints.choices))
    else:
        vertices = _with_causes(graph, constraints, clique)
    return evidence("palette", vertices, colors=size)


def _with_causes(graph: Adjacency, constraints: Constraints, clique: np.ndarray) -> np.ndarray:
    """The clique, and the vertices with one color left that narrow its choices, in turn."""
    choices, given = constraints.choices, constraints.as_given
    found = clique.tolist()
    seen = set(found)
    for vertex in found:  # grows on the way
        if vertex in choices and choices[vertex] == given[vertex]:
            continue
        for other in neighbors_of(graph, vertex).tolist():
            if other not in seen and len(choices.get(other, ())) == 1:
                seen.add(other)
                found.append(other)
    return np.sort(found)
