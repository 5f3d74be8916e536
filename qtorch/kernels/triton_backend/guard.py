"""Keeps a kernel from doing harm on hardware that it has never run on."""

import warnings
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar
from weakref import WeakSet

import torch
from torch import Tensor

from qtorch.kernels import numba_backend, via_host
from qtorch.kernels.backend import cause_of
from qtorch.kernels.device_graph import DeviceGraph
from qtorch.kernels.toolkit.compiling import compiling
from qtorch.kernels.triton_backend import launching
from qtorch.kernels.triton_backend.samples import moved, sample_arguments
from qtorch.kernels.via_host import Argument, KernelWarning

Returned = TypeVar("Returned")

# The second takes several warps, where a race could show. The interpreter has none, and skips it.
SAMPLE_VERTICES = 21, 300


class Guarded(Generic[Returned]):
    """An operator that is `fused` where that has proved right, and the CPU's elsewhere."""

    def __init__(self, fused: Callable[..., Returned]) -> None:
        self.fused, self.name = fused, fused.__name__
        self._stand_in: Callable[..., Returned] = getattr(via_host, self.name)
        # Both hold what is wrong, or None: with a device, and with one compiled form on it.
        self._device_faults: dict[torch.device, str | None] = {}
        self._case_faults: dict[tuple[Hashable, ...], str | None] = {}
        self._warned: WeakSet[object] = WeakSet()

    def __call__(self, *arguments: Argument) -> Returned:
        tensor = next(each for each in arguments if isinstance(each, Tensor))
        # The blocks, and so the compiled kernel, depend on the vertices and the colors alone.
        colors = [each for each in arguments[2:3] if isinstance(each, int)]
        case = tensor.device, tensor.dtype, tensor.shape[1:], *colors
        if case not in self._case_faults:
            if (fault := self.fault_on(tensor.device)) is None:
                try:
                    with compiling():
                        outputs, self._case_faults[case] = self.fused(*arguments), None
                    return outputs
                except torch.OutOfMemoryError:
                    raise
                except Exception as error:  # whatever the compiler or the driver raises
                    fault = self._describe(error, tensor.device)
            self._case_faults[case] = fault
        if (fault := self._case_faults[case]) is None:
            return self.fused(*arguments)
        self._warn(fault, arguments[0] if isinstance(arguments[0], DeviceGraph) else self)
        return self._stand_in(*arguments)

    def obstacle(self, device: torch.device, vertices: int, colors: int) -> str | None:
        """Why an input of these sizes would give way, as far as small kernels can tell."""
        try:
            launching.vertex_block(vertices), launching.color_block(colors)
        except launching.TooLargeError as error:
            return self._describe(error, device)
        return self.fault_on(device)

    def fault_on(self, device: torch.device) -> str | None:
        """The self-check, made once for each device."""
        if device not in self._device_faults:
            try:
                with compiling():
                    for vertices in SAMPLE_VERTICES[: 1 if launching.is_interpreted() else None]:
                        self._compare(device, vertices)
                self._device_faults[device] = None
            except torch.OutOfMemoryError:
                raise
            except Exception as error:
                self._device_faults[device] = self._describe(error, device)
        return self._device_faults[device]

    def _compare(self, device: torch.device, vertices: int) -> None:
        """The host makes the input and the right answer, so the device has little to do."""
        on_host = sample_arguments(self.name, vertices)
        actual = _outputs(self.fused, moved(on_host, device))
        expected = _outputs(getattr(numba_backend, self.name), on_host)
        for one, other in zip(actual, expected, strict=True):
            if one.dtype != other.dtype or not torch.equal(one, other):
                raise ArithmeticError("its result differs from the CPU's")

    def _describe(self, error: Exception, device: torch.device) -> str:
        is_large = isinstance(error, launching.TooLargeError)
        problem = "cannot take this graph" if is_large else f"failed on {device}"
        return f"the Triton kernel {self.name} {problem} ({cause_of(error)})"

    def _warn(self, fault: str, subject: object) -> None:
        """Once for each graph, and so for each run."""
        if subject not in self._warned:
            self._warned.add(subject)
            message = f"{fault}, and runs on the CPU; {via_host.COST}"
            warnings.warn(message, KernelWarning, stacklevel=3)


def _outputs(operator: Callable[..., Any], arguments: tuple[Argument, ...]) -> list[Tensor]:
    """On the host. An operator that returns nothing has filled its first argument."""
    returned = operator(*arguments)
    outputs: Any = arguments[0] if returned is None else returned
    return [each.cpu() for each in (outputs if isinstance(outputs, tuple) else [outputs])]
