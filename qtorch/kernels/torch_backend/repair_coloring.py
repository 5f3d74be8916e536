"""Das and Khan's repair: one step for each vertex, over the whole population."""

import torch
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.torch_backend.draws import shuffled

NONE = -1


def repair_coloring(graph: DeviceGraph, observed: Tensor, seeds: Tensor) -> Tensor:
    population, rows, size = observed.shape
    everyone = torch.arange(population, device=observed.device)
    palette = torch.arange(rows, device=observed.device)
    order = shuffled(seeds, 0, size)
    tie_rank = shuffled(seeds, size, rows).argsort(dim=1)
    ones, colors = observed.clone(), torch.full_like(order, NONE)
    kept_uses = torch.zeros_like(tie_rank)

    def take_most_used(vertex: Tensor, offered: Tensor, uses: Tensor) -> None:
        usable = offered & ~(ones & graph.matrix[vertex][:, None]).any(dim=2)
        priority, color = torch.where(usable, uses * rows + tie_rank, NONE).max(dim=1)
        takes = priority != NONE
        colors[everyone, vertex] = torch.where(takes, color, colors[everyone, vertex])
        ones[everyone, :, vertex] = colors[everyone, vertex, None] == palette
        kept_uses[everyone, color] += takes

    observed_uses = observed.sum(dim=2, dtype=torch.int32)
    for vertex in order.T:
        take_most_used(vertex, observed[everyone, :, vertex], observed_uses)
    by_degree = graph.matrix.sum(dim=1)[order].argsort(dim=1, descending=True, stable=True)
    for vertex in order.gather(1, by_degree).T:
        take_most_used(vertex, (colors[everyone, vertex] == NONE)[:, None], kept_uses)
    return colors
