"""The generator and the Q-gate of the plain loops."""

import math

import numpy as np
from numba import njit
from numpy import ndarray

EPSILON = 0.01
COS, SIN = math.cos(0.01 * math.pi), math.sin(0.01 * math.pi)


@njit(inline="always")
def uniform(state: ndarray) -> float:
    """Marsaglia's xorshift on `state`, uint64 [1]."""
    word = state[0]
    word ^= word << np.uint64(13)
    word ^= word >> np.uint64(7)
    word ^= word << np.uint64(17)
    state[0] = word
    return np.int64(word >> np.uint64(11)) * 2.0**-53


@njit
def new_state(seed: int) -> ndarray:
    return np.full(1, 88172645463325252 + 7919 * seed, np.uint64)


@njit
def shuffle(items: ndarray, state: ndarray) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = int(uniform(state) * (last + 1))
        items[last], items[other] = items[other], items[last]


@njit
def make(beta: ndarray, x: ndarray, state: ndarray) -> None:
    for index in range(len(x)):
        x[index] = uniform(state) < beta[index] * beta[index]


@njit
def update(alpha: ndarray, beta: ndarray, x: ndarray, b: ndarray) -> None:
    """Rotates toward `b`; the table has zeros wherever x is as good as b or equal to it."""
    for index in range(len(x)):
        if x[index] != b[index]:
            sin = SIN if b[index] else -SIN
            zero = COS * alpha[index] - sin * beta[index]
            one = sin * alpha[index] + COS * beta[index]
            if zero * zero <= EPSILON:
                zero, one = math.sqrt(EPSILON), math.sqrt(1 - EPSILON)
            elif one * one <= EPSILON:
                zero, one = math.sqrt(1 - EPSILON), math.sqrt(EPSILON)
            alpha[index], beta[index] = zero, one


@njit(inline="always")
def fits(offsets: ndarray, neighbors: ndarray, colors: ndarray, vertex: int, color: int) -> bool:
    for arc in range(offsets[vertex], offsets[vertex + 1]):
        if colors[neighbors[arc]] == color:
            return False
    return True
