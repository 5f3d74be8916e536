"""Recounts a coloring's loads and costs from the input. No code here is shared with a solver.

`places` is int64 [vertices]: each vertex's color, as a place in the palette.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

# What two exams of one student cost, by how many positions lie between them.
PROXIMITY = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}
# Fractions are added with rounding, so a sum of them counts to this many digits.
DIGITS = 12


def added(numbers: np.ndarray) -> float:
    """Exact for whole numbers. For others, 0.1 and 0.2 make 0.3."""
    if not (numbers % 1).any():
        return sum(map(int, numbers.tolist()))
    return float(f"{math.fsum(numbers.tolist()):.{DIGITS}g}")


def as_written(number: float) -> Fraction:
    """0.1 is a tenth."""
    return Fraction(repr(float(number)))


def common_divisor(numbers: Iterable[float]) -> Fraction:
    """The greatest, of which any sum of them is a multiple too."""
    parts = list(map(as_written, set(numbers)))
    denominator = math.lcm(*(part.denominator for part in parts))
    return Fraction(math.gcd(*(int(part * denominator) for part in parts)) or 1, denominator)


def color_loads(places: np.ndarray, loads: np.ndarray, size: int) -> list[float]:
    ends = np.cumsum(np.bincount(places, minlength=size))[:-1]
    return [added(each) for each in np.split(loads[np.argsort(places, kind="stable")], ends)]


def is_within(load: float, capacity: float) -> bool:
    """Three thirds fit into one."""
    return load <= capacity or (isinstance(load, float) and math.isclose(load, capacity))


def plain_limit(capacity: float) -> float | None:
    """As JSON can hold it."""
    if capacity == math.inf:
        return None
    return int(capacity) if capacity == int(capacity) else float(capacity)


def clashing(places: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """bool [edges]."""
    return places[edges[:, 0]] == places[edges[:, 1]]


def proximity(positions: np.ndarray, edges: np.ndarray, weights: np.ndarray) -> float:
    """`positions`, int64 [vertices], are those of the vertices' colors."""
    gaps = np.abs(positions[edges[:, 0]] - positions[edges[:, 1]])
    return added(np.concatenate([weights[gaps == gap] * cost for gap, cost in PROXIMITY.items()]))


def imbalance(loads: list[float]) -> float:
    """The standard deviation."""
    size = len(loads)
    if all(isinstance(load, int) for load in loads):
        return math.sqrt(size * sum(load**2 for load in loads) - sum(loads) ** 2) / size
    return float(f"{np.std(np.subtract(loads, loads[0])):.{DIGITS}g}")
