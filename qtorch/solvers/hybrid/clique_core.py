"""The vertices that a clique search works on, in the layouts that its searches read."""

from functools import cached_property

import numpy as np

from qtorch.graphs import Adjacency
from qtorch.kernels.device_graph import pack_rows

# A clash table has a bit for each pair of vertices, and clash lists about 50 bytes for each clash.
MOST_TABLE_VERTICES = 8192
MOST_BUILT_CLASHES = 3_000_000


class CliqueCore:
    """`vertices` are numbers in the whole graph. Two of them clash if no solution has both.

    Those are the edges of the whole graph with `complement`, and otherwise its missing edges.
    `weights` is float64 [vertices], or empty for ones.
    """

    def __init__(
        self, whole: Adjacency, vertices: np.ndarray, weights: np.ndarray | None, complement: bool
    ) -> None:
        self.vertices, self.size = vertices, len(vertices)
        self.weights = np.empty(0) if weights is None else weights[vertices]
        self.graph, self._complement = whole.induced(vertices), complement
        degrees = self.graph.degrees
        self.clash_degrees = degrees if complement else self.size - 1 - degrees

    @property
    def fits_table(self) -> bool:
        return self.size <= MOST_TABLE_VERTICES

    @property
    def fits_lists(self) -> bool:
        return self._complement or int(self.clash_degrees.sum()) <= 2 * MOST_BUILT_CLASHES

    @cached_property
    def clashes(self) -> Adjacency:
        return self.graph if self._complement else self.graph.complement()

    def clash_matrix(self) -> np.ndarray:
        matrix = self.graph.matrix()
        if not self._complement:
            np.logical_not(matrix, out=matrix)
            np.fill_diagonal(matrix, False)
        return matrix

    @cached_property
    def table(self) -> tuple[np.ndarray, int]:
        """The rows of a clash table, and the bits that its counts need."""
        joined = np.sort(self.size - 1 - self.clash_degrees)[::-1]
        largest_clique = int((joined >= np.arange(self.size)).sum())
        most = min(int(self.clash_degrees.max()), largest_clique)
        return pack_rows(self.clash_matrix(), spare_rows=1), max(most.bit_length(), 1)

    def weigh(self, cliques: np.ndarray) -> np.ndarray:
        """float64 [population], from `cliques`: bool [population, vertices]."""
        return (cliques * self.weights if len(self.weights) else cliques).sum(axis=1, dtype=float)
