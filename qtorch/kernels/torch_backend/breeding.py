"""The crossover, corrections and improvement of Chowdhury, Farhat and Khan, vertex by vertex."""

import torch
from torch import Tensor

from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.torch_backend.draws import any_of, below, draw, shuffled

NONE = -1


def resolve_conflicts(graph: DeviceGraph, colors: Tensor, palette: int, seeds: Tensor) -> Tensor:
    colors, size = colors.clone(), graph.num_vertices
    everyone = torch.arange(len(colors), device=colors.device)
    words = draw(seeds, size, size)
    for vertex in shuffled(seeds, 0, size).T:
        free = ~_colors_among(colors, graph.matrix[vertex], palette)
        own = colors[everyone, vertex]
        other = any_of(free, words[everyone, vertex])
        colors[everyone, vertex] = torch.where(free[everyone, own], own, other)
    return colors


def breed(
    graph: DeviceGraph, parents: Tensor, palette: int, cuts: Tensor, improves: Tensor, seeds: Tensor
) -> tuple[Tensor, Tensor]:
    size = graph.num_vertices
    words = draw(seeds.flatten(), 0, 2 * size + 2 + -(-size // 64))
    vertices = torch.arange(size, device=parents.device)
    coins = (words[:, 2 * size + 2 + vertices // 64] >> vertices % 64).bitwise_and(1).bool()
    colors = _cross_rows(parents.long(), cuts, coins.view(parents.shape)).flatten(0, 1)
    _color_the_rest(graph, colors, palette, words[:, :size], below(words[:, 2 * size], size))
    smallest = _smallest_class(colors, palette, words[:, 2 * size + 1])
    _empty_class(graph, colors, palette, words[:, size:], smallest.where(improves.flatten(), NONE))
    return colors.int().view(parents.shape), _class_sizes(colors, palette).view(2, -1, palette)


def _cross_rows(parents: Tensor, cuts: Tensor, coins: Tensor) -> Tensor:
    """A coin chooses between a column's two 1s, and a column with none has no color."""
    mates = parents.flip(0)
    has_own, has_mates = parents >= cuts[:, None], mates < cuts[:, None]
    return torch.where(has_own & ~(has_mates & coins), parents, mates.where(has_mates, NONE))


def _color_the_rest(
    graph: DeviceGraph, colors: Tensor, palette: int, words: Tensor, start: Tensor
) -> None:
    everyone = torch.arange(len(colors), device=colors.device)
    for step in range(graph.num_vertices):
        vertex = (start + step) % graph.num_vertices
        used = _colors_among(colors, colors != NONE, palette)
        free = used & ~_colors_among(colors, graph.matrix[vertex], palette)
        choices = torch.where(free.any(dim=1, keepdim=True), free, ~used)
        own = colors[everyone, vertex]
        colors[everyone, vertex] = own.where(own != NONE, any_of(choices, words[everyone, vertex]))


def _class_sizes(colors: Tensor, palette: int) -> Tensor:
    return colors.new_zeros((len(colors), palette)).scatter_add_(1, colors, torch.ones_like(colors))


def _smallest_class(colors: Tensor, palette: int, words: Tensor) -> Tensor:
    sizes = _class_sizes(colors, palette)
    least = sizes.masked_fill(sizes == 0, colors.shape[1]).amin(dim=1, keepdim=True)
    return any_of(sizes == least, words)


def _empty_class(
    graph: DeviceGraph, colors: Tensor, palette: int, words: Tensor, color: Tensor
) -> None:
    other_classes = _colors_among(colors, colors != color[:, None], palette)
    for vertex in range(graph.num_vertices):
        free = other_classes & ~_colors_among(colors, graph.matrix[vertex], palette)
        moves = (colors[:, vertex] == color) & free.any(dim=1)
        colors[:, vertex] = torch.where(moves, any_of(free, words[:, vertex]), colors[:, vertex])


def _colors_among(colors: Tensor, vertices: Tensor, palette: int) -> Tensor:
    """bool [population, palette]: the colors of `vertices`, a bool mask over `colors`."""
    seen = torch.zeros((len(colors), palette + 1), dtype=torch.bool, device=colors.device)
    return seen.scatter_(1, (colors + 1) * vertices, True)[:, 1:]
