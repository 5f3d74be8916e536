"""The CPU's operators for tensors on a GPU: what a Triton kernel gives way to.

A call costs a wait and a few copies. The `torch` reference would stay on the device, but launch
several kernels for each vertex or edge.
"""

from weakref import WeakKeyDictionary

import torch
from torch import Tensor

from qtorch.kernels import numba_backend
from qtorch.kernels.device_graph import DeviceGraph

NAME = numba_backend.NAME
COST = "each call waits for the GPU and copies the population both ways, so prefer device=cpu"

Argument = DeviceGraph | Tensor | int
_host_graphs: WeakKeyDictionary[DeviceGraph, DeviceGraph] = WeakKeyDictionary()


class KernelWarning(RuntimeWarning):
    """Work that was meant for a GPU runs on the CPU."""


def has_served(graph: DeviceGraph) -> bool:
    """Whether an operator on `graph` has run here, which makes the host wait for the device."""
    return graph in _host_graphs


def fill_random(words: Tensor, seed: int) -> None:
    filled = torch.empty(words.shape, dtype=words.dtype, device="cpu")
    numba_backend.fill_random(filled, seed)
    words.copy_(filled)


class _GraphOperator:
    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, graph: DeviceGraph, *arguments: Tensor | int) -> Tensor | tuple[Tensor, ...]:
        if graph not in _host_graphs:
            _host_graphs[graph] = DeviceGraph(graph.adjacency, "cpu")
        on_host = (each.cpu() if isinstance(each, Tensor) else each for each in arguments)
        outputs = getattr(numba_backend, self._name)(_host_graphs[graph], *on_host)
        if isinstance(outputs, Tensor):
            return outputs.to(graph.device)
        return tuple(each.to(graph.device) for each in outputs)


repair_coloring = _GraphOperator("repair_coloring")
repair_clique = _GraphOperator("repair_clique")
resolve_conflicts = _GraphOperator("resolve_conflicts")
breed = _GraphOperator("breed")
shift_conflicts = _GraphOperator("shift_conflicts")
tabu_search = _GraphOperator("tabu_search")
