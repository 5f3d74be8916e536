"""TabuCol: one step for each iteration, over the whole population."""

import torch
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.torch_backend.draws import any_of, below, draw

NO_MOVE = 2**31 - 1
ITERATIONS_PER_CHECK = 32


def tabu_search(
    graph: DeviceGraph, colors: Tensor, k: int, iterations: int, seeds: Tensor
) -> tuple[Tensor, Tensor, Tensor]:
    (population, size), device = colors.shape, colors.device
    everyone, vertices = torch.arange(population, device=device), torch.arange(size, device=device)
    salt = draw(seeds, -size, size).flip(1) | 1
    # counts[p, v, c] is the number of v's neighbors with color c.
    one_hot = colors[:, :, None] == torch.arange(k, device=device)
    counts = (graph.matrix.float() @ one_hot.float()).int()
    free_from = torch.zeros_like(counts, dtype=torch.int64)
    colors, best = colors.clone(), colors.clone()
    conflicts = counts.gather(2, colors[:, :, None]).sum(dim=(1, 2)) // 2
    fewest, made = conflicts.clone(), torch.zeros_like(conflicts)

    for iteration in range(iterations):
        if iteration % ITERATIONS_PER_CHECK == 0 and not conflicts.is_meta and not conflicts.any():
            break
        made += conflicts > 0
        own = counts.gather(2, colors[:, :, None])
        allowed = ((own > 0) & (free_from <= iteration)).scatter_(2, colors[:, :, None], False)
        changes = (counts - own).where(allowed, NO_MOVE)
        change = changes.amin(dim=(1, 2))
        tied, moves = changes == change[:, None, None], change != NO_MOVE

        vertex_word, word = draw(seeds, 2 * iteration, 2).T
        keys = (salt * (vertex_word[:, None] | 1)) >> 32 << 32 | vertices
        vertex = keys.where(tied.any(dim=2), -(2**63)).argmax(dim=1)
        old = colors[everyone, vertex]
        new = any_of(tied[everyone, vertex], word).where(moves, old)

        tenure = below(word >> 32, 10) + (own > 0).sum(dim=(1, 2)) * 3 // 5
        free_from[everyone, vertex, old] = iteration + 1 + tenure
        counts[everyone, :, old] -= graph.matrix[vertex].int()
        counts[everyone, :, new] += graph.matrix[vertex].int()
        colors[everyone, vertex] = new
        conflicts += change * moves
        best = torch.where((conflicts <= fewest)[:, None], colors, best)
        fewest = torch.minimum(conflicts, fewest)
    return best, fewest, made
