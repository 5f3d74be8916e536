"""What every solver is: parameters, explicit state and a step."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import torch
from torch import Tensor

from qtorch.errors import unknown
from qtorch.graphs import Adjacency
from qtorch.kernels import Backend, DeviceGraph, RandomStream
from qtorch.problems import Problem

# With less state than this to itself, a thread costs more in waiting than it saves.
BYTES_PER_THREAD = 2**19


@dataclass(frozen=True)
class Task:
    """All that a solver is given. The graph's name and best known value are not part of it."""

    graph: DeviceGraph
    kernels: Backend
    random: RandomStream
    k: int | None

    @classmethod
    def create(
        cls, graph: Adjacency, kernels: Backend, device: torch.device, seed: int, k: int | None
    ) -> "Task":
        return cls(DeviceGraph(graph, device), kernels, RandomStream(seed, kernels, device), k)


class Solver(ABC):
    """The constructor makes generation 0 and `step` each later one, without waiting for a device.

    The first line of a subclass's docstring describes it in `--help`.
    """

    name: ClassVar[str]
    problem: Problem
    Parameters: ClassVar[type]
    # The parameters to lower when memory is short.
    batch_parameters: ClassVar[tuple[str, ...]] = ("population",)
    # Whether a first solution leaves work to do, so that only `finished` or a stop rule ends it.
    runs_to_its_end = False

    def __init__(self, parameters: Any, task: Task) -> None:
        self.parameters = parameters
        self.graph, self.kernels, self.random = task.graph, task.kernels, task.random
        self.device = task.graph.device
        self.bound = self.problem.quick_bound(task.graph.adjacency)
        self.generation = 0
        self.evaluations = 0

    @classmethod
    def make_parameters(cls, given: Mapping[str, Any]) -> Any:
        names = [field.name for field in fields(cls.Parameters)]
        for name in given:
            if name not in names:
                raise unknown(f"{cls.name} parameter", name, names)
        return cls.Parameters(**given)

    @classmethod
    @abstractmethod
    def memory_needed(cls, parameters: Any, graph: Adjacency) -> int:
        """An upper estimate in bytes, made without allocating."""

    @classmethod
    def useful_threads(cls, parameters: Any, graph: Adjacency) -> int:
        """How many threads to take when the user names no number."""
        return max(1, cls.memory_needed(parameters, graph) // BYTES_PER_THREAD)

    def advance(self) -> None:
        self.generation += 1
        self.step()

    def is_due(self, period: int | None) -> bool:
        return period is not None and self.generation % period == 0

    @abstractmethod
    def step(self) -> None:
        """Makes generation number `self.generation`, adding to `self.evaluations`."""

    @abstractmethod
    def best_value(self) -> int | None:
        """The colors or clique size of the best valid solution so far, if there is one."""

    @abstractmethod
    def best_solution(self) -> Tensor:
        """That solution: a coloring, integer [vertices], or a clique, bool [vertices]."""

    @abstractmethod
    def fitness(self) -> Tensor:
        """The fitness, as the solver's paper defines it, of each solution that it keeps."""

    def closest(self) -> dict[str, int]:
        """How close the search came to `k` colors, if it has not reached them."""
        value = self.best_value()
        return {"conflicts": int(self.fitness().min())} if value is None else {"colors": value}

    def finished(self) -> bool:
        """Whether further steps would change nothing."""
        return False

    def curves(self) -> dict[str, float]:
        """Cheap measurements, by TensorBoard tag."""
        fitness = self.fitness()
        best = fitness.min() if self.problem.sign > 0 else fitness.max()
        return {"fitness/best": float(best), "fitness/mean": float(fitness.double().mean())}

    def diagnostics(self) -> dict[str, float]:
        """Costly measurements, by TensorBoard tag. They must leave the state as it is."""
        return {}

    def statistics(self) -> dict[str, float | None]:
        """Figures for the result."""
        return {"evaluations": self.evaluations}
