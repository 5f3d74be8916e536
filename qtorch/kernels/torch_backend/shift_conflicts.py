"""Marappan and Sethumadhavan's crossover and mutation: one step for each edge."""

import torch
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph


def shift_conflicts(
    graph: DeviceGraph, genes: Tensor, k: Tensor, applies: Tensor
) -> tuple[Tensor, Tensor]:
    shifted = genes.long() % k
    changes = torch.zeros_like(applies, dtype=torch.int64)
    edges = graph.adjacency.edges.tolist()
    for operator, (end, step) in enumerate([(1, +1), (0, -1)]):
        for edge in edges:
            conflict = applies[operator] & (shifted[:, edge[0]] == shifted[:, edge[1]])
            shifted[:, edge[end]] = (shifted[:, edge[end]] + step * conflict) % k
            changes[operator] += conflict
    return shifted.to(genes.dtype), changes
