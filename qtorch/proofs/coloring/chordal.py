"""A chordal graph has an order in which each vertex's earlier neighbors form a clique."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.proofs.coloring.order import VISIT, most_joined_first, neighbors_of
from qtorch.proofs.stepwise import Steps


def chordal_clique(graph: Adjacency) -> Steps[np.ndarray]:
    """The largest such clique before the order first fails: of a chordal graph, a largest of all.

    Peeling a chordal graph for that many colors leaves nothing, and so colors it.
    """
    place = np.full(graph.num_vertices, -1)
    largest = np.empty(0, dtype=np.int64)
    for count, vertex in enumerate(most_joined_first(graph)):
        around = neighbors_of(graph, vertex)
        yield 30_000 + VISIT * len(around)
        earlier = around[place[around] >= 0]
        if len(earlier) > 1:
            # The latest one's own earlier neighbors are known to be a clique.
            theirs = neighbors_of(graph, int(earlier[place[earlier].argmax()]))
            if np.isin(earlier, theirs, assume_unique=True).sum() < len(earlier) - 1:
                break
        if len(earlier) >= len(largest):
            largest = np.append(earlier, vertex)
        place[vertex] = count
    return largest
