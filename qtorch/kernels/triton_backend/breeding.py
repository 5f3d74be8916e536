"""The memetic algorithm's operators. The colors stay in block values.

`_resolve_conflicts` reads back marks that it stored, with a barrier before and after each read.
"""

import torch
import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import any_of, at, below, draw, shuffled_places


def resolve_conflicts(graph: DeviceGraph, colors: Tensor, palette: int, seeds: Tensor) -> Tensor:
    population, size = colors.shape
    width, colors_width = launching.vertex_block(size), launching.color_block(palette)
    rows = launching.rows_per_program(population, max(width, colors_width))
    resolved = colors.new_empty(colors.shape)
    marks = colors.new_empty((population, palette), dtype=torch.int32)
    launching.launch(
        _resolve_conflicts,
        triton.cdiv(population, rows),
        max(width, colors_width),
        *(graph.matrix.view(torch.uint8), colors, seeds, marks, resolved),
        *(population, size, palette),
        ROWS=rows,
        WIDTH=width,
        PALETTE=colors_width,
    )
    return resolved


def breed(
    graph: DeviceGraph, parents: Tensor, palette: int, cuts: Tensor, improves: Tensor, seeds: Tensor
) -> tuple[Tensor, Tensor]:
    _, pairs, size = parents.shape
    width, colors_width = launching.vertex_block(size), launching.color_block(palette)
    offspring, sizes = parents.new_empty(parents.shape), cuts.new_empty((2, pairs, palette))
    launching.launch(
        _breed,
        2 * pairs,
        max(width, colors_width),
        *(graph.matrix.view(torch.uint8), parents, cuts, improves.view(torch.uint8), seeds),
        *(offspring, sizes, pairs, size, palette),
        WIDTH=width,
        PALETTE=colors_width,
    )
    return offspring, sizes


@triton.jit(do_not_specialize=["population", "size", "colors_count"])
def _resolve_conflicts(
    matrix: tl.tensor,
    starts: tl.tensor,
    seeds: tl.tensor,
    marks: tl.tensor,
    resolved: tl.tensor,
    population: tl.tensor,
    size: tl.tensor,
    colors_count: tl.tensor,
    ROWS: tl.constexpr,
    WIDTH: tl.constexpr,
    PALETTE: tl.constexpr,
) -> None:
    one = (tl.program_id(0).to(tl.int64) * ROWS + tl.arange(0, ROWS))[:, None]
    vertices = tl.arange(0, WIDTH)[None, :] + tl.zeros((ROWS, WIDTH), tl.int32)
    palette, exists = tl.arange(0, PALETTE)[None, :], one < population
    inside, in_palette = exists & (vertices < size), exists & (palette < colors_count)
    seed, marks = tl.load(seeds + one, exists, 0), marks + one * colors_count
    colors = tl.load(starts + one * size + vertices, inside, 0).to(tl.int32)
    places, step = shuffled_places(seed, 0, size, vertices), 0
    tl.store(marks + palette, -1, in_palette)
    while step < size:
        is_next = places == step
        vertex = at(vertices, is_next)[:, None]
        joined = tl.load(matrix + vertex * size + vertices, inside, 0) != 0
        tl.debug_barrier()
        tl.store(marks + colors, step, joined)  # lanes that share a cell store the same number
        tl.debug_barrier()
        free = tl.load(marks + palette, in_palette, step) != step
        may_stay = at(1, free & (palette == at(colors, is_next)[:, None]))[:, None] > 0
        other = any_of(free, draw(seed, size + vertex))[:, None]
        colors, step = tl.where(is_next & ~may_stay, other, colors), step + 1
    tl.store(resolved + one * size + vertices, colors, inside)


@triton.jit
def _free_for(
    vertex: tl.tensor, matrix: tl.tensor, size: tl.tensor, colors: tl.tensor, PALETTE: tl.constexpr
) -> tl.tensor:
    """The colors that no neighbor has."""
    vertices = tl.arange(0, colors.shape[0])
    joined = tl.load(matrix + vertex * size + vertices, vertices < size, 0) != 0
    return tl.histogram(tl.maximum(colors, 0), PALETTE, joined & (colors >= 0)) == 0


@triton.jit(do_not_specialize=["pairs", "size", "colors_count"])
def _breed(
    matrix: tl.tensor,
    parents: tl.tensor,
    cuts: tl.tensor,
    improves: tl.tensor,
    seeds: tl.tensor,
    offspring: tl.tensor,
    class_sizes: tl.tensor,
    pairs: tl.tensor,
    size: tl.tensor,
    colors_count: tl.tensor,
    WIDTH: tl.constexpr,
    PALETTE: tl.constexpr,
) -> None:
    one, vertices, palette = (
        tl.program_id(0).to(tl.int64),
        tl.arange(0, WIDTH),
        tl.arange(0, PALETTE),
    )
    seed, cut, inside = tl.load(seeds + one), tl.load(cuts + one % pairs), vertices < size
    own = tl.load(parents + one * size + vertices, inside, -1)
    mates = tl.load(parents + (one + pairs) % (2 * pairs) * size + vertices, inside, -1)
    coins = (draw(seed, 2 * size + 2 + (vertices >> 6)) >> (vertices & 63) & 1) != 0
    colors = tl.where(
        (own >= cut) & ~((mates < cut) & coins), own, tl.where(mates < cut, mates, -1)
    )
    sizes = tl.histogram(tl.maximum(colors, 0), PALETTE, colors >= 0)

    start = below(draw(seed, 2 * size), size)
    turns = (vertices + size - start) % size
    turn = tl.min(tl.where(inside & (colors < 0), turns, size), axis=0)
    while turn < size:
        vertex = (start + turn) % size
        free = (sizes > 0) & _free_for(vertex, matrix, size, colors, PALETTE)
        choices = tl.where(at(1, free) > 0, free, (sizes == 0) & (palette < colors_count))
        color = any_of(choices, draw(seed, vertex))
        colors, sizes = tl.where(vertices == vertex, color, colors), sizes + (palette == color)
        turn = tl.min(tl.where(inside & (colors < 0), turns, size), axis=0)

    least = tl.min(tl.where(sizes > 0, sizes, size), axis=0)
    smallest = any_of(sizes == least, draw(seed, 2 * size + 1))
    leaving = (colors == smallest) & (tl.load(improves + one) != 0)
    others = (sizes > 0) & (palette != smallest)
    vertex = tl.min(tl.where(leaving, vertices, size), axis=0)
    while vertex < size:
        free = others & _free_for(vertex, matrix, size, colors, PALETTE)
        color = tl.where(at(1, free) > 0, any_of(free, draw(seed, size + vertex)), smallest)
        colors = tl.where(vertices == vertex, color, colors)
        sizes = sizes + (palette == color) - (palette == smallest)
        vertex = tl.min(tl.where(leaving & (vertices > vertex), vertices, size), axis=0)
    tl.store(offspring + one * size + vertices, colors, inside)
    tl.store(class_sizes + one * colors_count + palette, sizes, palette < colors_count)
