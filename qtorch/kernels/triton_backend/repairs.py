"""Das and Khan's repairs. That of a clique keeps all its state in block values.

That of a coloring keeps `ones` in memory, int32 [words, colors]: bit v % 32 of word v // 32 says
whether vertex v has the color. A step reads it a tile at a time, so its size sets no limit, and
then stores one row, with a barrier before and after.
"""

import torch
import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import at, below, draw, shuffled_places

TILE = 2048


def repair_coloring(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    population, rows, size = observed.shape
    width, palette = launching.vertex_block(size), launching.color_block(rows)
    words = min(width // 32, TILE // palette)
    ones = seeds.new_empty((population, triton.cdiv(size, 32), rows), dtype=torch.int32)
    colors = seeds.new_empty((population, size))
    launching.launch(
        _repair_coloring,
        population,
        max(width, words * palette),
        *(graph.words, graph.degrees, observed.view(torch.uint8), seeds, ones, colors),
        *(size, rows, graph.words.shape[1]),
        WIDTH=width,
        WORDS=words,
        PALETTE=palette,
    )
    return colors


def repair_clique(
    graph: DeviceGraph, observed: Tensor, seeds: Tensor, duels_on: Tensor | None = None
) -> Tensor:
    population, size = observed.shape
    width = launching.vertex_block(size)
    cliques = torch.empty(observed.shape, dtype=torch.uint8, device=observed.device)
    go_on = observed.new_zeros(population) if duels_on is None else duels_on.contiguous()
    flags = (each.view(torch.uint8) for each in (graph.matrix, observed, go_on))
    launching.launch(_repair_clique, population, width, *flags, seeds, cliques, size, WIDTH=width)
    return cliques.view(torch.bool)


@triton.jit
def _pack(
    observed: tl.tensor,
    ones: tl.tensor,
    size: tl.tensor,
    rows: tl.tensor,
    WORDS: tl.constexpr,
    PALETTE: tl.constexpr,
) -> tl.tensor:
    """Fills `ones`, and returns how many vertices have each color."""
    palette, uses, first = tl.arange(0, PALETTE)[None, :], tl.zeros((WORDS, PALETTE), tl.int32), 0
    while 32 * first < size:
        words = first + tl.arange(0, WORDS)[:, None]
        tile, bit = tl.zeros((WORDS, PALETTE), tl.int32), 0
        while bit < 32:
            inside = (32 * words + bit < size) & (palette < rows)
            flags = tl.load(observed + palette * size + 32 * words + bit, inside, 0).to(tl.int32)
            tile, uses, bit = tile | flags << bit, uses + flags, bit + 1
        tl.store(ones + words * rows + palette, tile, (32 * words < size) & (palette < rows))
        first += WORDS
    return tl.sum(uses, axis=0)


@triton.jit
def _usable(
    offered: tl.tensor,
    ones: tl.tensor,
    neighbors: tl.tensor,
    size: tl.tensor,
    rows: tl.tensor,
    WORDS: tl.constexpr,
    PALETTE: tl.constexpr,
) -> tl.tensor:
    """The `offered` colors that no neighbor has. Only cells that could say otherwise are read."""
    palette, shared, first = tl.arange(0, PALETTE)[None, :], tl.zeros((WORDS, PALETTE), tl.int32), 0
    while 32 * first < size:
        words = first + tl.arange(0, WORDS)[:, None]
        joined = tl.load(neighbors + words, 32 * words < size, 0)
        tile = tl.load(ones + words * rows + palette, (joined != 0) & offered[None, :], 0)
        shared, first = shared | tile & joined, first + WORDS
    return offered & (tl.max((shared != 0).to(tl.int32), axis=0) == 0)


@triton.jit(do_not_specialize=["size", "rows", "stride"])
def _repair_coloring(
    adjacent: tl.tensor,
    degrees: tl.tensor,
    observed: tl.tensor,
    seeds: tl.tensor,
    ones: tl.tensor,
    colors: tl.tensor,
    size: tl.tensor,
    rows: tl.tensor,
    stride: tl.tensor,
    WIDTH: tl.constexpr,
    WORDS: tl.constexpr,
    PALETTE: tl.constexpr,
) -> None:
    one = tl.program_id(0).to(tl.int64)
    vertices, palette = tl.arange(0, WIDTH), tl.arange(0, PALETTE)
    seed, observed, colors = tl.load(seeds + one), observed + one * rows * size, colors + one * size
    ones, in_palette = ones + one * ((size + 31) >> 5) * rows, palette < rows
    uses = _pack(observed, ones, size, rows, WORDS, PALETTE)
    places = shuffled_places(seed, 0, size, vertices)
    ranks = shuffled_places(seed, size, rows, palette)
    tl.debug_barrier()

    # The second pass takes the vertices left without a color, by degree and then in the same order.
    keys = tl.load(degrees + vertices, vertices < size, 0) * size + size - places
    kept_uses, waiting, step = uses * 0, vertices < size, 0
    while tl.max(waiting.to(tl.int32), axis=0) > 0:
        is_first = step < size
        is_next = waiting & (keys == tl.max(tl.where(waiting, keys, 0), axis=0))
        vertex = at(vertices, tl.where(is_first, places == step, is_next))
        own_row, own_bit = ones + (vertex >> 5) * rows + palette, 1 << (vertex & 31)
        own = tl.load(own_row, in_palette, 0)
        offered = tl.where(is_first, (own & own_bit) != 0, in_palette)
        usable = _usable(offered, ones, adjacent + vertex * stride, size, rows, WORDS, PALETTE)
        priority = tl.where(is_first, uses, kept_uses) * rows + ranks
        taken = usable & (priority == tl.max(tl.where(usable, priority, -1), axis=0))
        tl.debug_barrier()
        tl.store(own_row, tl.where(taken, own | own_bit, own & ~own_bit), offered)
        tl.debug_barrier()
        color = at(palette + 1, taken) - 1
        tl.store(colors + vertex, color, color >= 0)
        kept_uses, step = kept_uses + taken.to(tl.int32), step + 1
        waiting &= (vertices != vertex) | (is_first & (color < 0))


@triton.jit(do_not_specialize=["size"])
def _repair_clique(
    matrix: tl.tensor,
    observed: tl.tensor,
    duels_on: tl.tensor,
    seeds: tl.tensor,
    cliques: tl.tensor,
    size: tl.tensor,
    WIDTH: tl.constexpr,
) -> None:
    one, vertices, bits = tl.program_id(0).to(tl.int64), tl.arange(0, WIDTH), tl.arange(0, 32)
    seed, goes_on, inside = tl.load(seeds + one), tl.load(duels_on + one) != 0, vertices < size
    members, candidates = tl.load(observed + one * size + vertices, inside, 0) != 0, inside

    vertex = tl.min(tl.where(members, vertices, size), axis=0)
    while vertex < size:
        joined = tl.load(matrix + vertex * size + vertices, inside, 0) != 0
        clashing = members & ~joined & (vertices != vertex)
        if goes_on:  # a bit for each pair of vertices, of which a zero is a win
            coins = draw(seed, size + 1 + vertex * ((size + 63) >> 6) + (vertices >> 6))
            beaten = (coins >> (vertices & 63) & 1) == 0
        else:  # each zero bit at the end of the vertex's word is a duel that it wins
            wins = tl.min(tl.where((draw(seed, vertex) >> bits & 1) != 0, bits, 32), axis=0)
            beaten = tl.cumsum(clashing.to(tl.int32), axis=0) <= wins
        survives = tl.max((clashing & ~beaten).to(tl.int32), axis=0) == 0
        members &= ~(clashing & beaten) & (survives | (vertices != vertex))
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
