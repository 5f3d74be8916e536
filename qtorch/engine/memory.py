"""Refuses a run that would not fit in memory, and names a population that would."""

import bisect
from contextlib import suppress
from dataclasses import dataclass, replace

import torch

from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.solvers.base import AnyParameters, Solver


@dataclass(frozen=True)
class MemoryPlan:
    solver: type[Solver]
    parameters: AnyParameters
    graph: Adjacency
    device: torch.device

    @property
    def needed(self) -> int:
        return self._needed(self.parameters)

    def check(self, available: int) -> None:
        """Before anything is allocated."""
        if (needed := self.needed) > available:
            raise InputError(
                f"{self.solver.name} needs {needed / 2**30:,.1f} GiB of memory for this graph and "
                f"population, and {available / 2**30:,.1f} GiB are free; {self._mend(available)}"
            )

    def ran_out(self, available: int) -> InputError:
        """The estimate was too low, or another program took the memory, so this leaves room."""
        mend = self._mend(min(available, self.needed) // 2)
        return InputError(f"{self.solver.name} ran out of memory on {self.device}; {mend}")

    def _needed(self, parameters: AnyParameters) -> int:
        if self.device.type == "cuda":
            return self.solver.gpu_memory_needed(parameters, self.graph)
        return self.solver.memory_needed(parameters, self.graph)

    def _mend(self, available: int) -> str:
        knobs = [each for each in self.solver.batch_parameters if hasattr(self.parameters, each)]
        sizes = {knob: self._largest_fit(available, knob) for knob in knobs}
        mends = [f"solver.{knob}={size}" for knob, size in sizes.items() if size]
        otherwise = "use device=cpu" if self.device.type == "cuda" else "use another solver"
        return f"{' or '.join(mends)} would fit" if mends else otherwise

    def _largest_fit(self, available: int, knob: str) -> int:
        """The largest value of the parameter `knob` that fits, or 0."""

        def needed(size: int) -> int:
            for valid in (size, size - 1):  # some populations must be even
                with suppress(ValueError):
                    return self._needed(replace(self.parameters, **{knob: valid}))
            return 0

        sizes = range(1, getattr(self.parameters, knob))
        largest = bisect.bisect_right(sizes, available, key=needed)
        for size in (largest, largest - 1):
            with suppress(ValueError):
                replace(self.parameters, **{knob: size})
                return size
        return 0
