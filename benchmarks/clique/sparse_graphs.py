"""Seven families of large sparse graphs, shuffled."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay, KDTree

from qtorch import load_graph
from qtorch.graphs import Adjacency


def grid(size: int) -> Adjacency:
    cells = np.arange((side := round(size**0.5)) ** 2).reshape(side, side)
    pairs = [np.stack([each[:-1].ravel(), each[1:].ravel()], axis=1) for each in (cells, cells.T)]
    return Adjacency.from_pairs(side**2, np.concatenate(pairs))


def delaunay(size: int) -> Adjacency:
    triangles = Delaunay(np.random.default_rng(1).random((size, 2))).simplices
    return Adjacency.from_pairs(size, triangles[:, [0, 1, 1, 2, 2, 0]])


def geometric(size: int) -> Adjacency:
    """The radius is 0.008 for 50,000 points, and the mean degree is 10 for any number."""
    points = KDTree(np.random.default_rng(1).random((size, 2)))
    pairs = points.query_pairs(0.008 * (50_000 / size) ** 0.5, output_type="ndarray")
    return Adjacency.from_pairs(size, pairs)


def random(size: int) -> Adjacency:
    return Adjacency.from_pairs(size, np.random.default_rng(1).integers(size, size=5 * size))


def barabasi_albert(size: int) -> Adjacency:
    """Each vertex is joined to four earlier ones, chosen in proportion to their degrees."""
    draws, ends = iter(np.random.default_rng(1).random(8 * size + 100).tolist()), []
    targets = set(range(4))
    for vertex in range(4, size):
        ends += [end for target in targets for end in (vertex, target)]
        targets = set()
        while len(targets) < 4:
            targets.add(ends[int(next(draws) * len(ends))])
    return Adjacency.from_pairs(size, ends)


GENERATED: dict[str, tuple[Callable[[int], Adjacency], int]] = {
    "grid": (grid, 10_000),
    "Delaunay": (delaunay, 100_000),
    "geometric": (geometric, 50_000),
    "random": (random, 100_000),
    "Barabasi-Albert": (barabasi_albert, 100_000),
}
# From the tenth DIMACS challenge, as NAME.graph.
FILES = ("wing", "star")


def shuffled(name: str, folder: Path | None = None, size: int | None = None) -> Adjacency:
    if name in FILES:
        graph = load_graph(Path(folder or "", f"{name}.graph")).adjacency
    else:
        generate, usual = GENERATED[name]
        graph = generate(size or usual)
    return graph.induced(np.random.default_rng(0).permutation(graph.num_vertices))


def weights_for(graph: Adjacency) -> np.ndarray:
    return np.random.default_rng(2).integers(1, 201, graph.num_vertices)
