"""The operators that every backend provides.

Each is a pure function of its tensors, and all backends return the same bits. Randomness comes in
as `seeds`, int64 [population]: individual p's i-th random word is SplitMix64 of
`seeds[p] + i * GOLDEN_GAMMA`, so no result depends on threads or on the order of evaluation.
"""

import importlib
import importlib.util
import os
import re
import warnings
from typing import Protocol, cast

import torch
from torch import Tensor

from qtorch.checks import check_choice
from qtorch.errors import InputError
from qtorch.kernels import via_host
from qtorch.kernels.device_graph import DeviceGraph

BACKENDS = ("numba", "triton", "torch")
# It brought `triton.knobs` and the mask of `tl.histogram`.
LEAST_TRITON = (3, 4)


class Backend(Protocol):
    NAME: str

    def fill_random(self, words: Tensor, seed: int) -> None:
        """Writes the first random words of `seed` into `words`, contiguous int64 of any shape."""

    def repair_coloring(self, graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
        """Das and Khan's two-pass repair.

        `observed` is bool [population, colors, vertices], with more colors than the largest
        degree. Returns proper colorings, int64 [population, vertices].
        """

    def repair_clique(
        self, graph: DeviceGraph, observed: Tensor, seeds: Tensor, duels_on: Tensor | None = None
    ) -> Tensor:
        """Das and Khan's pairwise repair, then their improvement from a random position.

        `observed` is bool [population, vertices]. Returns maximal cliques in the same form. A
        member that has lost a coin removes no others, except in the individuals of `duels_on`,
        bool [population], which follow the paper's pseudo-code.
        """

    def resolve_conflicts(
        self, graph: DeviceGraph, colors: Tensor, palette: int, seeds: Tensor
    ) -> Tensor:
        """Moves conflicting vertices, in random order, to random colors that are free for them.

        `colors` is int64 [population, vertices], below `palette`, which exceeds the largest degree.
        Returns proper colorings in the same form.
        """

    def breed(
        self,
        graph: DeviceGraph,
        parents: Tensor,
        palette: int,
        cuts: Tensor,
        improves: Tensor,
        seeds: Tensor,
    ) -> tuple[Tensor, Tensor]:
        """The memetic algorithm's row crossover, correction and improvement.

        `parents`, int32 [2, pairs, vertices], are proper colorings below `palette`, which exceeds
        the largest degree. They exchange the colors below `cuts`, int64 [pairs]. `improves` is bool
        and `seeds` is int64, both [2, pairs]. Returns proper colorings like `parents`, and their
        class sizes: int64 [2, pairs, palette].
        """

    def shift_conflicts(
        self, graph: DeviceGraph, genes: Tensor, k: Tensor, applies: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Conflict-gene crossover, then mutation, each visiting the edges in ascending order.

        `genes`, uint8 or int32 [population, vertices], count modulo `k`, int64 [1]. `applies` is
        bool [2, population], for the two operators. Returns the new genes, and how many each
        operator changed: int64 [2, population].
        """

    def tabu_search(
        self, graph: DeviceGraph, colors: Tensor, k: int, iterations: int, seeds: Tensor
    ) -> tuple[Tensor, Tensor, Tensor]:
        """TabuCol (Hertz and de Werra) from `colors`, int64 [population, vertices], below `k`.

        Each iteration moves a conflicting vertex to the color that leaves the fewest conflicting
        edges. Its old color is then barred for rand(10) + 0.6 * conflicting vertices iterations.
        Returns the last of the best colorings met, in the same form, and as int64 [population] its
        conflicting edges and the iterations made, which are fewer only after a success.
        """


def has_triton() -> bool:
    return importlib.util.find_spec("triton") is not None


def cause_of(error: Exception) -> str:
    """One line. The driver's message starts with its cause, and a compiler's ends with it."""
    lines = (str(error).strip() or type(error).__name__).splitlines()
    return lines[0 if "CUDA" in lines[0] else -1][:200]


def triton_obstacle() -> str | None:
    """Why the Triton backend cannot be used here at all, if it cannot."""
    if not has_triton():
        return "Triton is not installed"
    try:
        version = importlib.import_module("triton").__version__
        if tuple(map(int, re.findall(r"\d+", version)[:2])) < LEAST_TRITON:
            least = ".".join(map(str, LEAST_TRITON))
            return f"Triton is {version}, and the kernels need {least}, which comes with torch 2.8"
        importlib.import_module("qtorch.kernels.triton_backend")
    except Exception as error:  # a broken installation can raise anything
        return f"Triton does not load ({cause_of(error)})"
    return None


def load_backend(name: str, device: torch.device) -> Backend:
    check_choice("backend", name, ("auto", *BACKENDS))
    if name == "numba" and device.type != "cpu":
        raise InputError(f"backend=numba runs on the CPU only; use backend=auto on {device}")
    if name == "triton" and not has_triton():
        raise InputError("backend=triton needs Triton, which torch's CUDA builds for Linux bring")
    if name == "triton" and device.type == "cpu" and os.environ.get("TRITON_INTERPRET") != "1":
        raise InputError("backend=triton needs device=cuda, or TRITON_INTERPRET=1 for a slow check")
    if name == "auto":
        name = "numba" if device.type == "cpu" else "triton"
    if name == "triton" and (obstacle := triton_obstacle()) is not None:
        message = f"{obstacle}, so the kernels run on the CPU; {via_host.COST}"
        warnings.warn(message, via_host.KernelWarning, stacklevel=2)
        return cast(Backend, via_host)
    return cast(Backend, importlib.import_module(f"qtorch.kernels.{name}_backend"))
