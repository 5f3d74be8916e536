"""Independent sets that are heavy: all the maximal ones, or a few that a local search finds.

A table of sets is int16 [sets, width]. A row lists a set's vertices, and is padded with the number
of vertices. Weights are int64 [vertices + 1], and the last one, the padding's, is 0.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.bitsets import count_members, discard, first_member
from qtorch.kernels.toolkit.draws import below, draw
from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import count_bits, lowest_bit, without_lowest

# The bitsets of one level of the listing: what may join, what was tried before, and its branches.
POOL, TRIED, BRANCHES = 0, 1, 2
TENURE = 4


@inline
def _branch_by_pivot(joined: ndarray, level: ndarray) -> int:
    """A maximal set holds the pivot or one of its neighbors (Tomita). Returns how many are left."""
    pool, pivot, fewest = level[POOL], 0, 2**30
    for word in range(len(pool)):
        bits = pool[word] | level[TRIED, word]
        while bits:
            vertex, count = 64 * word + lowest_bit(bits), 0
            bits = without_lowest(bits)
            for each in range(len(pool)):
                count += count_bits(pool[each] & joined[vertex, each])
            if count < fewest:
                pivot, fewest = vertex, count
    for word in range(len(pool)):
        level[BRANCHES, word] = pool[word] & joined[pivot, word]
    return fewest


@inline
def _pay_with_cliques(
    joined: ndarray, allowance: int, owing: ndarray, owed: ndarray, free: ndarray, clique: ndarray
) -> int:
    """Takes from `owing` the vertices whose weights cliques can pay out of `allowance`.

    An independent set has one vertex of each clique at most, so those cannot outweigh it. Returns
    the work.
    """
    work = 0
    while first_member(owing, 0) >= 0:
        for word in range(len(owing)):
            free[word] = owing[word]
        count, payment = 0, 2**62
        for word in range(len(owing)):
            while free[word]:
                vertex = 64 * word + lowest_bit(free[word])
                clique[count], payment = vertex, min(payment, owed[vertex])
                count += 1
                for rest in range(word, len(owing)):
                    free[rest] &= joined[vertex, rest]
                discard(free, vertex)
        work += (count + 1) * (len(owing) + 12)
        allowance -= payment
        if allowance < 0:
            break
        for member in clique[:count]:
            owed[member] -= payment
            if owed[member] == 0:
                discard(owing, member)
    return work


@kernel
def list_slice(
    joined: ndarray,
    weights: ndarray,
    least: int,
    levels: ndarray,
    path: ndarray,
    depth: int,
    table: ndarray,
    budget: int,
) -> tuple[int, int, int]:
    """Writes to `table` the next maximal sets that weigh `least` or more.

    `joined` is int64 [vertices, words]: each vertex with its neighbors. `levels`, int64 [width + 1,
    3, words], `path`, int64 [width], and `depth` last between slices. No independent set may be
    wider than the table. Returns the depth, which is -1 at the end, the sets and the budget left.
    """
    size, words = joined.shape
    owed, clique = np.empty(size, np.int64), np.empty(size, np.int64)
    owing, free = np.empty(words, np.int64), np.empty(words, np.int64)
    count = 0
    while depth >= 0 and budget >= 0 and count < len(table):
        above = levels[depth]
        vertex = first_member(above[BRANCHES], 0)
        if vertex < 0:
            depth -= 1
            continue
        if depth == len(path):
            raise ValueError("an independent set is wider than the table")
        level, path[depth], missing = levels[depth + 1], vertex, least
        for word in range(words):
            level[POOL, word] = above[POOL, word] & ~joined[vertex, word]
            level[TRIED, word] = above[TRIED, word] & ~joined[vertex, word]
        discard(above[BRANCHES], vertex)
        discard(above[POOL], vertex)
        above[TRIED, vertex >> 6] |= 1 << (vertex & 63)
        for member in path[: depth + 1]:
            missing -= weights[member]
        pool, tried = count_members(level[POOL]), count_members(level[TRIED])
        budget -= 60 + 4 * words + 2 * pool
        if pool == 0:
            if tried == 0 and missing <= 0:
                for place in range(table.shape[1]):
                    table[count, place] = path[place] if place <= depth else size
                count += 1
            continue
        needed = size + 1
        if missing > 0:
            for word in range(words):
                bits = owing[word] = level[POOL, word]
                while bits:
                    member = 64 * word + lowest_bit(bits)
                    owed[member], bits = weights[member], without_lowest(bits)
            budget -= _pay_with_cliques(joined, missing - 1, owing, owed, free, clique)
            needed = count_members(owing)
        if needed:
            budget -= (pool + tried) * (words + 4)
            if _branch_by_pivot(joined, level) > needed:
                for word in range(words):
                    level[BRANCHES, word] = owing[word]
            depth += 1
    return depth, count, budget


@inline
def _shift(matrix: ndarray, vertex: int, change: int, gains: ndarray) -> None:
    for other in range(len(gains)):
        gains[other] -= change * matrix[vertex, other]


@kernel
def improve_sets(matrix: ndarray, weights: ndarray, table: ndarray, moves: int, seed: int) -> None:
    """Replaces each set by the heaviest maximal one that a tabu search from it meets.

    A move brings a vertex in and drops its neighbors. `matrix` is uint8 [vertices, vertices], and
    weights are from 1 to 2**24. A set that fills its row counts as maximal.
    """
    size, width = len(matrix), table.shape[1]
    gains, barred = np.empty(size, np.int32), np.empty(size, np.int32)
    members = np.empty(width, np.int64)
    for index in range(len(table)):
        count = total = best = 0
        for vertex in range(size):
            gains[vertex], barred[vertex] = weights[vertex], 0
        for vertex in table[index]:
            if vertex < size:
                members[count], barred[vertex] = vertex, 2**30
                count, total = count + 1, total + weights[vertex]
                _shift(matrix, vertex, weights[vertex], gains)
        for move in range(moves):
            chosen, most, is_maximal = -1, -(2**30), True
            for vertex in range(size):
                is_maximal &= (gains[vertex] != weights[vertex]) | (barred[vertex] == 2**30)
                if gains[vertex] > most and barred[vertex] <= move:
                    chosen, most = vertex, gains[vertex]
            if (is_maximal or count == width) and total > best:
                best = total
                for place in range(width):
                    table[index, place] = members[place] if place < count else size
            if chosen < 0 or count == width:
                break
            kept = 0
            for member in members[:count]:
                if matrix[chosen, member]:
                    _shift(matrix, member, -weights[member], gains)
                    barred[member] = move + TENURE + below(draw(seed, index * moves + move), 8)
                else:
                    members[kept] = member
                    kept += 1
            members[kept], barred[chosen] = chosen, 2**30
            count, total = kept + 1, total + most
            _shift(matrix, chosen, weights[chosen], gains)
