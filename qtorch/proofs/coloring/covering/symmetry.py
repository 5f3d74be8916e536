"""Some of a graph's automorphisms, by singling vertices out and refining (McKay).

A permutation is int64 [vertices]: the image of each vertex.
"""

import itertools

import numpy as np

from qtorch.proofs.stepwise import Steps

MOST_AUTOMORPHISMS = 24


def automorphisms(matrix: np.ndarray) -> Steps[list[np.ndarray]]:
    """Of the graph with that bool `matrix`, without the identity."""
    size, found = len(matrix), list[np.ndarray]()
    joined, codes = matrix.astype(float), np.random.default_rng(0).integers(2**30, size=size + 1)

    def refined(cells: np.ndarray, single: int | None = None) -> Steps[np.ndarray]:
        """Splits cells by their neighbors' cells. No name depends on the vertices' order."""
        cells, count = np.where(np.arange(size) == single, cells.max() + 1, cells), 0
        while count < (count := int(cells.max()) + 1):
            around = (joined @ codes[cells]).astype(np.int64)
            cells = np.unique(cells << 48 | around, return_inverse=True)[1]
            yield 50_000 + size**2
        return cells

    start = yield from refined(np.zeros(size, dtype=np.int64))
    # The cells on both sides of a map, and the image of the vertex that was singled out last.
    branches: list[tuple[np.ndarray, np.ndarray, int | None]] = [(start, start, None)]
    while branches and len(found) < MOST_AUTOMORPHISMS:
        own, other, image = branches.pop()
        other = yield from refined(other, image)
        if not np.array_equal(sizes := np.bincount(own), np.bincount(other)):
            continue
        if len(sizes) < size:
            cell = sizes.argmax()
            own = yield from refined(own, int((own == cell).argmax()))
            branches += [(own, other, each) for each in np.flatnonzero(other == cell).tolist()]
            continue
        images = other.argsort()[own]
        if (images != np.arange(size)).any() and np.array_equal(matrix[images][:, images], matrix):
            found.append(images)
        yield 5 * size**2
    return found


def small_groups(permutations: list[np.ndarray], most: int) -> Steps[list[np.ndarray]]:
    """Those of up to `most` elements that one or two of them generate, the largest first.

    Each is int64 [elements, vertices].
    """
    groups: dict[frozenset[bytes], np.ndarray] = {}
    for generators in itertools.combinations_with_replacement(permutations, 2):
        elements = [np.arange(len(generators[0]))]
        seen = {elements[0].tobytes()}
        for element in elements:
            for product in (generator[element] for generator in generators):
                if product.tobytes() not in seen and len(elements) <= most:
                    seen.add(product.tobytes())
                    elements.append(product)
        if len(elements) <= most:
            groups[frozenset(seen)] = np.array(elements)
        yield 10_000 * len(elements)
    return sorted(groups.values(), key=len, reverse=True)
