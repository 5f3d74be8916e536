"""Fitness and conflict counts for whole populations of colorings."""

from collections.abc import Iterator

import torch
from torch import Tensor

# Edges are taken in pieces that stay in a CPU's cache, and whose counts fit an int16.
_PIECE_ELEMENTS = 2**17
_PIECE_EDGES = 2**15 - 1


def class_sizes(colors: Tensor, palette: int) -> Tensor:
    """int64 [population, palette], from `colors`: int64 [population, vertices]."""
    sizes = colors.new_zeros((len(colors), palette))
    return sizes.scatter_add_(1, colors, colors.new_ones(1).expand_as(colors))


def coloring_cost(colors: Tensor, palette: int, tie_break: bool) -> Tensor:
    """int64 [population], lower being better, from `colors`: int64 [population, vertices].

    Fewer colors always cost less. With `tie_break`, so do uneven classes among equally many: the
    smallest class of such a coloring is closer to vanishing.
    """
    sizes = class_sizes(colors, palette)
    unit = _cost_of_a_color(colors.shape[1])
    shares = torch.add(-sizes.square(), sizes > 0, alpha=unit) if tie_break else (sizes > 0) * unit
    return shares.sum(dim=1)


def colors_in_cost(cost: Tensor, vertices: int) -> Tensor:
    """The number of colors behind each `coloring_cost`."""
    return -(-cost // _cost_of_a_color(vertices))


def count_row_conflicts(bits: Tensor, edges: Tensor) -> Tensor:
    """int64 [population]: pairs of neighbors that both have a 1 in the same row.

    `bits` is bool [population, colors, vertices] and `edges` is int32 [2, edges].
    """
    by_vertex = bits.flatten(0, 1).T.contiguous()
    total = torch.zeros(by_vertex.shape[1], dtype=torch.int64, device=bits.device)
    for first, second in _ends_in_pieces(by_vertex, edges):
        total += first.logical_and_(second).sum(dim=0, dtype=torch.int16)
    return total.view(bits.shape[:2]).sum(dim=1)


def _ends_in_pieces(by_vertex: Tensor, edges: Tensor) -> Iterator[tuple[Tensor, Tensor]]:
    """The rows of `by_vertex`, any [vertices, batch], at the two ends of each edge."""
    piece = min(max(_PIECE_ELEMENTS // by_vertex.shape[1], 64), _PIECE_EDGES)
    for first, second in edges.split(piece, dim=1):
        yield by_vertex.index_select(0, first), by_vertex.index_select(0, second)


def _cost_of_a_color(vertices: int) -> int:
    return vertices * vertices + 1
