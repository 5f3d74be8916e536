"""Sparsity patterns of the kinds that Jacobians have, as SciPy's CSR arrays."""

from functools import reduce
from typing import Any

import numpy as np
from scipy import sparse

Matrix = Any


def banded(size: int, below: int, above: int) -> Matrix:
    offsets = range(-below, above + 1)
    diagonals = [np.ones(size - abs(offset), dtype=bool) for offset in offsets]
    return sparse.diags_array(diagonals, offsets=offsets, format="csr", dtype=bool)


def stencil(points: int, side: int, unknowns: int = 1, periodic: bool = False) -> Matrix:
    """5 or 9 `points` on a square grid, or 7 or 27 on a cube, with `unknowns` at each node."""
    axes = range(2 if points in (5, 9) else 3)
    line, same = banded(side, 1, 1), banded(side, 0, 0)
    if periodic:
        line = line + sparse.csr_array(([True, True], ([0, side - 1], [side - 1, 0])))
    if points in (9, 27):
        nodes = _product([line for _ in axes])
    else:
        nodes = sum(_product([line if axis == one else same for axis in axes]) for one in axes)
    return _product([nodes.astype(bool), banded(unknowns, unknowns - 1, unknowns - 1)])


def scattered(rows: int, columns: int, per_row: int, even: bool = True) -> Matrix:
    """Random entries: `per_row` in each row if `even`, and else that many on average."""
    random, count = np.random.default_rng(0), rows * per_row
    row = np.arange(count) // per_row if even else random.integers(rows, size=count)
    places = row.astype(np.int32), random.integers(columns, size=count, dtype=np.int32)
    return sparse.csr_array((np.ones(count, dtype=bool), places), shape=(rows, columns))


def shuffled(matrix: Matrix, seed: int = 0) -> Matrix:
    random = np.random.default_rng(seed)
    matrix = matrix[random.permutation(matrix.shape[0])]
    matrix.indices[:] = random.permutation(matrix.shape[1])[matrix.indices]
    matrix.has_sorted_indices = False
    matrix.sort_indices()
    return matrix


def _product(factors: list[Matrix]) -> Matrix:
    return reduce(lambda left, right: sparse.kron(left, right, format="csr"), factors)
