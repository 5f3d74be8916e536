"""Keeps a kernel from doing harm on hardware that it has never run on."""

import warnings
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

import torch
from torch import Tensor

from qtorch.kernels import torch_backend
from qtorch.kernels.toolkit.compiling import compiling
from qtorch.kernels.triton_backend.launching import TooLargeError
from qtorch.kernels.triton_backend.samples import Argument, sample_arguments

Returned = TypeVar("Returned")

# The second takes several warps, where a race could show. The interpreter has none, and skips it.
SAMPLE_VERTICES = 21, 300


class KernelWarning(RuntimeWarning):
    """An operator runs on the slower `torch` backend."""


class Guarded(Generic[Returned]):
    """An operator that is `fused` where that has proved right, and the reference elsewhere."""

    def __init__(self, fused: Callable[..., Returned]) -> None:
        self.fused, self.name = fused, fused.__name__
        self._reference = getattr(torch_backend, self.name)
        self._trusted: dict[torch.device, bool] = {}
        self._chosen: dict[tuple[Hashable, ...], Callable[..., Returned]] = {}

    def __call__(self, *arguments: Argument) -> Returned:
        tensor = next(each for each in arguments if isinstance(each, Tensor))
        # The blocks, and so the compiled kernel, depend on the vertices and the colors alone.
        colors = [each for each in arguments[2:3] if isinstance(each, int)]
        case = tensor.device, tensor.dtype, tensor.shape[1:], *colors
        if case in self._chosen:
            return self._chosen[case](*arguments)
        with compiling():
            if self._is_trusted(tensor.device):
                try:
                    outputs, self._chosen[case] = self.fused(*arguments), self.fused
                    return outputs
                except torch.OutOfMemoryError:
                    raise
                except Exception as error:  # whatever the compiler or the driver raises
                    self._give_way(tensor.device, error)
        self._chosen[case] = self._reference
        return self._reference(*arguments)

    def _is_trusted(self, device: torch.device) -> bool:
        if device not in self._trusted:
            try:
                for vertices in SAMPLE_VERTICES[: 1 if device.type == "cpu" else None]:
                    self._compare(device, vertices)
                self._trusted[device] = True
            except torch.OutOfMemoryError:
                raise
            except Exception as error:
                self._trusted[device] = False
                self._give_way(device, error)
        return self._trusted[device]

    def _compare(self, device: torch.device, vertices: int) -> None:
        results = []
        for operator in (self.fused, self._reference):
            arguments = sample_arguments(self.name, device, vertices)
            outputs = operator(*arguments)
            results.append(arguments[0] if outputs is None else outputs)  # filled in place
        try:
            torch.testing.assert_close(*results, rtol=0, atol=0)
        except AssertionError:
            raise ArithmeticError("its result differs from the reference") from None

    def _give_way(self, device: torch.device, error: Exception) -> None:
        cause = (str(error).strip() or type(error).__name__).splitlines()[-1][:200]
        problem = "cannot take this graph" if isinstance(error, TooLargeError) else "failed"
        message = f"the Triton kernel {self.name} {problem} on {device} ({cause}); using torch"
        warnings.warn(message, KernelWarning, stacklevel=3)
