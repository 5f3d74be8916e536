"""Applies the local reductions to each vertex of the queue, for a slice of work."""

from numpy import ndarray

from qtorch.kernels.clique.sparse.shrinking import (
    DEGREE,
    GONE,
    HEAVIEST,
    IS_FULL,
    LONGEST_LIST,
    MARK,
    TRAIL_END,
    VISITS,
    WAITING,
    Shrinking,
    around,
    look_ahead,
    next_in_queue,
    remove,
    wake,
)
from qtorch.kernels.clique.sparse.struction import Scratch, try_struction
from qtorch.kernels.clique.sparse.trail import NO_CENTER, record
from qtorch.kernels.toolkit.jit import inline, kernel

STRUCTION, TWINS, UNCONFINED = 1, 2, 4
ALL_RULES = STRUCTION | TWINS | UNCONFINED
# A larger degree seldom lets these two rules apply, and costs its square.
LARGEST_DEGREE = 48
MOST_ASSUMED = 8
ASSUMED, BESIDE = 1, 2  # marks
NOTHING, CONTRADICTION = -1, -2


@inline
def _find_twin(graph: Shrinking, vertex: int) -> int:
    """Another vertex with the same neighbors, or NOTHING."""
    table, near = graph.table, graph.pool[around(graph, vertex)]
    lowest, twin = near[0], NOTHING
    for other in near:
        table[other, MARK] = BESIDE
        if table[other, DEGREE] < table[lowest, DEGREE]:
            lowest = other
    if table[lowest, DEGREE] <= LONGEST_LIST:
        for other in graph.pool[around(graph, lowest)]:
            if other != vertex and table[other, DEGREE] == len(near) and not table[other, MARK]:
                shared = 0
                for third in graph.pool[around(graph, other)]:
                    shared += table[third, MARK] == BESIDE
                if shared == len(near):
                    twin = other
                    break
    for other in near:
        table[other, MARK] = 0
    return twin


@inline
def _merge_with_twin(graph: Shrinking, vertex: int, space: Scratch) -> bool:
    """A heaviest set has both twins or neither. The caller removes `vertex`."""
    twin = _find_twin(graph, vertex)
    if twin == NOTHING or graph.weights[twin] + graph.weights[vertex] > HEAVIEST:
        return False
    if graph.counters[TRAIL_END] + 7 > len(graph.trail):
        graph.counters[IS_FULL] = 1
        return False
    space.near[0], space.near[1], space.choices[0] = twin, vertex, 0b11
    record(graph, NO_CENTER, space.near[:2], space.near[:1], space.choices[:1])
    graph.weights[twin] += graph.weights[vertex]
    wake(graph, twin)
    return True


@inline
def _consequence(graph: Shrinking, rival: int) -> int:
    """What follows if every heaviest set has the assumed vertices, some of them beside `rival`.

    It must not pay to swap `rival` in. So a neighbor without which it would is in every such set.
    """
    table, weights = graph.table, graph.weights
    slack, heaviest, most = weights[rival], CONTRADICTION, 0
    for other in graph.pool[around(graph, rival)]:
        if table[other, MARK] != BESIDE:
            slack -= weights[other]
            if not table[other, MARK] and weights[other] > most:
                heaviest, most = other, weights[other]
            if slack + most < 0:
                return NOTHING
    return CONTRADICTION if slack >= 0 else heaviest


@inline
def _is_unconfined(graph: Shrinking, vertex: int, marked: ndarray) -> bool:
    """Whether it is absurd that every heaviest set has the vertex (Xiao and Nagamochi, 2013).

    Domination is the case of one step. `marked` gets the vertices that have a mark.
    """
    table, count, found = graph.table, 0, vertex
    place = assumed = 0
    while found >= 0 and assumed < MOST_ASSUMED and table[found, DEGREE] <= LONGEST_LIST:
        table[found, MARK], marked[count], count, assumed = ASSUMED, found, count + 1, assumed + 1
        for other in graph.pool[around(graph, found)]:
            marked[count] = other
            count += not table[other, MARK]
            table[other, MARK] = BESIDE
        found = NOTHING
        for _ in range(count):
            place = place + 1 if place + 1 < count else 0
            rival = marked[place]
            if table[rival, MARK] == BESIDE and table[rival, DEGREE] <= LARGEST_DEGREE:
                found = _consequence(graph, rival)
                if found != NOTHING:
                    break
    for other in marked[:count]:
        table[other, MARK] = 0
    return found == CONTRADICTION


@kernel
def apply_rules(
    graph: Shrinking, rules: int, edges_per_vertex: int, visits: int, space: Scratch
) -> None:
    """Until the queue is empty, the graph has no more room, or it has made `visits` to lists."""
    counters = graph.counters
    counters[VISITS] = 0
    while counters[WAITING] and counters[VISITS] < visits and not counters[IS_FULL]:
        vertex = next_in_queue(graph)
        degree = graph.table[vertex, DEGREE]
        counters[VISITS] += 4
        if degree == GONE:
            continue
        look_ahead(graph)
        if rules & STRUCTION and try_struction(graph, vertex, edges_per_vertex, space):
            continue
        if (rules & UNCONFINED and _is_unconfined(graph, vertex, space.outside)) or (
            rules & TWINS
            and 0 < degree <= LARGEST_DEGREE
            and _merge_with_twin(graph, vertex, space)
        ):
            remove(graph, vertex)
