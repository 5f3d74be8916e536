"""Das and Khan's repair and improvement of a clique: one step for each vertex."""

import torch
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.torch_backend.draws import below, draw


def repair_clique(
    graph: DeviceGraph, observed: Tensor, seeds: Tensor, duels_on: Tensor | None = None
) -> Tensor:
    population, size = observed.shape
    everyone = torch.arange(population, device=observed.device)
    words = draw(seeds, 0, size + 1)
    members, row_words = observed.clone(), -(-size // 64)
    others = torch.arange(size, device=observed.device)

    # Each zero bit at the end of a vertex's word is a coin that it wins against a clashing member.
    coins = words | 1 << 32
    wins = torch.frexp((coins & -coins).double()).exponent - 1
    for vertex in range(size):
        clashing = members & ~graph.matrix[vertex] & members[:, vertex, None]
        clashing[:, vertex] = False
        beaten = clashing.cumsum(dim=1) <= wins[:, vertex, None]
        if duels_on is not None:  # a bit for each pair of vertices, of which a zero is a win
            row = draw(seeds, size + 1 + vertex * row_words, row_words)
            beaten = beaten.where(~duels_on[:, None], row[:, others >> 6] >> (others & 63) & 1 == 0)
        members &= ~(clashing & beaten)
        members[:, vertex] &= ~(clashing & ~beaten).any(dim=1)

    position = below(words[:, size], size)
    for step in range(size):
        visited = (position + step) % size
        members[everyone, visited] |= ~(members & ~graph.matrix[visited]).any(dim=1)
    return members
