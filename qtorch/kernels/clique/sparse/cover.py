"""A bound on independent sets from cliques that share the vertices' weights among them."""

from numpy import ndarray

from qtorch.kernels.clique.independent import adjacent
from qtorch.kernels.toolkit.jit import kernel

LARGEST_CLIQUE = 256


@kernel
def cover_weights(
    offsets: ndarray, neighbors: ndarray, order: ndarray, weights: ndarray, clique: ndarray
) -> None:
    """Turns `weights`, int64 [vertices], into charges whose sum no independent set outweighs.

    Each vertex of `order` is charged for cliques until they cover its weight. They cover as much of
    their other members' for nothing. `clique` is scratch. A charge is negative until the end.
    """
    for vertex in order:
        charge = uncovered = weights[vertex]
        while uncovered > 0:
            size, amount = 0, uncovered
            for arc in range(offsets[vertex], offsets[vertex + 1]):
                other = neighbors[arc]
                joins = weights[other] > 0 and size < len(clique)
                for place in range(size):
                    joins = joins and adjacent(offsets, neighbors, other, clique[place])
                if joins:
                    clique[size], size, amount = other, size + 1, min(amount, weights[other])
            for place in range(size):
                weights[clique[place]] -= amount
            uncovered -= amount
        weights[vertex] = -charge
    for vertex in order:
        weights[vertex] = -weights[vertex]
