"""Marappan and Sethumadhavan's crossover and mutation, with one individual in each vector lane.

A block of individuals is transposed to [vertices, lanes], so an edge is checked, and mended, in
all of them by a few instructions.
"""

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import pack_word
from qtorch.kernels.toolkit.copying import copy_into
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import equal, lanes, less, load, select, splat, store

# A lane of bytes counts this far.
EDGES_PER_TALLY = 255


def shift_conflicts(
    graph: DeviceGraph, genes: Tensor, k: Tensor, applies: Tensor
) -> tuple[Tensor, Tensor]:
    genes = genes.clone(memory_format=torch.contiguous_format)
    changes = torch.zeros(applies.shape, dtype=torch.int64, device="cpu")
    flags = applies.contiguous().numpy().view(np.uint8)
    _shift_all(graph.adjacency.edges, genes.numpy(), int(k.numpy()[0]), flags, changes.numpy())
    return genes, changes


@inline
def _shift_ends(
    edges: ndarray, block: ndarray, k: int, active: int, mutating: bool, tally: ndarray
) -> None:
    """Crossover raises the second end of each conflicting edge; mutation lowers the first."""
    step = splat(block, -1 if mutating else 1)
    last, wrapped = splat(block, 0 if mutating else k - 1), splat(block, k - 1 if mutating else 0)
    count, one, moving_end = splat(block, 0), splat(block, 1), 0 if mutating else 1
    for edge in range(len(edges)):
        place = edges[edge, moving_end] * lanes(block)
        gene = load(block, place)
        conflict = equal(gene, load(block, edges[edge, 1 - moving_end] * lanes(block))) & active
        store(block, place, select(conflict, select(equal(gene, last), wrapped, gene + step), gene))
        count = select(conflict, count + one, count)
    store(tally, 0, count)


@inline
def _wrap(genes: ndarray, k: int) -> None:
    for first in range(0, len(genes), lanes(genes)):
        if less(splat(genes, k - 1), load(genes, first)):
            for index in range(first, first + lanes(genes)):
                genes[index] %= k


@kernel
def _shift(
    index: int, edges: ndarray, genes: ndarray, k: int, applies: ndarray, changes: ndarray
) -> None:
    first = index * lanes(genes)
    end, size = min(first + lanes(genes), len(genes)), genes.shape[1]
    block = aligned_zeros(size * lanes(genes), genes).reshape(size, lanes(genes))
    tally = np.empty(lanes(genes), genes.dtype)
    for one in range(first, end):
        copy_into(genes[one], block[:, one - first])
    _wrap(block.reshape(-1), k)
    for operator in range(2):
        active = pack_word(applies[operator], first, end)
        for start in range(0, len(edges) if active else 0, EDGES_PER_TALLY):
            _shift_ends(
                edges[start : start + EDGES_PER_TALLY], block, k, active, operator == 1, tally
            )
            for one in range(first, end):
                changes[operator, one] += tally[one - first]
    for one in range(first, end):
        copy_into(block[:, one - first], genes[one])


@threaded
def _shift_all(edges: ndarray, genes: ndarray, k: int, applies: ndarray, changes: ndarray) -> None:
    for_each(-(-len(genes) // lanes(genes)), _shift, (edges, genes, k, applies, changes))
