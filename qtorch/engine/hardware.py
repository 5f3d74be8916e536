"""The device, threads and memory that a run may use."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numba
import psutil
import torch

from qtorch.errors import InputError, unknown

_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def choose_device(name: str | torch.device) -> torch.device:
    name = str(name)
    if name == "auto":
        # The torch backend launches several kernels for each vertex, so a GPU is opt-in.
        return torch.device("cpu")
    if not re.fullmatch(r"cpu|cuda(:(0|[1-9][0-9]?))?", name):
        raise unknown("device", name, ("auto", "cpu", "cuda"))
    device = torch.device(name)
    if device.type == "cuda":
        if not torch.cuda.is_available():
            raise InputError(f"device={name}, but torch finds no CUDA device here; use device=cpu")
        if (device.index or 0) >= (count := torch.cuda.device_count()):
            raise InputError(f"device={name} does not exist; use cuda:0 to cuda:{count - 1}")
    return device


def available_cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, numba.config.NUMBA_NUM_THREADS)


@contextmanager
def limited_threads(count: int) -> Iterator[None]:
    """Gives torch and Numba `count` threads, and puts the caller's settings back afterward."""
    before = torch.get_num_threads(), numba.get_num_threads()
    numba.set_num_threads(count)
    torch.set_num_threads(count)
    try:
        yield
    finally:
        numba.set_num_threads(before[1])
        torch.set_num_threads(before[0])


def available_memory(device: torch.device) -> int:
    if device.type == "cuda":
        return torch.cuda.mem_get_info(device)[0]
    available = psutil.virtual_memory().available
    # Inside a container, the host's free memory is not ours to use.
    for limit in _CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            available = min(available, int(Path(limit).read_text()))
    return available
