"""What a coloring search works on."""

from dataclasses import dataclass

from qtorch.checks import check_flag, check_integer, check_number
from qtorch.errors import InputError
from qtorch.solvers.base import Task

# A search with a bit matrix takes no more, as a move costs it time in proportion to the vertices.
MOST_DENSE_VERTICES = 8192


@dataclass(frozen=True, kw_only=True)
class SearchParameters:
    """Those of `hybrid_gcp` that its searches read."""

    population: int = 2
    gpu_population: int = 256
    qbit_share: float = 0.1
    elites: bool = True

    def __post_init__(self) -> None:
        for name in ("population", "gpu_population"):
            check_integer(f"solver.{name}", size := getattr(self, name), 2)
            if size % 2:
                raise InputError(f"solver.{name} must be even, to form pairs, not {size}")
        check_number("solver.qbit_share", self.qbit_share, 0, 1)
        check_flag("solver.elites", self.elites)


@dataclass(frozen=True)
class ColoringCore:
    """The graph of `task` is one connected component of what the reductions leave."""

    task: Task
    parameters: SearchParameters

    @property
    def fits_matrix(self) -> bool:
        return self.task.graph.num_vertices <= MOST_DENSE_VERTICES
