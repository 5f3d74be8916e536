"""An input for each operator, of any size, for checking and for compiling."""

from collections.abc import Callable

import torch

from qtorch.graphs.generators import random_graph
from qtorch.kernels import torch_backend
from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.random_stream import RandomStream
from qtorch.kernels.via_host import Argument


def sample_arguments(operator: str, vertices: int, population: int = 2) -> tuple[Argument, ...]:
    """On the host. The graph has half of all edges; nothing is a power of two that need not be."""
    device = torch.device("cpu")
    graph = DeviceGraph(random_graph(vertices, 0.5), device)
    words = RandomStream(0, torch_backend, device).words
    palette, k, seeds = graph.adjacency.max_degree + 1, vertices // 12 + 2, words(population)
    colors = words(population, vertices).abs()
    if operator == "breed":
        chosen, starts = words(2, population), words(2 * population, vertices) % palette
        proper = torch_backend.resolve_conflicts(graph, starts, palette, chosen.flatten())
        return (
            graph,
            proper.int().view(2, population, -1),
            palette,
            seeds % palette,
            chosen % 4 > 0,
            chosen,
        )
    arguments: dict[str, Callable[[], tuple[Argument, ...]]] = {
        "fill_random": lambda: (words(population, vertices), -(2**62) - 1),
        "repair_coloring": lambda: (graph, words(population, palette, vertices) % 4 == 0, seeds),
        "repair_clique": lambda: (graph, colors % 2 == 0, seeds, torch.arange(population) > 0),
        "resolve_conflicts": lambda: (graph, colors % k, palette, seeds),
        "shift_conflicts": lambda: (
            *(graph, (colors % k).byte(), seeds.new_tensor([k])),
            words(2, population) % 8 > 0,
        ),
        "tabu_search": lambda: (graph, colors % k, k, 12, seeds),
    }
    return arguments[operator]()


def moved(arguments: tuple[Argument, ...], device: torch.device) -> tuple[Argument, ...]:
    """Copies, even on the same device."""

    def move(each: Argument) -> Argument:
        if isinstance(each, DeviceGraph):
            return DeviceGraph(each.adjacency, device)
        return each.to(device, copy=True) if isinstance(each, torch.Tensor) else each

    return tuple(map(move, arguments))
