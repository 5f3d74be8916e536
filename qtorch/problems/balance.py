"""Evening out the class sizes of a finished coloring."""

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.coloring.kempe import even_out
from qtorch.problems.constraints import Constraints

# Visits to a neighbor: some hundredths of a second, and more for a large graph.
BUDGET, BUDGET_PER_VERTEX, BUDGET_PER_EDGE = 20_000_000, 200, 20


def balanced(graph: Adjacency, colors: np.ndarray, constraints: Constraints) -> np.ndarray:
    """`colors`, int64 [vertices], with the same colors in more even classes if that is asked."""
    if not constraints.balance or not len(colors):
        return colors
    names, classes, sizes = np.unique(colors, return_inverse=True, return_counts=True)
    lists: dict[frozenset[int], int] = {frozenset(names.tolist()): 0}
    list_of = np.zeros(len(colors), dtype=np.int64)
    for vertex, choices in constraints.choices.items():
        list_of[vertex] = lists.setdefault(choices, len(lists))
    permitted = np.array([np.isin(names, list(choices)) for choices in lists])
    budget = BUDGET + BUDGET_PER_VERTEX * graph.num_vertices + BUDGET_PER_EDGE * graph.num_edges
    even_out(graph.offsets, graph.neighbors, classes, sizes, list_of, permitted, budget)
    return names[classes]
