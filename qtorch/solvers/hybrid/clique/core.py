"""What a clique search works on: some vertices, in the layouts that the searches read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qtorch.checks import check_flag, check_integer
from qtorch.graphs import Adjacency
from qtorch.kernels import RandomStream
from qtorch.kernels.device_graph import pack_rows
from qtorch.problems import Clique
from qtorch.problems.bounds import clique_size_limit

# A clash table has a bit for each pair of vertices, and clash lists about 50 bytes for each clash.
MOST_TABLE_VERTICES = 8192
MOST_BUILT_CLASHES = 3_000_000


@dataclass(frozen=True, kw_only=True)
class SearchParameters:
    """Those of `hybrid_mcp` that its searches read."""

    population: int = 2
    qbits: bool = True

    def __post_init__(self) -> None:
        check_integer("solver.population", self.population, 1)
        check_flag("solver.qbits", self.qbits)


class CliqueCore:
    """`vertices` are numbers in the whole graph. Two of them clash if no solution has both.

    Those are the edges of the whole graph for an independent set, and otherwise its missing edges.
    `weights` is float64 [vertices], or empty for ones.
    """

    def __init__(
        self,
        whole: Adjacency,
        vertices: np.ndarray,
        problem: Clique,
        random: RandomStream,
        parameters: SearchParameters,
    ) -> None:
        self.random, self.parameters = random, parameters
        weights, complement = problem.weights, problem.complement
        self.vertices, self.size = vertices, len(vertices)
        self.weights = np.empty(0) if weights is None else weights[vertices]
        self.graph, self._complement = whole.induced(vertices), complement
        degrees = self.graph.degrees
        self.clash_degrees = degrees if complement else self.size - 1 - degrees
        self.clash_arcs = int(self.clash_degrees.sum())

    @property
    def fits_table(self) -> bool:
        return self.size <= MOST_TABLE_VERTICES

    @property
    def fits_lists(self) -> bool:
        return self._complement or self.clash_arcs <= 2 * MOST_BUILT_CLASHES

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
        largest_clique = clique_size_limit(self.size - 1 - self.clash_degrees)
        most = min(int(self.clash_degrees.max()), largest_clique)
        return pack_rows(self.clash_matrix(), spare_rows=1), max(most.bit_length(), 1)

    def weigh(self, cliques: np.ndarray) -> np.ndarray:
        """float64 [population], from `cliques`: bool [population, vertices]."""
        return (cliques * self.weights if len(self.weights) else cliques).sum(axis=1, dtype=float)
