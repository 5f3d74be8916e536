"""One search in progress: steps a solver, keeps its records and decides when it is over."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from qtorch.engine.checkpoint import Checkpoint, damaged, run_identity
from qtorch.engine.clock import SearchClock
from qtorch.engine.run import Run
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.problems import Problem
from qtorch.solvers import Solver
from qtorch.state import capture, restore

# Reading a value makes the host wait for the device, so a GPU runs this far ahead between reads.
DEVICE_GENERATIONS_PER_CHECK = 16


class Search:
    """`graph` is the one searched. `value` is the best of the solver's and of `outside`.

    `outside` is a value and a solution from another island or an earlier start. `history` lists
    the seconds, generation and value of each improvement.
    """

    SAVED = ("solver", "seconds", "history", "outside", "_own", "_records", "_record_generation")

    def __init__(
        self, run: Run, graph: Graph, problem: Problem, solver: Solver, clock: SearchClock
    ) -> None:
        self.run, self.graph, self.problem, self.solver = run, graph, problem, solver
        self.seconds = self._earlier_seconds = 0.0
        self.history: list[list[float]] = []
        self.outside: dict[str, Any] = {"value": None, "solution": None}
        self.stop_reason: str | None = None
        self._clock, self._target = clock, self._resolve_target()
        self._own: float | None = None
        self._records, self._record_generation = [math.inf, math.inf], 0

    @property
    def value(self) -> float | None:
        return self.history[-1][2] if self.history else None

    def solution(self) -> np.ndarray:
        if self._own == self.value and not self.outside.get("is_final"):
            return self.solver.best_solution().cpu().numpy()
        return self.outside["solution"]

    def hear_of(self, value: float, solution: np.ndarray, is_final: bool = False) -> None:
        """Records a solution without giving it to the solver. A final one also wins a tie."""
        if self.problem.beats(value, self.value) or (is_final and value == self.value):
            self.outside = {"value": value, "solution": solution, "is_final": is_final}
            self._note(value)

    def hear_of_labeled(self, solution: Any) -> None:
        if (value := self.problem.verified_value(self.graph, solution)) is None:
            raise InputError("the earlier solution does not fit this graph; start a new run")
        self.hear_of(value, self.problem.unlabel(solution, self.graph))

    def advance(self, until: int | None = None) -> None:
        """Goes no further than the generation `until`."""
        solver, steps = self.solver, 1
        if self.run.device != "cpu" and solver.runs_ahead:
            steps = DEVICE_GENERATIONS_PER_CHECK - solver.generation % DEVICE_GENERATIONS_PER_CHECK
        for last in (self.run.stop.generations, until):
            steps = steps if last is None else min(steps, last - solver.generation)
        for _ in range(steps):
            solver.advance()

    def review(self, interrupted: bool) -> None:
        """Takes note of the solver's state, and sets `stop_reason` if a rule is met."""
        own, elapsed = self.solver.best_value(), self._clock.seconds()
        idle, self._own = self._idle(own != self._own), own
        self.seconds = self._earlier_seconds + elapsed
        self._note(own)
        self.stop_reason = (
            self._goal_met()
            or self.run.stop.spent_budget(elapsed, self.solver.generation, idle)
            or ("interrupted" if interrupted else None)
        )

    def checkpoint(self, copy: bool) -> Checkpoint:
        return Checkpoint(self._identity, capture(self, copy))

    def resume(self, checkpoint: Checkpoint) -> None:
        try:
            restore(self, checkpoint.state)
        except (LookupError, TypeError, ValueError, AttributeError, RuntimeError) as error:
            raise damaged(checkpoint.source) from error
        self._earlier_seconds = self.seconds
        self.outside["is_final"] = False

    @cached_property
    def _identity(self) -> dict[str, Any]:
        return run_identity(self.run, self.graph, self.problem)

    def _note(self, value: float | None) -> None:
        if value is not None and self.problem.beats(value, self.value):
            self.history.append([self.seconds, self.solver.generation, value])

    def _goal_met(self) -> str | None:
        solver, k, value = self.solver, self.run.k, self.value
        most_colors = min(k or math.inf, self.graph.num_vertices)
        if self.problem.name == "coloring" and solver.bound.value > most_colors:
            return "impossible"
        if value is not None and (k is None or value <= k):
            if value == solver.bound.value and not solver.runs_to_its_end:
                return "bound"
            if self._target is not None and self.problem.reaches(value, self._target):
                return "target"
        return "finished" if solver.finished() else None

    def _idle(self, improved: bool) -> int:
        if self.run.stop.stagnation is None:
            return 0
        costs = self.solver.fitness().double() * self.problem.sign
        best, mean = float(costs.min()), float(costs.mean())
        # Fitness may count conflicts, which start anew with each number of colors.
        record_best, record_mean = (math.inf, math.inf) if improved else self._records
        if best < record_best or mean < record_mean:
            self._records = [min(best, record_best), min(mean, record_mean)]
            self._record_generation = self.solver.generation
        return self.solver.generation - self._record_generation

    def _resolve_target(self) -> float | None:
        target, known = self.run.stop.target, self.graph.best_known.get(self.problem.name)
        if target == "best_known":
            return known.value if known else None
        if target != "auto":
            return target
        if self.solver.runs_to_its_end:
            return None
        if self.run.k is not None:
            return self.run.k
        return known.value if known and known.proven else None
