"""Fitness and conflict counts for whole populations of colorings."""

from collections.abc import Callable
from typing import TypeVar

import torch
from torch import Tensor

Cost = TypeVar("Cost", int, Tensor)

# Edges are taken in pieces that stay in a CPU's cache, and summed in runs that fit a byte.
_PIECE_ELEMENTS = 2**18
_RUN = 128
_RECIPROCAL_UNIT = 2**14


def class_sizes(colors: Tensor, palette: int) -> Tensor:
    """int64 [population, palette], from `colors`: int64 [population, vertices]."""
    sizes = colors.new_zeros((len(colors), palette))
    return sizes.scatter_add_(1, colors, colors.new_ones(1).expand_as(colors))


class ColoringCost:
    """Fewer colors always cost less. With `tie_break`, so does a larger sum of 1 / class size.

    That favors small classes, which are close to vanishing.
    """

    def __init__(self, vertices: int, tie_break: bool, device: torch.device) -> None:
        self._unit = vertices * _RECIPROCAL_UNIT + 1
        sizes = torch.arange(vertices + 1, device=device)
        bonus = _RECIPROCAL_UNIT // sizes.clamp(min=1) if tie_break else 0
        self._by_size = sizes.sign() * (self._unit - bonus)

    def __call__(self, sizes: Tensor) -> Tensor:
        """int64 [population], from `class_sizes`."""
        return self._by_size.index_select(0, sizes.flatten()).view(sizes.shape).sum(dim=1)

    def colors(self, cost: Cost) -> Cost:
        return -(-cost // self._unit)


def count_colors(colors: Tensor) -> Tensor:
    """int64 [population], from `colors`: any integers [population, vertices]."""
    return colors.sort(dim=1).values.diff(dim=1).count_nonzero(dim=1).add_(1)


def count_conflicts(colors: Tensor, edges: Tensor) -> Tensor:
    """int64 [population]: the edges whose ends have one color.

    `colors` is any integers [population, vertices] and `edges` is int32 [2, edges].
    """
    return _count_edges(colors, edges, Tensor.eq_)


def count_row_conflicts(bits: Tensor, edges: Tensor) -> Tensor:
    """int64 [population]: pairs of neighbors that both have a 1 in the same row.

    `bits` is bool [population, colors, vertices] and `edges` is int32 [2, edges].
    """
    per_row = _count_edges(bits.flatten(0, 1).view(torch.uint8), edges, Tensor.bitwise_and_)
    return per_row.view(bits.shape[:2]).sum(dim=1)


def _count_edges(
    values: Tensor, edges: Tensor, test_: Callable[[Tensor, Tensor], Tensor]
) -> Tensor:
    """For each row of `values`, [batch, vertices], the edges whose two ends pass `test_`."""
    by_vertex = values.T[None].contiguous()[0]  # torch's own path for two dimensions is slower
    if values.device.type != "cpu":  # a GPU has no use for pieces, and pays for each launch
        return test_(by_vertex[edges[0]], by_vertex[edges[1]]).sum(dim=0)
    total = torch.zeros(len(values), dtype=torch.int64, device=values.device)
    piece = max(_PIECE_ELEMENTS // len(values) // _RUN, 1) * _RUN
    for first, second in edges.split(piece, dim=1):
        passed = test_(by_vertex.index_select(0, first), by_vertex.index_select(0, second))
        whole = len(passed) // _RUN * _RUN
        if whole:
            runs = passed[:whole].view(-1, _RUN, len(values))
            total += runs.sum(dim=1, dtype=passed.dtype).sum(dim=0)
        if whole < len(passed):
            total += passed[whole:].sum(dim=0, dtype=passed.dtype)
    return total
