"""The readable reference, for any device: tensor steps over the whole population."""

from qtorch.kernels.torch_backend.breeding import breed, resolve_conflicts
from qtorch.kernels.torch_backend.draws import fill_random
from qtorch.kernels.torch_backend.repair_clique import repair_clique
from qtorch.kernels.torch_backend.repair_coloring import repair_coloring
from qtorch.kernels.torch_backend.shift_conflicts import shift_conflicts
from qtorch.kernels.torch_backend.tabu import tabu_search

NAME = "torch"

__all__ = [
    "NAME",
    "breed",
    "fill_random",
    "repair_clique",
    "repair_coloring",
    "resolve_conflicts",
    "shift_conflicts",
    "tabu_search",
]
