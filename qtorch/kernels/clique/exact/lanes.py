"""Lanes walk disjoint parts of the tree, depth first. None sees another during a slice.

A lane's row of `heads` has the fields below. Its stack has a row for each open level: the level's
fields, the candidates, and the branches, which are the candidates that are still to be tried.
"""

from typing import NamedTuple

import numpy as np
from numpy import ndarray

from qtorch.kernels.clique.exact.classes import Node, charge
from qtorch.kernels.clique.exact.propagation import choose_branches
from qtorch.kernels.clique.exact.subproblem import (
    SCORES,
    VECTOR,
    Whole,
    link,
    root_bound,
    sort_by_clashes,
    stride_for,
    toggle,
)
from qtorch.kernels.toolkit.bitsets import bits_below, count_members, words_for
from qtorch.kernels.toolkit.jit import inline, threaded
from qtorch.kernels.toolkit.sharing import for_each
from qtorch.kernels.toolkit.vectors import count_bits, get, load, put, store

# The turns of the roots that it has yet to begin, its present root, and its open levels. Of its
# last slice: the work, and the size of the clique that it ended at, or 0.
NEXT_TURN, END_TURN, ROOT, LEVELS, WORK, FOUND = range(6)
HEAD = 8
# The vertex that led to a level, the clique's weight with it, how many branches were chosen, and
# for which floor. Under a higher floor they are chosen again.
VERTEX, CARRIED, CHOSEN, FLOOR = range(4)
CANDIDATES, UNBOUNDED = VECTOR, -(2**62)


class Rooms(NamedTuple):
    """A row for each lane, which follows from the lane's root and so is never saved."""

    built_for: ndarray
    vertices: ndarray
    weights: ndarray
    clashes: ndarray
    places: ndarray
    numbers: ndarray
    scratch: ndarray


@inline
def _node_in(rooms: Rooms, lane: int, size: int) -> Node:
    most, scratch = rooms.weights.shape[1], rooms.scratch[lane]
    sets, row = (most + 2 * VECTOR) * stride_for(most), most + VECTOR
    lists = scratch[2 * sets :]
    return Node(
        clashes=rooms.clashes[lane],
        weights=rooms.weights[lane],
        words=words_for(size),
        stride=stride_for(size),
        table=scratch,
        possible=scratch[sets:],
        uncovered=lists,
        residues=lists[row:],
        unspent=lists[2 * row :],
        in_play=lists[3 * row :],
        reasons=lists[4 * row :],
        spare=lists[5 * row :],
        listed=lists[6 * row :],
        work=lists[7 * row :],
        spendings=lists[8 * row :],
    )


@inline
def _build(whole: Whole, rooms: Rooms, lane: int, root: int, is_sorted: bool) -> int:
    """Numbers the candidates, from the last or else by the clashes in the room, and links them."""
    start, end = get(whole.offsets, root), get(whole.offsets, root + 1)
    vertices, weights = rooms.vertices[lane][: end - start], rooms.weights[lane]
    clashes, spare, work = rooms.clashes[lane], rooms.numbers[lane], 0
    if is_sorted:
        work = sort_by_clashes(vertices, weights, clashes, spare, spare[len(vertices) + SCORES :])
    for place in range(len(vertices)):
        if not is_sorted:
            put(vertices, place, get(whole.later, end - 1 - place))
        put(weights, place, get(whole.weights, get(vertices, place)))
    return work + link(whole, vertices, clashes, rooms.places[lane], spare)


@inline
def _begin_root(whole: Whole, head: ndarray, stack: ndarray, floor: int, spare: ndarray) -> int:
    """Opens a level for the next root, unless its candidates are too light. Returns the work."""
    head[ROOT] = root = get(whole.roots, head[NEXT_TURN])
    head[NEXT_TURN] += 1
    start, end = get(whole.offsets, root), get(whole.offsets, root + 1)
    if root_bound(whole, root, spare) > floor:
        head[LEVELS] = 1
        put(stack, CARRIED, get(whole.weights, root))
        put(stack, FLOOR, UNBOUNDED)
        for word in range(stride_for(end - start)):
            put(stack, CANDIDATES + word, bits_below(end - start - 64 * word))
    return 3 * (end - start) + 60


@inline
def _last_member(stack: ndarray, start: int, words: int) -> int:
    """The highest of a set, or -1."""
    last, bits = 0, 0
    for word in range(words):
        if get(stack, start + word):
            last, bits = word, get(stack, start + word)
    for doubling in range(6):
        bits |= bits >> (1 << doubling)
    return 64 * last + count_bits(bits) - 1


@inline
def _descend(node: Node, stack: ndarray, level: int, below: int, vertex: int) -> None:
    """Opens the level `below` for the cliques with `vertex`, which `level` is then rid of."""
    toggle(stack, level + CANDIDATES, vertex)
    for first in range(0, node.stride, VECTOR):
        candidates = load(stack, level + CANDIDATES + first)
        clashing = candidates & load(node.clashes, vertex * node.stride + first)
        store(stack, below + CANDIDATES + first, candidates ^ clashing)
    put(stack, below + VERTEX, vertex)
    put(stack, below + CARRIED, get(stack, level + CARRIED) + get(node.weights, vertex))
    put(stack, below + FLOOR, UNBOUNDED)


@inline
def _walk(node: Node, head: ndarray, stack: ndarray, floor: int, budget: int) -> int:
    """Goes on to the end of the root, the budget or the stack, or to a clique. Returns the work."""
    room, width = stack.shape
    branches, levels = (width + CANDIDATES) >> 1, head[LEVELS]
    put(node.work, 0, 0)
    while 0 < levels < room:
        level = (levels - 1) * width
        if get(stack, level + FLOOR) < floor:
            gap = floor - get(stack, level + CARRIED)
            is_new = get(stack, level + FLOOR) == UNBOUNDED
            if gap < 0 and is_new and _last_member(stack, level + CANDIDATES, node.words) < 0:
                head[FOUND], levels = levels, levels - 1
                break
            for first in range(0, node.stride, VECTOR):
                store(node.possible, first, load(stack, level + CANDIDATES + first))
            choose_branches(node, gap)
            for first in range(0, node.stride, VECTOR):
                store(stack, level + branches + first, load(node.uncovered, first))
            put(stack, level + CHOSEN, count_members(node.uncovered[: node.words]))
            put(stack, level + FLOOR, floor)
            charge(node, 50 + 6 * node.words)
        vertex = _last_member(stack, level + branches, node.words)
        if vertex < 0:
            levels -= 1
        elif get(node.work, 0) > budget:
            break
        else:
            toggle(stack, level + branches, vertex)
            _descend(node, stack, level, level + width, vertex)
            levels += 1
    head[LEVELS] = levels
    return get(node.work, 0)


@inline
def _run_lane(
    one: int,
    lanes: ndarray,
    whole: Whole,
    rooms: Rooms,
    heads: ndarray,
    stacks: ndarray,
    floor: int,
    budget: int,
) -> None:
    lane, work = lanes[one], 0
    head, stack = heads[lane], stacks[lane]
    while work <= budget and head[LEVELS] < len(stack) and not head[FOUND]:
        if not head[LEVELS]:
            if head[NEXT_TURN] == head[END_TURN]:
                break
            work += _begin_root(whole, head, stack, floor, rooms.scratch[lane])
            if not head[LEVELS]:
                continue
        root = head[ROOT]
        if rooms.built_for[lane] != root:
            rooms.built_for[lane], setup = root, 0
            for stage in range(2):
                setup += _build(whole, rooms, lane, root, stage == 1)
            # Building it again is not counted, so that a resumed search keeps in step.
            work += setup * (stack[0, FLOOR] == UNBOUNDED)
        node = _node_in(rooms, lane, whole.offsets[root + 1] - whole.offsets[root])
        work += _walk(node, head, stack, floor, max(budget - work, 0))
    head[WORK] = work


@threaded
def run_lanes(
    lanes: ndarray,
    whole: Whole,
    rooms: Rooms,
    heads: ndarray,
    stacks: ndarray,
    floor: int,
    budget: int,
) -> None:
    """Gives each of `lanes` about `budget` work, or less if it meets a clique above `floor`."""
    for_each(len(lanes), _run_lane, (lanes, whole, rooms, heads, stacks, floor, budget))


def _aligned_rows(count: int, length: int) -> ndarray:
    room = np.zeros(count * length + VECTOR, np.int64)
    start = (-room.ctypes.data & 63) // 8
    return room[start : start + count * length].reshape(count, length)


def set_words(most: int) -> int:
    """`stride_for`, for Python."""
    return max(-(-most // 512), 1) * VECTOR


def new_rooms(lanes: int, size: int, most: int) -> Rooms:
    """For a graph of `size` vertices, of which none has more than `most` candidates."""
    most = (most // 64 + 1) * 64
    sets = (most + 2 * VECTOR) * set_words(most)
    return Rooms(
        built_for=np.full(lanes, -1),
        vertices=np.zeros((lanes, most), np.int32),
        weights=_aligned_rows(lanes, most),
        clashes=_aligned_rows(lanes, sets),
        places=np.zeros((lanes, size), np.int32),
        numbers=np.zeros((lanes, 2 * (most + SCORES)), np.int32),
        scratch=_aligned_rows(lanes, 2 * sets + 25 * (most + VECTOR)),
    )
