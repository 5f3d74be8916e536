"""An edge is two arcs, which are places in the adjacency lists of its ends."""

import numpy as np
from numpy import ndarray

from qtorch.kernels.toolkit.jit import kernel


@kernel
def twin_arcs(offsets: ndarray, neighbors: ndarray) -> ndarray:
    """int32 [arcs]: each arc's reverse, given that every vertex's neighbors ascend."""
    twins, unseen = np.empty(len(neighbors), np.int32), offsets.copy()
    for arc in range(len(neighbors)):
        twins[arc] = unseen[neighbors[arc]]
        unseen[neighbors[arc]] += 1
    return twins
