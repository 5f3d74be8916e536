"""The CPU backend: compiled, threaded over individuals, working on the tensors' own memory."""

from qtorch.kernels.numba_backend.breeding import breed, resolve_conflicts
from qtorch.kernels.numba_backend.random_words import fill_random
from qtorch.kernels.numba_backend.repair_clique import repair_clique
from qtorch.kernels.numba_backend.repair_coloring import repair_coloring
from qtorch.kernels.numba_backend.shift_conflicts import shift_conflicts
from qtorch.kernels.numba_backend.tabu import tabu_search

NAME = "numba"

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
