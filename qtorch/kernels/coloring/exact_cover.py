"""Backtracking for a partition of the vertices into some of a list of sets.

`masks` is int64 [sets, words], the sets as bitsets. Each level has the vertices that are `left`,
int64 [levels, words], and a stretch of `pool`, uint32, with the sets that lie within them. Those
that hold the vertex with the fewest choices come last, and are the level's branches. `frames`,
int64 [levels, 4], has the places in `pool`.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import inline, kernel
from qtorch.kernels.toolkit.vectors import lowest_bit, without_lowest

START, BRANCHES, NEXT, END = 0, 1, 2, 3
PAUSED, COVERED, EXHAUSTED = 0, 1, 2


@inline
def _narrow(masks: ndarray, taken: int, sets: ndarray, kept: ndarray) -> int:
    """Copies the `sets` that are disjoint from `taken`, with no branch to mispredict."""
    count = 0
    for each in sets:
        shared = 0
        for word in range(masks.shape[1]):
            shared |= masks[each, word] & masks[taken, word]
        kept[np.uint64(count)] = each
        count += shared == 0
    return count


@inline
def _can_cover(masks: ndarray, sets: ndarray, left: ndarray) -> bool:
    for word in range(len(left)):
        missing = left[word]
        for each in sets:
            missing &= ~masks[each, word]
        if missing:
            return False
    return True


@inline
def _choose_branches(masks: ndarray, sets: ndarray, choices: ndarray) -> int:
    """Moves them to the end of `sets`, and returns where they start."""
    for each in sets:
        for word in range(masks.shape[1]):
            bits = masks[each, word]
            while bits:
                choices[64 * word + lowest_bit(bits)] += 1
                bits = without_lowest(bits)
    chosen, fewest, others = 0, len(sets) + 1, 0
    for vertex in range(len(choices)):
        if 0 < choices[vertex] < fewest:
            chosen, fewest = vertex, choices[vertex]
        choices[vertex] = 0
    for place in range(len(sets)):
        if not (masks[sets[place], chosen >> 6] >> (chosen & 63)) & 1:
            sets[place], sets[others] = sets[others], sets[place]
            others += 1
    return others


@kernel
def cover_slice(
    masks: ndarray, pool: ndarray, left: ndarray, frames: ndarray, depth: int, budget: int
) -> tuple[int, int, int]:
    """Returns PAUSED, COVERED or EXHAUSTED, the depth and the budget left.

    A level is new if its NEXT is -1. One above `depth` has taken the set before its NEXT.
    """
    words = masks.shape[1]
    choices = np.zeros(64 * words, np.int64)
    while budget >= 0:
        frame = frames[depth]
        if frame[NEXT] < 0:
            sets, any_left = pool[frame[START] : frame[END]], 0
            for bits in left[depth]:
                any_left |= bits
            if not any_left:
                return COVERED, depth, budget
            frame[NEXT] = frame[END]
            budget -= 30 + len(sets) * words
            if depth + 1 < len(frames) and _can_cover(masks, sets, left[depth]):
                frame[NEXT] = frame[START] + _choose_branches(masks, sets, choices)
                budget -= (64 + 12 * len(sets)) * words
            frame[BRANCHES] = frame[NEXT]
        if frame[NEXT] < frame[END]:
            taken, others = pool[frame[NEXT]], pool[frame[START] : frame[BRANCHES]]
            frame[NEXT] += 1
            depth += 1
            for word in range(words):
                left[depth, word] = left[depth - 1, word] & ~masks[taken, word]
            frames[depth, START], frames[depth, NEXT] = frame[END], -1
            frames[depth, END] = frame[END] + _narrow(masks, taken, others, pool[frame[END] :])
            budget -= len(others) * (words + 1)
        elif depth == 0:
            return EXHAUSTED, depth, budget
        else:
            depth -= 1
    return PAUSED, depth, budget
