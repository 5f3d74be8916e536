"""The genetic algorithm's crossover and mutation. The genes stay in block values.

Edges are sorted by their smaller end, so all the edges of one such end are handled together.
"""

import torch
import triton
import triton.language as tl
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.blocks import at


def shift_conflicts(
    graph: DeviceGraph, genes: Tensor, k: Tensor, applies: Tensor
) -> tuple[Tensor, Tensor]:
    population, size = genes.shape
    width = launching.vertex_block(size)
    rows = launching.rows_per_program(population, width)
    shifted, changes = genes.new_empty(genes.shape), k.new_empty((2, population))
    launching.launch(
        _shift_conflicts,
        triton.cdiv(population, rows),
        width,
        *(graph.matrix.view(torch.uint8), genes, k, applies.view(torch.uint8), shifted, changes),
        *(population, size),
        ROWS=rows,
        WIDTH=width,
    )
    return shifted, changes


@triton.jit
def _later_neighbors(
    matrix: tl.tensor, size: tl.tensor, vertices: tl.tensor, vertex: tl.tensor
) -> tl.tensor:
    later = (vertices > vertex) & (vertices < size)
    return tl.load(matrix + vertex * size + vertices, later, 0) != 0


@triton.jit(do_not_specialize=["population", "size"])
def _shift_conflicts(
    matrix: tl.tensor,
    starts: tl.tensor,
    limit: tl.tensor,
    applies: tl.tensor,
    shifted: tl.tensor,
    changes: tl.tensor,
    population: tl.tensor,
    size: tl.tensor,
    ROWS: tl.constexpr,
    WIDTH: tl.constexpr,
) -> None:
    one = (tl.program_id(0).to(tl.int64) * ROWS + tl.arange(0, ROWS))[:, None]
    vertices, exists, k = (
        tl.arange(0, WIDTH)[None, :],
        one < population,
        tl.load(limit).to(tl.int32),
    )
    inside = exists & (vertices < size)
    genes = tl.load(starts + one * size + vertices, inside, 0).to(tl.int32) % k

    # Crossover raises the larger end of an edge, and so leaves the smaller end's gene as it is.
    crosses, raised, vertex = tl.load(applies + one, exists, 0) != 0, genes * 0, 0
    while vertex < size:
        same = genes == at(genes, vertices == vertex)[:, None]
        conflicts = crosses & same & _later_neighbors(matrix, size, vertices, vertex)
        genes = tl.where(conflicts, tl.where(genes == k - 1, 0, genes + 1), genes)
        raised, vertex = raised + conflicts, vertex + 1
    tl.store(changes + one, tl.sum(raised, axis=1, keep_dims=True), exists)

    # Mutation lowers the smaller end, so each of its conflicts changes what the next edge meets.
    mutates = tl.load(applies + population + one, exists, 0) != 0
    lowered, vertex = tl.zeros((ROWS, 1), tl.int32), 0
    while vertex < size:
        own = at(genes, vertices == vertex)[:, None]
        ahead = mutates & _later_neighbors(matrix, size, vertices, vertex)
        met = tl.min(tl.where(ahead & (genes == own), vertices, size), axis=1, keep_dims=True)
        while tl.min(met) < size:
            own = tl.where(met < size, tl.where(own == 0, k, own) - 1, own)
            lowered, ahead = lowered + (met < size), ahead & (vertices > met)
            met = tl.min(tl.where(ahead & (genes == own), vertices, size), axis=1, keep_dims=True)
        genes, vertex = tl.where(vertices == vertex, own, genes), vertex + 1
    tl.store(changes + population + one, lowered, exists)
    tl.store(shifted + one * size + vertices, genes, inside)
