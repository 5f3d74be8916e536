"""What every solver is: parameters, explicit state and a step."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar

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
    problem: Problem

    def on(self, graph: Adjacency, **changes: Any) -> "Task":
        """The same task on another graph, with the same random stream."""
        return replace(self, graph=DeviceGraph(graph, self.graph.device), **changes)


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
    # Whether a step never waits for the device, so that several can be queued on a GPU.
    runs_ahead = True
    # The variants of its problem that it solves; the engine refuses the others by name.
    variants: ClassVar[tuple[str, ...]] = ()
    # Generations between two migrations among islands.
    island_period = 1000
    # The attributes that a checkpoint holds; see qtorch/state.py.
    SAVED: ClassVar[tuple[str, ...]] = ("random", "bound", "generation", "evaluations")

    def __init__(self, parameters: Any, task: Task) -> None:
        self.parameters, self.problem = parameters, task.problem
        self.graph, self.kernels, self.random = task.graph, task.kernels, task.random
        self.device = task.graph.device
        self.bound = self.problem.quick_bound(task.graph.adjacency)
        self.generation = 0
        self.evaluations = 0

    @classmethod
    def create(cls, parameters: Any, task: Task) -> "Solver":
        """Generation 0 of this solver, or of the form of it that `task` needs."""
        return cls(parameters, task)

    @classmethod
    def solves(cls, variant: str) -> bool:
        """Edges are colored as the vertices of the line graph, which any coloring solver can do."""
        return variant in cls.variants or (variant, cls.problem.name) == ("edges", "coloring")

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
    def gpu_memory_needed(cls, parameters: Any, graph: Adjacency) -> int:
        """The same for a GPU, which holds the adjacency matrix and takes its work in one piece."""
        return 2 * cls.memory_needed(parameters, graph) + graph.num_vertices**2

    @classmethod
    def useful_threads(cls, parameters: Any, graph: Adjacency) -> int:
        """How many threads to take when the user names no number."""
        return max(1, cls.memory_needed(parameters, graph) // BYTES_PER_THREAD)

    @classmethod
    def batch_size(cls, parameters: Any) -> int:
        """How many individuals a device would work on side by side."""
        return parameters.population

    def advance(self) -> None:
        self.generation += 1
        self.step()

    def is_due(self, period: int | None) -> bool:
        return period is not None and self.generation % period == 0

    @abstractmethod
    def step(self) -> None:
        """Makes generation number `self.generation`, adding to `self.evaluations`."""

    @abstractmethod
    def best_value(self) -> float | None:
        """The colors or clique size of the best valid solution so far, if there is one."""

    @abstractmethod
    def best_solution(self) -> Tensor:
        """That solution: a coloring, integer [vertices], or a clique, bool [vertices]."""

    @abstractmethod
    def fitness(self) -> Tensor:
        """The fitness, as the solver's paper defines it, of each solution that it keeps."""

    @abstractmethod
    def welcome(self, solutions: Tensor) -> None:
        """Migration: takes in the islands' best solutions, [islands, vertices], all valid."""

    def closest(self) -> dict[str, int]:
        """How close the search came to `k` colors, if it has not reached them."""
        value = self.best_value()
        return {"conflicts": int(self.fitness().min())} if value is None else {"colors": int(value)}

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

    def chances(self) -> Tensor | None:
        """float32 [rows, vertices]: some Q-bits' chances of a 1, to be shown as a picture."""
        return None

    def statistics(self) -> dict[str, float | None]:
        """Figures for the result."""
        return {"evaluations": self.evaluations}
