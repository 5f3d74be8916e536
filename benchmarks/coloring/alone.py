"""One proof for colorings by itself, with all the work and no search beside it."""

from collections.abc import Iterator

import numpy as np
import torch

from qtorch.graphs import Adjacency
from qtorch.kernels import RandomStream, load_backend
from qtorch.member import Goal, Member, Outcome
from qtorch.proofs.coloring_instance import ColoringInstance


def slices(
    kind: type[Member[ColoringInstance]],
    graph: Adjacency,
    best: np.ndarray,
    bound: float,
    work: float,
) -> Iterator[Outcome]:
    """Until it is done, or the bound has reached `best`, a coloring that skips no color."""
    cpu = torch.device("cpu")
    instance = ColoringInstance(graph, RandomStream(0, load_backend("numba", cpu), cpu))
    proof = kind(instance)
    while kind.fits(instance) and not proof.is_done() and bound <= best.max(initial=-1):
        outcome = proof.advance(Goal(int(best.max()), best, bound), work)
        if outcome.bound is not None:
            bound = max(bound, outcome.bound.value)
        if outcome.solution is not None:
            best = np.unique(outcome.solution, return_inverse=True)[1]
        yield outcome
