"""The operators that every backend has, and the compiled code that exists for the CPU only."""

from qtorch.kernels.backend import BACKENDS, Backend, load_backend
from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.random_stream import RandomStream

__all__ = ["BACKENDS", "Backend", "DeviceGraph", "RandomStream", "load_backend"]
