"""Whether k of some listed sets cover the vertices. Only integers ever close a branch.

Both searches return the rows of a cover, or a table without rows if there is none.
"""

from typing import NamedTuple

import numpy as np

from qtorch.kernels.coloring.exact_cover import COVERED, NEXT, PAUSED, cover_slice
from qtorch.proofs.coloring.covering.relaxation import Relaxation
from qtorch.proofs.coloring.covering.sets import bitsets, weigh
from qtorch.proofs.stepwise import STEP, Steps

# A program with more sets than this is made anew once a branch has a third of them left.
FEW_SETS = 600


def partition(table: np.ndarray, size: int, k: int) -> Steps[np.ndarray]:
    """The sets must be disjoint, as they are in any cover if all have `size` / `k` vertices."""
    masks = np.zeros((len(table), size // 64 + 1), dtype=np.int64)
    for column in table.T.astype(np.int64):
        masks[np.arange(len(table)), column >> 6] |= (column < size) << (column & 63)
    pool = np.empty((k + 1) * len(table), dtype=np.uint32)
    pool[: len(table)] = np.arange(len(table))
    left = np.repeat(bitsets(np.arange(size + 1)[None] < size), k + 1, axis=0)
    frames = np.tile([0, 0, -1, len(table)], (k + 1, 1))
    state, depth = PAUSED, 0
    yield 30 * table.size
    while state == PAUSED:
        state, depth, unused = cover_slice(masks, pool, left, frames, depth, STEP)
        yield STEP - unused
    return table[pool[frames[: depth if state == COVERED else 0, NEXT] - 1]]


class Branch(NamedTuple):
    """It has the sets `before` its program was made, and the rows `taken`. It may add `allowed`."""

    program: Relaxation
    before: np.ndarray
    taken: list[int]
    allowed: np.ndarray


def branch_and_bound(table: np.ndarray, size: int, k: int) -> Steps[np.ndarray]:
    """Each branch takes a set or bars it, and gets weights of its own from the linear program."""
    padding = np.arange(size + 1) == size
    branches = [Branch(Relaxation(table, padding, k), table[:0], [], np.arange(len(table)))]
    while branches:
        program, before, taken, allowed = branches.pop()
        chosen, sets = np.concatenate([before, program.table[taken]]), program.table[allowed]
        covered, left = padding | _holders(chosen, size).astype(bool), k - len(chosen)
        yield 200_000 + 20 * sets.size
        if covered.all():
            return chosen
        if not left or not _holders(sets, size)[~covered].all():
            continue
        if len(program.table) > max(FEW_SETS, 3 * len(sets)):
            program, before, taken = Relaxation(sets, covered, left), chosen, []
            allowed = np.arange(len(sets))
        shares, weights = yield from program.solve(allowed, taken)
        loads = weigh(sets, weights := np.where(covered, 0, weights))
        allowed = allowed[loads >= weights.sum() - (left - 1) * loads.max()]
        if len(allowed):
            place = _most_decisive(shares[allowed], (~covered[program.table[allowed]]).sum(axis=1))
            others = np.delete(allowed, place)
            branches.append(Branch(program, before, taken, others))
            branches.append(Branch(program, before, [*taken, allowed[place]], others))
    return table[:0]


def _holders(table: np.ndarray, size: int) -> np.ndarray:
    return np.bincount(table.ravel(), minlength=size + 1)


def _most_decisive(shares: np.ndarray, sizes: np.ndarray) -> int:
    """A large set with a large share. One that is whole already decides little."""
    return int((np.where(shares > 0.99, 0.01, shares) * sizes**2).argmax())
