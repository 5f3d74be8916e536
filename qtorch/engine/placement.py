"""Where a run goes: its device, kernels and threads, once it is known to fit in memory."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

import torch

from qtorch.engine.hardware import available_cores, available_memory, choose_device
from qtorch.engine.islands import Islands
from qtorch.engine.memory import MemoryPlan
from qtorch.errors import InputWarning
from qtorch.graphs import Adjacency
from qtorch.kernels import Backend, load_backend
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.solvers import Solver

_CPU = torch.device("cpu")


@dataclass(frozen=True)
class Placement:
    device: torch.device
    kernels: Backend
    threads: int
    memory: MemoryPlan
    free_memory: int

    @contextmanager
    def occupied(self) -> Iterator[None]:
        """Sets torch and Numba up for the search, and puts the caller's settings back afterward."""
        with ExitStack() as stack:
            stack.enter_context(limited_threads(self.threads))
            stack.enter_context(torch.inference_mode())
            if self.device.type == "cuda":
                stack.enter_context(torch.cuda.device(self.device))
            try:
                yield
            except torch.OutOfMemoryError as error:
                raise self.memory.ran_out(self.free_memory) from error


def place(
    solver: type[Solver],
    parameters: object,
    graph: Adjacency,
    device: str | torch.device,
    backend: str,
    threads: int | None,
    islands: Islands | None,
) -> Placement:
    """Settles what the user has left open, and refuses what this machine cannot do."""
    batch, rank = solver.batch_size(parameters), islands.local_rank if islands else None
    chosen = choose_device(device, backend, batch, graph.num_vertices, rank)
    if chosen.type == "cuda" and not batch:
        message = f"{solver.name} has no use for a GPU; using the CPU"
        warnings.warn(message, InputWarning, stacklevel=3)
        chosen, backend = _CPU, "auto"
    kernels = load_backend(backend, chosen)

    plan = MemoryPlan(solver, parameters, graph, chosen)
    plan.check(free_memory := available_memory(chosen))
    if chosen.type == "cuda" and not solver.runs_ahead:  # some of its searches stay on the CPU
        replace(plan, device=_CPU).check(available_memory(_CPU))

    own_cores = max(available_cores() // (islands.on_this_machine if islands else 1), 1)
    threads = threads or min(solver.useful_threads(parameters, graph), own_cores)
    return Placement(chosen, kernels, min(threads, available_cores()), plan, free_memory)
