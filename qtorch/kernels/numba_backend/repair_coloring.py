"""Das and Khan's repair, choosing among all colors at once.

`offered` and `blocked` are int32 [vertices / 32, colors]: bit v % 32 of row v // 32 says whether
the color was observed for vertex v, or is taken by a neighbor of v. One vertex's colors thus lie
side by side, and its choice is a masked vector maximum over `priority`. A priority is
`uses * width + rank`, where the random rank breaks ties and names the color again.
"""

import numpy as np
import torch
from numba import prange
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.numba_backend.bitsets import pack_word, words_for
from qtorch.kernels.numba_backend.draws import shuffle_into
from qtorch.kernels.numba_backend.jit import inline, kernel, threaded
from qtorch.kernels.numba_backend.vectors import (
    count_bits,
    equal,
    lanes,
    largest,
    load,
    maximum,
    select,
    splat,
)

NONE = -1


def repair_coloring(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    colors = torch.empty((len(observed), graph.num_vertices), dtype=torch.int64)
    flags = observed.contiguous().numpy().view(np.uint8)
    _repair_all(graph.bitsets.view(np.int32), flags, seeds.contiguous().numpy(), colors.numpy())
    return colors


@inline
def _pack_row(flags: ndarray, start: int, size: int, offered: ndarray, color: int) -> int:
    """Stores one observed row as a column of `offered`, and returns how many ones it has."""
    uses = 0
    for word in range(len(offered) // 2):
        bits = pack_word(flags, start + 64 * word, start + size)
        offered[2 * word, color], offered[2 * word + 1, color] = bits, bits >> 32
        uses += count_bits(bits)
    return uses


@inline
def _top_priority(offered: ndarray, blocked: ndarray, priority: ndarray, vertex: int) -> int:
    """The highest priority among the colors offered to `vertex` and not blocked, or NONE."""
    row = (vertex >> 5) * len(priority)
    bit, top = splat(priority, 1 << (vertex & 31)), splat(priority, NONE)
    for first in range(0, len(priority), lanes(priority)):
        usable = equal(load(offered, row + first) & bit, bit)
        usable &= ~equal(load(blocked, row + first) & bit, bit)
        top = select(usable, maximum(top, load(priority, first)), top)
    return largest(top)


@inline
def _block_neighbors(blocked: ndarray, color: int, neighbors: ndarray) -> None:
    for word in range(len(blocked)):
        blocked[word, color] |= neighbors[word]


@kernel
def _repair(adjacent: ndarray, flags: ndarray, rows: int, seed: int, colors: ndarray) -> None:
    size, width = len(colors), 16
    while width < rows:
        width *= 2
    padded = (rows + 15) // 16 * 16
    order, color_of_rank = np.empty(size, np.int32), np.empty(rows, np.int32)
    offered = np.empty((2 * words_for(size), padded), np.int32)
    blocked = np.zeros(offered.shape, np.int32)
    as_observed, as_kept = np.full(padded, NONE, np.int32), np.full(padded, NONE, np.int32)
    shuffle_into(order, seed, 0)
    shuffle_into(color_of_rank, seed, size)
    for rank in range(rows):
        as_kept[color_of_rank[rank]] = rank
    for color in range(rows):
        uses = _pack_row(flags, color * size, size, offered, color)
        as_observed[color] = uses * width + as_kept[color]

    for vertex in order:
        top = _top_priority(offered, blocked, as_observed, vertex)
        colors[vertex] = color = NONE if top == NONE else color_of_rank[top & (width - 1)]
        if color != NONE:
            _block_neighbors(blocked, color, adjacent[vertex])
            as_kept[color] += width

    offered.fill(-1)
    for vertex in order:
        if colors[vertex] == NONE:
            top = _top_priority(offered, blocked, as_kept, vertex)
            colors[vertex] = color = color_of_rank[top & (width - 1)]
            _block_neighbors(blocked, color, adjacent[vertex])
            as_kept[color] += width


@threaded
def _repair_all(adjacent: ndarray, observed: ndarray, seeds: ndarray, colors: ndarray) -> None:
    population, rows, size = observed.shape
    flags = observed.reshape(population, rows * size)
    for individual in prange(population):
        _repair(adjacent, flags[individual], rows, seeds[individual], colors[individual])
