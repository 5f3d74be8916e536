"""The operators that every backend provides.

Each is a pure function of its tensors, and all backends return the same bits. Randomness comes in
as `seeds`, int64 [population]: individual p's i-th random word is SplitMix64 of
`seeds[p] + i * GOLDEN_GAMMA`, so no result depends on threads or on the order of evaluation.
"""

import importlib
from typing import Protocol, cast

import torch
from torch import Tensor

from qtorch.checks import check_choice
from qtorch.errors import InputError
from qtorch.kernels.device_graph import DeviceGraph

BACKENDS = ("numba", "torch")


class Backend(Protocol):
    NAME: str

    def fill_random(self, words: Tensor, seed: int) -> None:
        """Writes the first random words of `seed` into `words`, contiguous int64 of any shape."""

    def repair_coloring(self, graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
        """Das and Khan's two-pass repair.

        `observed` is bool [population, colors, vertices], with more colors than the largest
        degree. Returns proper colorings, int64 [population, vertices].
        """


def load_backend(name: str, device: torch.device) -> Backend:
    check_choice("backend", name, ("auto", *BACKENDS))
    if name == "auto":
        name = "numba" if device.type == "cpu" else "torch"
    if name == "numba" and device.type != "cpu":
        raise InputError(f"backend=numba runs on the CPU only; use backend=torch on {device}")
    return cast(Backend, importlib.import_module(f"qtorch.kernels.{name}_backend"))
