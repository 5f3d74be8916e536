"""The device, threads and memory that a run may use."""

import logging
import os
import re
from contextlib import suppress
from pathlib import Path

import numba
import psutil
import torch

from qtorch.errors import InputError, unknown

log = logging.getLogger(__name__)

# Estimates, not measurements: a GPU runs one individual slower than a core does, so it needs enough
# of them to fill it, and enough work to outweigh the launches of a generation.
LEAST_GPU_BATCH, LEAST_GPU_GENES = 512, 2**17
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def choose_device(
    name: str | torch.device, backend: str, batch: int, vertices: int, local_rank: int | None = None
) -> torch.device:
    """`batch` counts the individuals that are made side by side. Islands take the GPUs in turn.

    "auto" gives a GPU wherever one would be worth having; `place` sees whether it is fit.
    """
    name = str(name)
    if name == "auto":
        is_large = batch >= LEAST_GPU_BATCH and batch * vertices >= LEAST_GPU_GENES
        if not is_large:
            log.info("device=auto takes the CPU: a generation is too small to fill a GPU")
        is_fused = backend in ("auto", "triton")
        name = "cuda" if is_large and is_fused and torch.cuda.is_available() else "cpu"
    if not re.fullmatch(r"cpu|cuda(:(0|[1-9][0-9]?))?", name):
        raise unknown("device", name, ("auto", "cpu", "cuda"))
    device = torch.device(name)
    if device.type == "cuda":
        if not torch.cuda.is_available():
            raise InputError(f"device={name}, but torch finds no CUDA device here; use device=cpu")
        if (device.index or 0) >= (count := torch.cuda.device_count()):
            raise InputError(f"device={name} does not exist; use cuda:0 to cuda:{count - 1}")
        if device.index is None and local_rank is not None:
            return torch.device("cuda", local_rank % count)
    return device


def available_cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, numba.config.NUMBA_NUM_THREADS)


def available_memory(device: torch.device) -> int:
    if device.type == "cuda":
        return torch.cuda.mem_get_info(device)[0]
    available = psutil.virtual_memory().available
    # Inside a container, the host's free memory is not ours to use.
    for limit in _CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            available = min(available, int(Path(limit).read_text()))
    return available
