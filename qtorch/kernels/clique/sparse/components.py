"""Branch and bound on components so small that a set of their vertices is one word."""

from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import count_bits, lowest_bit, without_lowest

MOST_VERTICES = 64
MOST_NODES = 20_000
# Rows of the scratch, which is int64 [ROWS, MOST_VERTICES + 1]. The last three are a stack.
MASKS, UNCOVERED, FREE, CHOSEN, WEIGHT, ROWS = range(6)


@inline
def _ceiling(free: int, weights: ndarray, scratch: ndarray) -> int:
    """Covers the weights of the `free` vertices by cliques. Several may share a vertex's."""
    masks, uncovered, total = scratch[MASKS], scratch[UNCOVERED], 0
    for vertex in range(len(weights)):
        uncovered[vertex] = weights[vertex]
    while free:
        amount, joining = uncovered[lowest_bit(free)], free
        total += amount
        while joining:
            vertex = lowest_bit(joining)
            joining &= masks[vertex]
            uncovered[vertex] -= amount
            free ^= (uncovered[vertex] <= 0) << vertex
    return total


@inline
def _most_joined(free: int, masks: ndarray) -> int:
    rest, best, most = free, 0, -1
    while rest:
        vertex, rest = lowest_bit(rest), without_lowest(rest)
        degree = count_bits(masks[vertex] & free)
        if degree > most:
            best, most = vertex, degree
    return best


@kernel
def solve_small(
    offsets: ndarray, neighbors: ndarray, weights: ndarray, first: int, scratch: ndarray
) -> tuple[int, int]:
    """A heaviest set of the component from `first` on, as a mask, and the nodes that it took.

    The mask is 0 if MOST_NODES were too few. `weights` are the component's, and their sum must fit.
    """
    masks, everything = scratch[MASKS], 0
    for vertex in range(len(weights)):
        masks[vertex], everything = 0, everything | 1 << vertex
        for arc in range(offsets[first + vertex], offsets[first + vertex + 1]):
            masks[vertex] |= 1 << (neighbors[arc] - first)
    scratch[FREE, 0], scratch[CHOSEN, 0], scratch[WEIGHT, 0] = everything, 0, 0
    depth = best = heaviest = 0
    for nodes in range(MOST_NODES):
        if depth < 0:
            return best, nodes
        free, chosen, weight = scratch[FREE, depth], scratch[CHOSEN, depth], scratch[WEIGHT, depth]
        if weight > heaviest:
            best, heaviest = chosen, weight
        if weight + _ceiling(free, weights, scratch) <= heaviest:
            depth -= 1
            continue
        vertex = _most_joined(free, masks)
        free, depth = free ^ 1 << vertex, depth + 1
        scratch[FREE, depth - 1], scratch[FREE, depth] = free, free & ~masks[vertex]
        scratch[CHOSEN, depth] = chosen | 1 << vertex
        scratch[WEIGHT, depth] = weight + weights[vertex]
    return 0, MOST_NODES
