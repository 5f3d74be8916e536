"""What every solver is: parameters, explicit state and a step."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields, replace
from typing import Any, ClassVar, cast

import torch
from torch import Tensor

from qtorch.errors import InputError, UnknownKeywordError
from qtorch.graphs import Adjacency
from qtorch.kernels import Backend, DeviceGraph, RandomStream
from qtorch.problems import Bound, Clique, Problem
from qtorch.solvers.attributes import OwnAttributes, SavedByDefault
from qtorch.solvers.published import published_defaults

# With less state than this to itself, a thread costs more in waiting than it saves.
BYTES_PER_THREAD = 2**19
_WORD_START = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")

# An instance of a solver's `Parameters`, which may be any dataclass.
AnyParameters = Any


@dataclass(frozen=True)
class Task:
    """All that a solver is given. The graph's name and best known value are not part of it."""

    graph: DeviceGraph
    kernels: Backend
    random: RandomStream
    k: int | None
    problem: Problem
    # Bytes that are free for what a solver can do without, such as a proof.
    spare_memory: float = math.inf

    def on(self, graph: Adjacency, **changes: Any) -> "Task":
        """The same task on another graph, with the same random stream."""
        return replace(self, graph=DeviceGraph(graph, self.graph.device), **changes)


@dataclass(frozen=True)
class NoParameters:
    pass


class Solver(ABC):
    """The constructor makes generation 0, and `step` each later one.

    A subclass sets `problem` and writes `step` and `best_solution`. All the rest has defaults;
    docs/extending.md has an example. The first line of its docstring describes it in `--help`.
    """

    problem: Problem

    @abstractmethod
    def step(self) -> None:
        """Makes generation number `self.generation`, adding to `self.evaluations`."""

    @abstractmethod
    def best_solution(self) -> Tensor:
        """The best so far: a coloring, integer [vertices], or a clique, bool [vertices]."""

    # What it is called, takes and keeps.

    # By default, the class's name in snake case.
    name: ClassVar[str]
    Parameters: ClassVar[type] = NoParameters
    # The variants of its problem that it solves; the engine refuses the others by name.
    variants: ClassVar[tuple[str, ...]] = ()
    # The attributes that a checkpoint holds; see qtorch/state.py. Without a list, it holds all.
    SAVED: ClassVar[tuple[str, ...]] = cast(
        tuple[str, ...], SavedByDefault("random", "bound", "generation", "evaluations")
    )
    own_attributes = OwnAttributes()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "name" not in vars(cls):  # an inherited name would pass it off as its parent
            cls.name = _WORD_START.sub("_", cls.__name__).lower()

    def __init__(self, parameters: AnyParameters, task: Task) -> None:
        self.parameters, self.problem = parameters, task.problem
        self.graph, self.kernels, self.random = task.graph, task.kernels, task.random
        self.device = task.graph.device
        self.bound = self._first_bound()
        self.generation = 0
        self.evaluations = 0

    def _first_bound(self) -> Bound:
        return self.problem.quick_bound(self.graph.adjacency)

    @classmethod
    def create(cls, parameters: AnyParameters, task: Task) -> "Solver":
        """Generation 0 of this solver, or of the form of it that `task` needs."""
        return cls(parameters, task)

    @classmethod
    def solves(cls, variant: str) -> bool:
        """Edges are colored as the vertices of the line graph, which any coloring solver can do.

        So it can keep a distance, by coloring the graph's square.
        """
        is_another_graph = variant in ("edges", "distance") and cls.problem.name == "coloring"
        return variant in cls.variants or is_another_graph

    @classmethod
    def make_parameters(cls, given: Mapping[str, Any]) -> AnyParameters:
        known = {each.name: each for each in fields(cls.Parameters) if each.init}
        for name in given:
            if name not in known:
                raise UnknownKeywordError(f"{cls.name} parameter", name, known)
        for name, each in known.items():
            if name not in given and each.default is each.default_factory is MISSING:
                raise InputError(f"{cls.name} has no default for {name}; give it a value")
        if given.get("as_published") is True:
            given = {**published_defaults(cls.Parameters), **given}
        return cls.Parameters(**given)

    # How the engine runs it.

    # Whether a first solution leaves work to do, so that only `finished` or a stop rule ends it.
    runs_to_its_end = False
    # Whether a step never waits for the device, so that several can be queued on a GPU.
    runs_ahead = True
    # Generations between two migrations among islands.
    island_period = 1000

    def advance(self) -> None:
        self.generation += 1
        self.step()

    def is_due(self, period: int | None) -> bool:
        return period is not None and self.generation % period == 0

    def best_value(self) -> float | None:
        """The colors, size or weight of `best_solution`, or None while there is no valid one."""
        if (solution := self.best_solution()) is None:
            return None
        vector = torch.as_tensor(solution).cpu()
        if isinstance(self.problem, Clique):
            return self.problem.weigh(vector.nonzero()[:, 0].numpy())
        return len(vector.unique())

    def run_values(self) -> Tensor | None:
        """[runs]: for a batch of independent runs, the best value of each, or 0 if it has none."""
        return None

    def run_solutions(self) -> Tensor:
        """[runs, vertices]: the solutions behind `run_values`."""
        raise NotImplementedError(f"{self.name} has run_values(), so it needs run_solutions()")

    def finished(self) -> bool:
        """Whether further steps would change nothing."""
        return False

    def is_explaining(self) -> bool:
        """Whether further steps would name fewer vertices as the cause that `k` is impossible."""
        return False

    def welcome(self, solutions: Tensor) -> None:  # noqa: B027
        """Migration: may take in the islands' best solutions, [islands, vertices], all valid."""

    # What it shows.

    def fitness(self) -> Tensor:
        """The fitness of each solution that it keeps, as its paper defines it; else its value."""
        values = [] if (value := self.best_value()) is None else [value]
        return torch.tensor(values, dtype=torch.float32)

    def closest(self) -> dict[str, int]:
        """How close the search came to `k` colors, if it has not reached them."""
        if (value := self.best_value()) is not None:
            return {"colors": int(value)}
        fitness = torch.as_tensor(self.fitness())
        return {"conflicts": int(fitness.min())} if fitness.numel() else {}

    def curves(self) -> dict[str, float]:
        """Cheap measurements, by TensorBoard tag."""
        if not (fitness := torch.as_tensor(self.fitness())).numel():
            return {}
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

    # What it needs of the machine.

    # The parameters to lower when memory is short.
    batch_parameters: ClassVar[tuple[str, ...]] = ("population",)

    @classmethod
    def population_for(cls, threads: int) -> int | None:
        """What `population="threads"` stands for, if the solver runs an individual on each."""
        return None

    @classmethod
    def batch_size(cls, parameters: AnyParameters) -> int:
        """How many individuals a device would work on side by side."""
        return getattr(parameters, "population", None) or 1

    @classmethod
    def memory_needed(cls, parameters: AnyParameters, graph: Adjacency) -> int:
        """An estimate in bytes, made without allocating; by default a word for each gene."""
        return 8 * (cls.batch_size(parameters) * graph.num_vertices + 2 * graph.num_edges)

    @classmethod
    def gpu_memory_needed(cls, parameters: AnyParameters, graph: Adjacency) -> int:
        """The same for a GPU, which holds the adjacency matrix and takes its work in one piece."""
        return 2 * cls.memory_needed(parameters, graph) + graph.num_vertices**2

    @classmethod
    def useful_threads(cls, parameters: AnyParameters, graph: Adjacency) -> int:
        """How many threads to take when the user names no number."""
        return max(1, cls.memory_needed(parameters, graph) // BYTES_PER_THREAD)
