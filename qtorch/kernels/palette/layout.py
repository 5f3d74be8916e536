"""What the kernels read and write. All arrays are flat.

A `cost` array is int32 where every vertex's cost fits that, and int64 otherwise. A row has an entry
for each color, and is padded to `stride`, a whole number of vectors.
"""

from typing import NamedTuple

from numpy import ndarray

# Places in `Walker.tally`. `COST` leaves the overload out, and `LEAST_COST` is of valid colorings.
COST, OVERLOAD, LEAST_COST, LEAST_OVERLOAD, CURSOR, UNSAVED, WORK, IS_STALE = range(8)
# A tally fills two cache lines, so that no thread writes to another's.
TALLY_LENGTH = 16
NEVER = 2**63 - 1


class Links(NamedTuple):
    """The graph. `matrix` has a bitset of `words` words for each vertex, or is empty."""

    offsets: ndarray  # int64 [vertices + 1]
    neighbors: ndarray  # int32 [arcs]
    weights: ndarray  # cost [arcs]
    has_weightless: ndarray  # uint8 [vertices]: whether one of its edges weighs nothing
    matrix: ndarray  # int64
    words: int
    is_proper: bool


class Terms(NamedTuple):
    """The costs. Most of `pairs` is zero, so it is also kept as the diagonals that are not.

    Row i of `diagonals` has the cost of each color c beside color c + `shifts[i]`. A color that a
    vertex may not take costs it `barred`, as does the padding.
    """

    size: int
    stride: int
    pairs: ndarray  # cost [size rows]
    diagonals: ndarray  # cost [shifts rows]
    shifts: ndarray  # int64
    own: ndarray  # cost [vertices rows], or one row for all, with an `own_stride` of 0
    own_stride: int
    barred: int
    loads: ndarray  # int64 [vertices]
    capacities: ndarray  # int64 [size]
    has_squares: bool
    has_loads: bool


class Walker(NamedTuple):
    """One coloring under way. In Python, each array has the population in front.

    `beside` has a row for each vertex, with the weight of its edges to each color, and a blank row
    at either end. `best` differs from `colors` only in the first `tally[UNSAVED]` of `unsaved`.
    """

    colors: ndarray  # int32 [vertices]
    best: ndarray  # int32 [vertices]
    prices: ndarray  # float64 [size]: of a unit of overload
    tally: ndarray  # int64
    beside: ndarray  # cost
    classes: ndarray  # int64 [size bitsets]
    loads: ndarray  # int64 [size]
    unsaved: ndarray  # int32 [vertices]
    is_unsaved: ndarray  # bool [vertices]


class Plan(NamedTuple):
    """A move that is being weighed: each of its `vertices` is to take its entry in `targets`."""

    vertices: ndarray  # int32 [vertices + 1]
    targets: ndarray  # int32 [vertices + 1]
    is_planned: ndarray  # uint8 [vertices]
    row: ndarray  # cost [one row]
