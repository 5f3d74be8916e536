"""Where a run goes: its device, kernels and threads, once it is known to fit in memory."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace

import torch

from qtorch.engine.gpu_kernels import kernel_obstacle
from qtorch.engine.hardware import available_cores, available_memory, choose_device
from qtorch.engine.islands import Islands
from qtorch.engine.memory import MemoryPlan
from qtorch.errors import InputWarning
from qtorch.graphs import Adjacency
from qtorch.kernels import Backend, load_backend
from qtorch.kernels.backend import cause_of
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.solvers import Solver
from qtorch.solvers.hybrid_gcp import HybridGcp

_CPU = torch.device("cpu")
# What a run needs is an estimate, so "auto" leaves the rest of a GPU's free memory as a margin.
GPU_MEMORY_SHARE = 0.8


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
    plan = MemoryPlan(solver, parameters, graph, chosen)
    if chosen.type == "cuda" and (reason := _against_gpu(plan, device == "auto", backend, islands)):
        warnings.warn(f"{reason}; using the CPU", InputWarning, stacklevel=3)
        chosen, backend, plan = _CPU, "auto", replace(plan, device=_CPU)
    kernels = load_backend(backend, chosen)

    plan.check(free_memory := available_memory(chosen))
    if chosen.type == "cuda" and not solver.runs_ahead:  # some of its searches stay on the CPU
        replace(plan, device=_CPU).check(available_memory(_CPU))

    useful = threads or solver.useful_threads(parameters, graph)
    return Placement(
        chosen, kernels, min(useful, most_threads(threads, islands)), plan, free_memory
    )


def most_threads(threads: int | None, islands: Islands | None) -> int:
    """Those that the user named, or else this process's share of the cores."""
    own_cores = max(available_cores() // (islands.on_this_machine if islands else 1), 1)
    return min(threads or own_cores, available_cores())


def _against_gpu(
    plan: MemoryPlan, is_auto: bool, backend: str, islands: Islands | None
) -> str | None:
    """Why the run should leave the GPU of its `plan`. One that the user named is kept if it can."""
    solver = plan.solver
    if not solver.batch_size(plan.parameters):
        return f"{solver.name} has no use for a GPU"
    if is_auto:
        return _lack_of_memory(plan, islands) or kernel_obstacle(solver, plan.graph, plan.device)
    if issubclass(solver, HybridGcp) and backend != "torch":
        # One kernel is all that it has for a GPU, and a GPU's population would stall the cores.
        return kernel_obstacle(solver, plan.graph, plan.device)
    return None


def _lack_of_memory(plan: MemoryPlan, islands: Islands | None) -> str | None:
    try:
        free = available_memory(plan.device)
    except RuntimeError as error:  # another process has it alone, or this one is a fork
        return f"{plan.device} cannot be used ({cause_of(error)})"
    sharers = -(-islands.on_this_machine // torch.cuda.device_count()) if islands else 1
    if plan.needed <= (room := GPU_MEMORY_SHARE * free / sharers):
        return None
    return (
        f"{plan.solver.name} needs {plan.needed / 2**30:,.1f} GiB of memory on {plan.device}, "
        f"which can spare {room / 2**30:,.1f} GiB"
    )
