"""The CPU backend: compiled, threaded over individuals, working on the tensors' own memory."""

from qtorch.kernels.numba_backend.random_words import fill_random
from qtorch.kernels.numba_backend.repair_coloring import repair_coloring

NAME = "numba"

__all__ = ["NAME", "fill_random", "repair_coloring"]
