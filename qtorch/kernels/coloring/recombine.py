"""Making a start for tabu search out of earlier colorings.

Colorings are int64 [population, vertices], below `k`. Individuals 2i and 2i + 1 are partners.
"""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.copying import copy_into
from qtorch.kernels.toolkit.draws import below, draw, shuffle_into
from qtorch.kernels.toolkit.jit import inline, kernel

NONE = -1
NO_ELITE = 2**62


@inline
def _largest_class(sizes: ndarray, word: int) -> int:
    """Ties go to the first from a random color on."""
    best = color = below(word, len(sizes))
    for _ in range(len(sizes)):
        best = color if sizes[color] > sizes[best] else best
        color = color + 1 if color + 1 < len(sizes) else 0
    return best


@kernel
def cross_partitions(colors: ndarray, k: int, seeds: ndarray) -> ndarray:
    """GPX (Galinier and Hao): each partner in turn gives its largest remaining class.

    Vertices that are left over get NONE.
    """
    population, size = colors.shape
    children = np.full((population, size), NONE, np.int64)
    first, following = np.empty((2, k), np.int64), np.empty((2, size), np.int64)
    for one in range(population):
        sizes, child = np.zeros((2, k), np.int64), children[one]
        first.fill(NONE)
        for side in range(2):
            for vertex in range(size):
                color = colors[one ^ side, vertex]
                following[side, vertex], first[side, color] = first[side, color], vertex
                sizes[side, color] += 1
        for turn in range(k):
            side = turn & 1
            vertex = first[side, _largest_class(sizes[side], draw(seeds[one], turn))]
            while vertex != NONE:
                if child[vertex] == NONE:
                    child[vertex] = turn
                    sizes[0, colors[one, vertex]] -= 1
                    sizes[1, colors[one ^ 1, vertex]] -= 1
                vertex = following[side, vertex]
    return children


@kernel
def match_colors(colors: ndarray, models: ndarray, k: int) -> ndarray:
    """Renames each individual's colors after those of its model, largest overlaps first."""
    population, size = colors.shape
    renamed = np.empty((population, size), np.int64)
    overlap, following = np.zeros(k * k, np.int32), np.empty(size, np.int64)
    for one in range(population):
        for vertex in range(size):
            overlap[colors[one, vertex] * k + models[one, vertex]] += 1
        # A bucket for each size of overlap lists one vertex of each such overlap.
        first = np.full(size + 1, NONE, np.int64)
        for vertex in range(size):
            cell = colors[one, vertex] * k + models[one, vertex]
            following[vertex], first[overlap[cell]] = first[overlap[cell]], vertex
            overlap[cell] = 0
        names, taken = np.full(k, NONE, np.int64), np.zeros(k, np.int64)
        for shared in range(size, 0, -1):
            vertex = first[shared]
            while vertex != NONE:
                if names[colors[one, vertex]] == NONE and not taken[models[one, vertex]]:
                    names[colors[one, vertex]], taken[models[one, vertex]] = models[one, vertex], 1
                vertex = following[vertex]
        spare = 0
        for color in range(k):
            while names[color] == NONE:
                if not taken[spare]:
                    names[color] = spare
                spare += 1
        for vertex in range(size):
            renamed[one, vertex] = names[colors[one, vertex]]
    return renamed


@kernel
def color_the_rest(
    offsets: ndarray, neighbors: ndarray, colors: ndarray, k: int, seeds: ndarray
) -> None:
    """Gives each vertex with -1, in random order, the first color with the fewest conflicts."""
    population, size = colors.shape
    order, clashes = np.empty(size, np.int64), np.empty(k + 1, np.int64)
    for one in range(population):
        shuffle_into(order, seeds[one], 0)
        for vertex in order:
            if colors[one, vertex] == NONE:
                clashes.fill(0)
                for other in neighbors[offsets[vertex] : offsets[vertex + 1]]:
                    clashes[colors[one, other]] += 1
                best = 0
                for color in range(k):
                    best = color if clashes[color] < clashes[best] else best
                colors[one, vertex] = best


@kernel
def offspring_of(
    offsets: ndarray,
    neighbors: ndarray,
    parents: ndarray,
    k: int,
    seeds: ndarray,
    more_seeds: ndarray,
) -> ndarray:
    """GPX, completed. Each keeps its parent's names for the colors, which are the Q-bits' rows."""
    offspring = cross_partitions(parents, k, seeds)
    color_the_rest(offsets, neighbors, offspring, k, more_seeds)
    return match_colors(offspring, parents, k)


@kernel
def face_partners(colors: ndarray, k: int) -> tuple[ndarray, ndarray]:
    """Each one's partner in its own names, and float64 [pairs]: the share on which they agree."""
    population, size = colors.shape
    partners, agreements = np.empty_like(colors), np.zeros(population // 2)
    for one in range(population):
        for vertex in range(size):
            partners[one, vertex] = colors[one ^ 1, vertex]
    mates = match_colors(partners, colors, k)
    for pair in range(len(agreements)):
        shared = 0
        for vertex in range(size):
            shared += mates[2 * pair, vertex] == colors[2 * pair, vertex]
        agreements[pair] = shared / size
    return mates, agreements


@kernel
def cycle_elites(
    colors: ndarray,
    faults: ndarray,
    elites: ndarray,
    elite_faults: ndarray,
    ages: ndarray,
    cycle: int,
    k: int,
) -> None:
    """The best of the cycle before the last brings back what a pair has drifted from.

    A pair's elites lie in its two rows: that of this cycle, then that of the one before.
    """
    for first in range(0, len(colors), 2):
        second, better = first + 1, first + (faults[first + 1] < faults[first])
        if faults[better] <= elite_faults[first]:
            copy_into(colors[better], elites[first])
            elite_faults[first] = faults[better]
        if ages[first] % cycle == 0:
            if elite_faults[second] != NO_ELITE:
                renamed = match_colors(elites[second : second + 1], colors[first:second], k)
                copy_into(renamed[0], colors[first])
            copy_into(elites[first], elites[second])
            elite_faults[second], elite_faults[first] = elite_faults[first], NO_ELITE


@kernel
def turn_angles(angles: ndarray, own: ndarray, mates: ndarray, toward: float, away: float) -> None:
    """Turns `angles`, float32 [population, vertices, colors], within 0 and a right angle."""
    population, size, _ = angles.shape
    for one in range(population):
        for vertex in range(size):
            angles[one, vertex, own[one, vertex]] += toward
            angles[one, vertex, mates[one, vertex]] += toward
    cells, step, right = angles.ravel(), np.float32(away), np.float32(np.pi / 2)
    for cell in range(len(cells)):
        cells[cell] = min(max(cells[cell] - step, np.float32(0)), right)
