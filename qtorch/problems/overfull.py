"""A bound for edge colorings: the edges of one color are a matching."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.toolkit.peeling import peel
from qtorch.problems.evidence import Bound, evidence

# Subgraphs are tried in plain Python: of a larger graph none, and of a small one with no kernel.
MOST_EDGES, FEW_EDGES = 100_000, 200


def overfull_bound(ends: np.ndarray) -> Bound:
    """m edges among n vertices need m / floor(n / 2) colors. `ends` is integer [edges, 2]."""
    names, ends = np.unique(ends, return_inverse=True)
    ends = ends.reshape(-1, 2)
    inside = np.ones(len(names), dtype=bool)
    if 0 < len(ends) <= MOST_EDGES:
        inside = _fullest_part(ends, _sparsest_first(ends, len(names))[::-1])
    edges = np.flatnonzero(inside[ends].all(axis=1))
    return Bound(_colors(len(edges), int(inside.sum())), evidence=evidence("overfull", edges))


def _colors(edges: int, vertices: int) -> int:
    return -(-edges // max(vertices // 2, 1))


def _sparsest_first(ends: np.ndarray, size: int) -> np.ndarray:
    if len(ends) <= FEW_EDGES:
        return np.argsort(np.bincount(ends.ravel()), kind="stable")
    graph = Adjacency.from_pairs(size, ends)
    return peel(graph.offsets, graph.neighbors)[0]


def _fullest_part(ends: np.ndarray, order: np.ndarray) -> np.ndarray:
    """bool [vertices]: the best of the components that arise as vertices are added in `order`."""
    pairs = np.sort(np.argsort(order)[ends], axis=1)
    pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
    leader, edges = list(range(len(order))), [0] * len(order)
    members = [[place] for place in leader]
    most, fullest, size = 0, members[0], 0
    for first, second in pairs.tolist():
        large, small = leader[first], leader[second]
        if large != small:
            if len(members[large]) < len(members[small]):
                large, small = small, large
            for place in members[small]:
                leader[place] = large
            members[large] += members[small]
            edges[large] += edges[small]
        edges[large] += 1
        if (colors := _colors(edges[large], len(members[large]))) > most:
            most, fullest, size = colors, members[large], len(members[large])
    return np.isin(np.arange(len(order)), order[fullest[:size]])
