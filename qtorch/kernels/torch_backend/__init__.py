"""The readable reference, for any device: tensor steps over the whole population."""

from qtorch.kernels.torch_backend.draws import fill_random
from qtorch.kernels.torch_backend.repair_coloring import repair_coloring

NAME = "torch"

__all__ = ["NAME", "fill_random", "repair_coloring"]
