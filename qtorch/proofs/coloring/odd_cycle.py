"""A graph needs a third color just if it has a cycle of odd length."""

from qtorch.graphs import Adjacency
from qtorch.proofs.coloring.order import neighbors_of
from qtorch.proofs.stepwise import Steps


def odd_cycle(graph: Adjacency) -> Steps[list[int] | None]:
    """Its vertices in their order. In breadth-first search, an edge within a level closes one."""
    parent: dict[int, int] = {}
    for root in range(graph.num_vertices):
        level = {} if root in parent else {root: root}
        while level:
            parent |= level
            following: dict[int, int] = {}
            for vertex in level:
                around = neighbors_of(graph, vertex).tolist()
                yield 1500 + 100 * len(around)
                for other in around:
                    if other in level:
                        return _closed(parent, [vertex], [other])
                    if other not in parent:
                        following[other] = vertex
            level = following
    return None


def _closed(parent: dict[int, int], one: list[int], other: list[int]) -> list[int]:
    while one[-1] != other[-1]:
        one.append(parent[one[-1]])
        other.append(parent[other[-1]])
    return one + other[-2::-1]
