"""Branch and bound for the heaviest clique, a slice of work at a time.

Vertices are numbered in smallest-last order, and `later[offsets[v] : offsets[v + 1]]` lists v's
neighbors with higher numbers, ascending. Each clique is sought from its lowest vertex, the root,
among at most a core number's worth of candidates, so a sparse graph needs no large matrix. The
candidates get a bit matrix of their own, and greedy coloring bounds each branch (San Segundo).

`cursor`, int64 [most later neighbors + 3], is all that lasts between slices: the root, the number
of open levels, and how many branches are left on each. A root of -1 means that the search is over.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import add, discard, fill, words_for
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import lowest_bit

ROOT, OPEN_LEVELS, PATH = 0, 1, 2


@kernel
def greedy_clique(
    offsets: ndarray, later: ndarray, weights: ndarray, roots: ndarray, budget: int
) -> ndarray:
    """Grows a clique from each root by the highest vertex that fits; returns the heaviest."""
    size = len(weights)
    best, best_weight = np.empty(0, np.int64), 0.0
    members, member_of = np.empty(size, np.int64), np.full(size, -1, np.int64)
    for root in roots:
        if budget < 0:
            break
        count, weight = 0, weights[root]
        for vertex in later[offsets[root] : offsets[root + 1]][::-1]:
            joined = 0
            for other in later[offsets[vertex] : offsets[vertex + 1]]:
                joined += member_of[other] == root
            budget -= offsets[vertex + 1] - offsets[vertex] + 8
            if joined == count:
                members[count], member_of[vertex] = vertex, root
                count, weight = count + 1, weight + weights[vertex]
        if weight > best_weight:
            members[count] = root
            best, best_weight = members[: count + 1].copy(), weight
    return best


@inline
def _link_candidates(
    offsets: ndarray, later: ndarray, candidates: ndarray, local: ndarray, rows: ndarray
) -> int:
    """Fills the candidates' bit matrix and returns the work done."""
    work = 0
    for index in range(len(candidates)):
        local[candidates[index]] = index
    for index in range(len(candidates)):
        vertex = candidates[index]
        work += 2 * (offsets[vertex + 1] - offsets[vertex]) + 8
        for other in later[offsets[vertex] : offsets[vertex + 1]]:
            if local[other] >= 0:
                add(rows[index], local[other])
                add(rows[local[other]], index)
    for vertex in candidates:
        local[vertex] = -1
    return work


@inline
def _color_level(
    rows: ndarray, weights: ndarray, pool: ndarray, spare: ndarray, order: ndarray, limit: ndarray
) -> int:
    """Lists `pool` class by class; no clique within `order[: i + 1]` outweighs `limit[i]`."""
    words, uncolored, free = len(pool), spare[0], spare[1]
    for word in range(words):
        uncolored[word] = pool[word]
    count, earlier_classes = 0, 0.0
    for first in range(words):
        while uncolored[first]:
            for word in range(first, words):
                free[word] = uncolored[word]
            heaviest = 0.0
            for word in range(first, words):
                while free[word]:
                    vertex = 64 * word + lowest_bit(free[word])
                    discard(uncolored, vertex)
                    discard(free, vertex)
                    for rest in range(word, words):
                        free[rest] &= ~rows[vertex, rest]
                    heaviest = max(heaviest, weights[vertex])
                    order[count], limit[count] = vertex, earlier_classes + heaviest
                    count += 1
            earlier_classes += heaviest
    return count


@kernel
def _search_root(
    rows: ndarray, weights: ndarray, needed: float, cursor: ndarray, budget: int
) -> tuple[ndarray, float, int]:
    """Seeks cliques heavier than `needed`; leaves open levels in `cursor` if the budget ends."""
    size, words = rows.shape
    pools, spare = np.empty((size + 1, words), np.int64), np.empty((2, words), np.int64)
    # Each level has fewer candidates than the one above, and they share one stack.
    order = np.empty(size * (size + 1) // 2, np.int32)
    limit = np.empty(len(order))
    base, carried = np.zeros(size + 2, np.int64), np.zeros(size + 1)
    chosen, best = np.empty(size, np.int64), np.empty(0, np.int64)
    left, saved_levels = cursor[PATH:], cursor[OPEN_LEVELS]

    fill(pools[0], size)
    depth, entering = 0, True
    while depth >= 0:
        start, pool = base[depth], pools[depth]
        if entering:
            entering = False
            count = _color_level(rows, weights, pool, spare, order[start:], limit[start:])
            base[depth + 1] = start + count
            if depth < saved_levels:
                for vertex in order[start + left[depth] : start + count]:
                    discard(pool, vertex)
            else:
                left[depth] = count
                budget -= (count + 4) * (words + 6)
                if count == 0 and carried[depth] > needed:
                    best, needed = chosen[:depth].copy(), carried[depth]
                if budget < 0:
                    # The levels above are inside a branch, which the next slice enters again.
                    for level in range(depth):
                        left[level] += 1
                    cursor[OPEN_LEVELS] = depth + 1
                    return best, needed, budget
        if left[depth] == 0 or carried[depth] + limit[start + left[depth] - 1] <= needed:
            depth, saved_levels = depth - 1, 0
            continue
        left[depth] -= 1
        chosen[depth] = vertex = order[start + left[depth]]
        discard(pool, vertex)
        for word in range(words):
            pools[depth + 1, word] = pool[word] & rows[vertex, word]
        carried[depth + 1] = carried[depth] + weights[vertex]
        depth, entering = depth + 1, True
    cursor[OPEN_LEVELS] = 0
    return best, needed, budget


@kernel
def search_slice(
    offsets: ndarray, later: ndarray, weights: ndarray, floor: float, cursor: ndarray, budget: int
) -> ndarray:
    """Advances `cursor` by about `budget` word operations.

    Returns the heaviest clique that it met above the weight `floor`, or an empty array.
    """
    best, local = np.empty(0, np.int64), np.full(len(weights), -1, np.int32)
    while cursor[ROOT] >= 0 and budget >= 0:
        root = cursor[ROOT]
        candidates = later[offsets[root] : offsets[root + 1]][::-1].copy()
        local_weights, total = np.empty(len(candidates)), weights[root]
        for index in range(len(candidates)):
            local_weights[index] = weights[candidates[index]]
            total += local_weights[index]
        budget -= len(candidates) + 8
        if total > floor:
            rows = np.zeros((len(candidates), words_for(len(candidates))), np.int64)
            budget -= _link_candidates(offsets, later, candidates, local, rows)
            needed = floor - weights[root]
            found, weight, budget = _search_root(rows, local_weights, needed, cursor, budget)
            if weight > needed:
                best, floor = np.full(len(found) + 1, root), weight + weights[root]
                for index in range(len(found)):
                    best[index] = candidates[found[index]]
            if cursor[OPEN_LEVELS]:
                break
        cursor[ROOT], cursor[OPEN_LEVELS] = root - 1, 0
    return best
