"""Das and Khan's repair, choosing among all colors at once.

`ones` is the binary matrix as int32 [vertices / 32, colors]: bit v % 32 of row v // 32 says whether
vertex v has the color. One vertex's colors thus lie side by side, and its choice is a masked vector
maximum over `priority`. A priority is `uses * width + rank`, where the random rank breaks ties and
names the color again.
"""

import numpy as np
import torch
from numpy import ndarray
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.kernels.toolkit.bitsets import pack_word, words_for
from qtorch.kernels.toolkit.draws import shuffle_into
from qtorch.kernels.toolkit.jit import inline, kernel, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import (
    count_bits,
    equal,
    lanes,
    largest,
    load,
    maximum,
    select,
    splat,
    store,
)

NONE = -1


def repair_coloring(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    colors = torch.empty((len(observed), graph.num_vertices), dtype=torch.int64, device="cpu")
    flags = observed.contiguous().numpy().view(np.uint8)
    _repair_all(
        graph.bitsets.view(np.int32),
        graph.adjacency.degrees,
        flags,
        seeds.contiguous().numpy(),
        colors.numpy(),
    )
    return colors


@inline
def _pack_row(flags: ndarray, start: int, size: int, ones: ndarray, color: int) -> int:
    """Stores one observed row as a column of `ones`, and returns how many ones it has."""
    uses = 0
    for word in range(len(ones) // 2):
        bits = pack_word(flags, start + 64 * word, start + size)
        ones[2 * word, color], ones[2 * word + 1, color] = bits, bits >> 32
        uses += count_bits(bits)
    return uses


@inline
def _take_top(
    ones: ndarray, neighbors: ndarray, priority: ndarray, vertex: int, any_color: bool
) -> int:
    """Clears the column of `vertex`, and returns the top priority that it could keep, or NONE.

    It could keep a color that it had, or with `any_color` any, unless a neighbor has it.
    """
    colors, zero, top = len(priority), splat(priority, 0), splat(priority, NONE)
    row, bit = (vertex >> 5) * colors, splat(priority, 1 << (vertex & 31))
    for first in range(0, colors, lanes(priority)):
        own = load(ones, row + first)
        store(ones, row + first, own - (own & bit))
        offered = -1 if any_color else equal(own & bit, bit)
        if offered:
            taken = zero
            for word in range(len(ones)):
                taken = taken | load(ones, word * colors + first) & splat(ones, neighbors[word])
            top = select(offered & equal(taken, zero), maximum(top, load(priority, first)), top)
    return largest(top)


@kernel
def _by_degree(order: ndarray, degrees: ndarray, rows: int) -> ndarray:
    """A stable counting sort, largest degree first."""
    starts, result = np.zeros(rows + 1, np.int64), np.empty_like(order)
    for degree in degrees:
        starts[rows - degree] += 1
    for index in range(rows):
        starts[index + 1] += starts[index]
    for vertex in order:
        result[starts[rows - 1 - degrees[vertex]]] = vertex
        starts[rows - 1 - degrees[vertex]] += 1
    return result


@kernel
def _repair(
    one: int,
    adjacent: ndarray,
    degrees: ndarray,
    observed: ndarray,
    seeds: ndarray,
    solutions: ndarray,
) -> None:
    flags, rows = observed[one].reshape(-1), observed.shape[1]
    seed, colors = seeds[one], solutions[one]
    size, width = len(colors), 16
    while width < rows:
        width *= 2
    padded = (rows + 15) // 16 * 16
    order: ndarray = np.empty(size, np.int32)
    color_of_rank = np.empty(rows, np.int32)
    ones = aligned_zeros(2 * words_for(size) * padded, order).reshape(-1, padded)
    as_observed, as_kept = np.full(padded, NONE, np.int32), np.full(padded, NONE, np.int32)
    shuffle_into(order, seed, 0)
    shuffle_into(color_of_rank, seed, size)
    for rank in range(rows):
        as_kept[color_of_rank[rank]] = rank
    for color in range(rows):
        uses = _pack_row(flags, color * size, size, ones, color)
        as_observed[color] = uses * width + as_kept[color]

    colors.fill(NONE)
    for second_pass in (False, True):
        priority = as_kept if second_pass else as_observed
        for vertex in _by_degree(order, degrees, rows) if second_pass else order:
            if colors[vertex] == NONE:
                top = _take_top(ones, adjacent[vertex], priority, vertex, second_pass)
                if top != NONE:
                    colors[vertex] = color = color_of_rank[top & (width - 1)]
                    ones[vertex >> 5, color] |= 1 << (vertex & 31)
                    as_kept[color] += width


@threaded
def _repair_all(
    adjacent: ndarray, degrees: ndarray, observed: ndarray, seeds: ndarray, colors: ndarray
) -> None:
    for_each(len(observed), _repair, (adjacent, degrees, observed, seeds, colors))
