"""A cost model in the layout that the kernels read."""

import math

import numpy as np

from qtorch.kernels.palette.layout import Links, Terms
from qtorch.kernels.toolkit.aligned import aligned_zeros
from qtorch.problems.cost_model import CostModel

# A bit matrix finds a vertex's neighbors of one color faster than its list, unless it is sparse.
MOST_MATRIX_VERTICES, WORDS_PER_NEIGHBOR = 8192, 2
_VECTOR_BYTES = 64


def aligned(shape: tuple[int, ...], kind: np.dtype) -> np.ndarray:
    """Zeros that start on a cache line."""
    return aligned_zeros(math.prod(shape), np.empty(0, kind)).reshape(shape)


def cost_type(model: CostModel) -> np.dtype:
    """The narrow one if no sum of costs comes near the mark of a barred color."""
    weight = int(model.edge_weights.sum()) * int(model.pair_costs.max())
    most = weight + model.graph.num_edges + model.graph.num_vertices * int(model.vertex_costs.max())
    return np.dtype(np.int32 if most < 2**27 else np.int64)


def links_of(model: CostModel) -> Links:
    graph, kind = model.graph, cost_type(model)
    size = graph.num_vertices
    owners = np.repeat(np.arange(size, dtype=np.int32), graph.degrees)
    is_weighed = model.pair_costs.any()
    weights = model.arc_weights().astype(kind) if is_weighed else np.ones(len(owners), dtype=kind)
    has_weightless = np.zeros(size, dtype=np.uint8)
    has_weightless[owners[weights == 0]] = 1
    words = -(-size // 512) * 8
    is_dense = size <= MOST_MATRIX_VERTICES and words * size <= WORDS_PER_NEIGHBOR * len(owners)
    matrix = aligned((size * words * (is_dense and model.is_proper),), np.dtype(np.int64))
    if len(matrix):
        cells = owners * words + (graph.neighbors >> 6)
        np.add.at(matrix, cells, np.int64(1) << (graph.neighbors & 63))
    lists = graph.offsets, graph.neighbors
    return Links(*lists, weights, has_weightless, matrix, words, model.is_proper)


def terms_of(model: CostModel) -> Terms:
    """Where neighbors must differ, what they would cost if alike is left out."""
    size, kind, loads = model.size, cost_type(model), model.loads
    permitted, vertex_costs = model.permitted, model.vertex_costs
    pair_costs = model.pair_costs * ~(np.eye(size, dtype=bool) & model.is_proper)
    lanes, has_squares = _VECTOR_BYTES // kind.itemsize, model.load_term == "squares"
    stride, barred = -(-size // lanes) * lanes, 2**30 if kind.itemsize == 4 else 2**60
    pairs = aligned((size, stride), kind)
    pairs[:, :size] = pair_costs
    rows, columns = pair_costs.nonzero()
    shifts, places = np.unique(columns - rows, return_inverse=True)
    diagonals = aligned((len(shifts), stride), kind)
    diagonals[places, rows] = pair_costs[rows, columns]
    is_alike = permitted.all() and not vertex_costs.any()
    own = aligned((1 if is_alike else len(loads), stride), kind)
    own[:] = barred
    np.copyto(own[:, :size], vertex_costs[: len(own)], "unsafe", where=permitted[: len(own)])
    return Terms(
        size=size,
        stride=stride,
        pairs=pairs.ravel(),
        diagonals=diagonals.ravel(),
        shifts=shifts.astype(np.int64),
        own=own.ravel(),
        own_stride=0 if is_alike else stride,
        barred=barred,
        loads=np.array(loads, dtype=np.int64),
        capacities=np.array(model.capacities, dtype=np.int64),
        has_squares=has_squares,
        has_loads=has_squares or model.has_capacities,
    )
