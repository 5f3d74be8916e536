"""Das and Khan's repairs. All state is in block values; nothing that is stored is read again."""

import torch
import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import at, below, draw, shuffled_places


def repair_coloring(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    population, rows, size = observed.shape
    width, palette = launching.vertex_block(size), launching.color_block(rows)
    tile = launching.block(width // 32 * palette, launching.MOST_TILE, "words of Q-bits")
    colors = torch.empty((population, size), dtype=torch.int64, device=observed.device)
    arguments = graph.words, graph.degrees, observed.view(torch.uint8), seeds, colors
    sizes = size, rows, graph.words.shape[1]
    constants = {"WIDTH": width, "WORDS": width // 32, "PALETTE": palette}
    launching.launch(
        _repair_coloring, population, max(width, tile), *arguments, *sizes, **constants
    )
    return colors


def repair_clique(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    population, size = observed.shape
    width = launching.vertex_block(size)
    cliques = torch.empty(observed.shape, dtype=torch.uint8, device=observed.device)
    arguments = graph.matrix.view(torch.uint8), observed.view(torch.uint8), seeds, cliques, size
    launching.launch(_repair_clique, population, width, *arguments, WIDTH=width)
    return cliques.view(torch.bool)


@triton.jit
def _take_most_used(
    ones: tl.tensor,
    neighbors: tl.tensor,
    own_bit: tl.tensor,
    offered: tl.tensor,
    priority: tl.tensor,
) -> tuple[tl.tensor, tl.tensor]:
    """`ones` is [words, colors]: bit v % 32 of word v // 32 says whether vertex v has the color.

    Returns it with the vertex's column repaired, and the color taken, if any, as a mask.
    """
    usable = offered & (tl.max(((ones & neighbors[:, None]) != 0).to(tl.int32), axis=0) == 0)
    taken = usable & (priority == tl.max(tl.where(usable, priority, -1), axis=0))
    return tl.where(taken[None, :], ones | own_bit[:, None], ones & ~own_bit[:, None]), taken


@triton.jit(do_not_specialize=["size", "rows", "stride"])
def _repair_coloring(
    adjacent: tl.tensor,
    degrees: tl.tensor,
    observed: tl.tensor,
    seeds: tl.tensor,
    colors: tl.tensor,
    size: tl.tensor,
    rows: tl.tensor,
    stride: tl.tensor,
    WIDTH: tl.constexpr,
    WORDS: tl.constexpr,
    PALETTE: tl.constexpr,
) -> None:
    one = tl.program_id(0).to(tl.int64)
    vertices, words, palette = tl.arange(0, WIDTH), tl.arange(0, WORDS), tl.arange(0, PALETTE)
    seed, observed, colors = tl.load(seeds + one), observed + one * rows * size, colors + one * size
    ones, uses, bit = tl.zeros((WORDS, PALETTE), tl.int32), tl.zeros((PALETTE,), tl.int32), 0
    while bit < 32:
        column = 32 * words[:, None] + bit
        inside = (column < size) & (palette[None, :] < rows)
        flags = tl.load(observed + palette[None, :] * size + column, inside, 0).to(tl.int32)
        ones, uses, bit = ones | flags << bit, uses + tl.sum(flags, axis=0), bit + 1
    places = shuffled_places(seed, 0, size, vertices)
    ranks = shuffled_places(seed, size, rows, palette)

    # The second pass takes the vertices left without a color, by degree and then in the same order.
    keys = tl.load(degrees + vertices, vertices < size, 0) * size + size - places
    kept_uses, waiting, step = uses * 0, vertices < size, 0
    while tl.max(waiting.to(tl.int32), axis=0) > 0:
        is_first = step < size
        is_next = waiting & (keys == tl.max(tl.where(waiting, keys, 0), axis=0))
        vertex = at(vertices, tl.where(is_first, places == step, is_next))
        own_bit = tl.where(words == vertex >> 5, 1 << (vertex & 31), 0)
        has = tl.max(((ones & own_bit[:, None]) != 0).to(tl.int32), axis=0) > 0
        neighbors = tl.load(adjacent + vertex * stride + words, words < stride, 0)
        offered = tl.where(is_first, has, palette < rows)
        priority = tl.where(is_first, uses, kept_uses) * rows + ranks
        ones, taken = _take_most_used(ones, neighbors, own_bit, offered, priority)
        color = at(palette + 1, taken) - 1
        tl.store(colors + vertex, color, color >= 0)
        kept_uses, step = kept_uses + taken.to(tl.int32), step + 1
        waiting &= (vertices != vertex) | (is_first & (color < 0))


@triton.jit(do_not_specialize=["size"])
def _repair_clique(
    matrix: tl.tensor,
    observed: tl.tensor,
    seeds: tl.tensor,
    cliques: tl.tensor,
    size: tl.tensor,
    WIDTH: tl.constexpr,
) -> None:
    one, vertices, bits = tl.program_id(0).to(tl.int64), tl.arange(0, WIDTH), tl.arange(0, 32)
    seed, inside = tl.load(seeds + one), vertices < size
    members, candidates = tl.load(observed + one * size + vertices, inside, 0) != 0, inside

    vertex = tl.min(tl.where(members, vertices, size), axis=0)
    while vertex < size:
        joined = tl.load(matrix + vertex * size + vertices, inside, 0) != 0
        # Each zero bit at the end of the vertex's word is a duel that it wins.
        wins = tl.min(tl.where((draw(seed, vertex) >> bits & 1) != 0, bits, 32), axis=0)
        clashing = members & ~joined & (vertices != vertex)
        duels = tl.cumsum(clashing.to(tl.int32), axis=0)
        survives = tl.max(duels, axis=0) <= wins
        members &= ~(clashing & (duels <= wins)) & (survives | (vertices != vertex))
        candidates &= joined | ~survives
        vertex = tl.min(tl.where(members & (vertices > vertex), vertices, size), axis=0)

    position = below(draw(seed, size), size)
    turns = (vertices + size - position) % size
    turn = tl.min(tl.where(candidates, turns, size), axis=0)
    while turn < size:
        vertex = (position + turn) % size
        members |= vertices == vertex
        candidates &= tl.load(matrix + vertex * size + vertices, inside, 0) != 0
        turn = tl.min(tl.where(candidates, turns, size), axis=0)
    tl.store(cliques + one * size + vertices, members.to(tl.uint8), inside)
