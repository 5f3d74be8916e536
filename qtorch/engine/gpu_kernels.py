"""The Triton kernels that a solver will launch, and whether they can run."""

import torch

from qtorch.graphs import Adjacency
from qtorch.kernels.backend import cause_of, load_backend, triton_obstacle
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.solvers import Solver
from qtorch.solvers.ga_gcp import GaGcp
from qtorch.solvers.hybrid.coloring.core import MOST_DENSE_VERTICES
from qtorch.solvers.hybrid_gcp import HybridGcp
from qtorch.solvers.ma_gcp import MaGcp
from qtorch.solvers.qea_gcp import QeaGcp
from qtorch.solvers.qea_mcp import QeaMcp

# By operator, the most vertices and colors that its blocks hold; 0 where it has no such block.
Sizes = dict[str, tuple[int, int]]


def kernel_sizes(solver: type[Solver], vertices: int, max_degree: int, h_index: int) -> Sizes:
    """Of an outside solver, it is known only that it may draw random words."""
    colored = vertices, max_degree + 1
    by_solver: dict[type, Sizes] = {
        QeaGcp: {"repair_coloring": colored},
        QeaMcp: {"repair_clique": (vertices, 0)},
        MaGcp: {"resolve_conflicts": colored, "breed": colored},
        GaGcp: {"shift_conflicts": (vertices, 0)},
        HybridGcp: {"tabu_search": (min(vertices, MOST_DENSE_VERTICES), h_index + 1)},
    }
    own = next((by_solver[kind] for kind in solver.__mro__ if kind in by_solver), {})
    return own | {"fill_random": (0, 0)}


def kernel_obstacle(solver: type[Solver], graph: Adjacency, device: torch.device) -> str | None:
    """Why one of its kernels would give way. Each is run on a small input to find out."""
    if (obstacle := triton_obstacle()) is not None:
        return obstacle
    kernels = load_backend("triton", device)
    sizes = kernel_sizes(solver, graph.num_vertices, graph.max_degree, graph.h_index)
    try:
        with torch.cuda.device(device), limited_threads(1):
            for name, (vertices, colors) in sizes.items():
                if obstacle := getattr(kernels, name).obstacle(device, vertices, colors):
                    return obstacle
    except RuntimeError as error:
        return f"{device} cannot run a small kernel ({cause_of(error)})"
    return None
