"""A first set and a bound, each in about one pass over the edges. `weights` is int64 [vertices]."""

import numpy as np

from qtorch.kernels.clique.independent import greedy_independent
from qtorch.kernels.clique.sparse.cover import LARGEST_CLIQUE, cover_weights


def total(weights: np.ndarray) -> int:
    """Their sum, which need not fit in 64 bits."""
    return (int((weights >> 31).sum()) << 31) + int((weights & 2**31 - 1).sum())


def greedy_set(offsets: np.ndarray, neighbors: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """bool [vertices]. The heaviest for their degree go first."""
    return greedy_independent(offsets, neighbors, _roughly_sorted((np.diff(offsets) + 1) / weights))


def cover_bound(offsets: np.ndarray, neighbors: np.ndarray, weights: np.ndarray) -> int:
    charges, clique = weights.copy(), np.empty(LARGEST_CLIQUE, dtype=np.int64)
    cover_weights(offsets, neighbors, _roughly_sorted(np.diff(offsets)), charges, clique)
    return total(charges)


def _roughly_sorted(keys: np.ndarray) -> np.ndarray:
    """The order of their leading 16 bits, which a radix sort finds in linear time."""
    return (keys.astype(np.float32).view(np.uint32) >> 15).astype(np.uint16).argsort(kind="stable")
