"""TabuCol. The colors and each vertex's conflicts are block values; the tables are in memory.

`counts` and `free_from` are [vertices, k]: a vertex's neighbors with each color, and the iteration
from which it may take that color. `listed` has the cell of each conflicting vertex's own color.
An iteration stores `listed`, reads all three, and stores the other two, with a barrier between
reading and storing in both directions.
"""

import torch
import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import any_of, at, below, draw

NO_MOVE = tl.constexpr(2**30)
LOWEST_KEY = tl.constexpr(-(2**63))
TILE = 2048


def tabu_search(
    graph: DeviceGraph, colors: Tensor, k: int, iterations: int, seeds: Tensor
) -> tuple[Tensor, Tensor, Tensor]:
    population, size = colors.shape
    width, palette = launching.vertex_block(size), launching.color_block(k)
    counts, free_from = colors.new_empty((2, population, size, k), dtype=torch.int32)
    listed = colors.new_empty(colors.shape, dtype=torch.int32)
    best, (fewest, made) = colors.new_empty(colors.shape), colors.new_empty((2, population))
    launching.launch(
        _tabu_search,
        population,
        max(width, TILE // 2),
        *(graph.matrix.view(torch.uint8), colors, seeds, counts, free_from, listed),
        *(best, fewest, made, size, k, min(iterations, 2**30)),
        WIDTH=width,
        PALETTE=palette,
        ROWS=TILE // palette,
    )
    return best, fewest, made


@triton.jit
def _changes(
    counts: tl.tensor,
    free_from: tl.tensor,
    own_cell: tl.tensor,
    k: tl.tensor,
    palette: tl.tensor,
    iteration: tl.tensor,
) -> tl.tensor:
    """What moving to each color adds to the conflicts, or NO_MOVE. A cell of -1 has no moves."""
    cells, exists = own_cell - own_cell % k + palette, (own_cell >= 0) & (palette < k)
    allowed = exists & (cells != own_cell) & (tl.load(free_from + cells, exists, 0) <= iteration)
    change = tl.load(counts + cells, exists, 0) - tl.load(counts + own_cell, own_cell >= 0, 0)
    return tl.where(allowed, change, NO_MOVE)


@triton.jit(do_not_specialize=["size", "k", "iterations"])
def _tabu_search(
    matrix: tl.tensor,
    starts: tl.tensor,
    seeds: tl.tensor,
    counts: tl.tensor,
    free_from: tl.tensor,
    listed: tl.tensor,
    best_colors: tl.tensor,
    fewest_conflicts: tl.tensor,
    iterations_made: tl.tensor,
    size: tl.tensor,
    k: tl.tensor,
    iterations: tl.tensor,
    WIDTH: tl.constexpr,
    PALETTE: tl.constexpr,
    ROWS: tl.constexpr,
) -> None:
    one, vertices, palette = (
        tl.program_id(0).to(tl.int64),
        tl.arange(0, WIDTH),
        tl.arange(0, PALETTE),
    )
    seed, inside, rows = tl.load(seeds + one), vertices < size, tl.arange(0, ROWS)
    counts, free_from, listed = (
        counts + one * size * k,
        free_from + one * size * k,
        listed + one * size,
    )
    colors, vertex = tl.load(starts + one * size + vertices, inside, 0).to(tl.int32), 0
    while vertex < size:
        joined = tl.load(matrix + vertex * size + vertices, inside, 0) != 0
        tl.store(counts + vertex * k + palette, tl.histogram(colors, PALETTE, joined), palette < k)
        tl.store(free_from + vertex * k + palette, 0, palette < k)
        vertex += 1
    tl.debug_barrier()
    own = tl.load(counts + vertices * k + colors, inside, 0)
    conflicts = tl.sum(own, axis=0) // 2
    best, fewest, iteration = colors, conflicts, 0

    while (iteration < iterations) & (conflicts > 0):
        places = tl.cumsum((own > 0).to(tl.int32), axis=0)
        active, first = tl.max(places, axis=0), 0
        tl.store(listed + places - 1, vertices * k + colors, own > 0)
        tl.debug_barrier()
        lowest, keys = tl.full((ROWS,), NO_MOVE, tl.int32), tl.zeros((ROWS,), tl.int64)
        while first < active:
            cell = tl.load(listed + first + rows, first + rows < active, -1)
            tile = _changes(counts, free_from, cell[:, None], k, palette[None, :], iteration)
            least, owner = tl.min(tile, axis=1), tl.maximum(cell, 0) // k
            key = (draw(seed, -1 - owner) | 1) * (draw(seed, 2 * iteration) | 1) >> 32 << 32 | owner
            keys = tl.where((least < lowest) | ((least == lowest) & (key > keys)), key, keys)
            lowest, first = tl.minimum(least, lowest), first + ROWS
        change = tl.min(lowest, axis=0)
        vertex = tl.max(tl.where(lowest == change, keys, LOWEST_KEY), axis=0).to(tl.int32)
        old, word = at(colors, vertices == vertex), draw(seed, 2 * iteration + 1)
        row = _changes(counts, free_from, vertex * k + old, k, palette, iteration)
        moves = change != NO_MOVE
        new = tl.where(moves, any_of(row == change, word), old)

        joined = moves & (tl.load(matrix + vertex * size + vertices, inside, 0) != 0)
        with_old = tl.load(counts + vertices * k + old, joined, 0)
        with_new = tl.load(counts + vertices * k + new, joined, 0)
        tl.debug_barrier()  # several threads may hold one lane, and all must have read it
        tl.store(counts + vertices * k + old, with_old - 1, joined)
        tl.store(counts + vertices * k + new, with_new + 1, joined)
        iteration += 1
        tenure = below(word >> 32, 10) + active * 3 // 5
        tl.store(free_from + vertex * k + old, iteration + tenure, moves)

        change = tl.where(moves, change, 0)
        own = own + (joined & (colors == new)) - (joined & (colors == old))
        own += tl.where(vertices == vertex, change, 0)
        colors, conflicts = tl.where(vertices == vertex, new, colors), conflicts + change
        best, fewest = tl.where(conflicts <= fewest, colors, best), tl.minimum(conflicts, fewest)
    tl.store(best_colors + one * size + vertices, best, inside)
    tl.store(fewest_conflicts + one, fewest)
    tl.store(iterations_made + one, iteration)
