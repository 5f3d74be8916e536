"""The independent runs of one solver's batch: what each has found, and when."""

from typing import TypedDict

import numpy as np
import torch

from qtorch.engine.run import Run
from qtorch.errors import InputError, InvalidSolutionError
from qtorch.graphs import Graph
from qtorch.problems import Problem
from qtorch.solvers import Solver

History = list[list[float]]


class RunRecord(TypedDict):
    """The seconds in `history` are those of the whole batch."""

    value: float | None
    history: History


class Batch:
    """`histories` has one for each run, or is None if the solver makes a single run."""

    SAVED = ("histories",)

    def __init__(
        self, run: Run, graph: Graph, problem: Problem, solver: Solver, has_target: bool
    ) -> None:
        self._run, self._graph, self._problem, self._solver = run, graph, problem, solver
        values = solver.run_values()
        # There a target ends all runs at the first success, which leaves no fair sample of them.
        if solver.runs_to_its_end and has_target:
            values = None
        self.histories: list[History] | None = None if values is None else [[] for _ in values]
        self._seen = np.zeros(len(self.histories or ()))
        self._verified: dict[int, float] = {}
        if self._waits_for_all and run.islands > 1:
            raise InputError(
                "islands share their solutions, and the runs of a batch must not; set "
                "solver.runs=1, or start without torchrun"
            )

    @property
    def _waits_for_all(self) -> bool:
        """A solver that runs to its end knows by itself when its runs are over."""
        return self.histories is not None and not self._solver.runs_to_its_end

    def review(self, seconds: float) -> bool:
        """Notes each run's improvement. Returns whether one of them puts off stagnation."""
        if self.histories is None:
            return False
        values, improved = torch.as_tensor(self._solver.run_values()).cpu().numpy(), False
        for index in np.flatnonzero(values != self._seen).tolist():
            value, history = values[index].item(), self.histories[index]
            if value and self._problem.beats(value, _last_value(history)):
                # A new list, since a checkpoint may still hold the old one.
                row = [round(seconds, 6), self._solver.generation, value]
                self.histories[index], improved = [*history, row], True
        self._seen = values.copy()
        return improved and self._waits_for_all

    def reached_by_all(self, best: float | None) -> float | None:
        """The value that a target or a bound is held against: the worst run's, or else `best`."""
        if self.histories is None or not self._waits_for_all:
            return best
        if not all(self.histories):
            return None
        sign = self._problem.sign
        return sign * max(sign * history[-1][2] for history in self.histories)

    def records(self) -> list[RunRecord] | None:
        """Checked against the graph. A run that has not come down to `k` colors has no value."""
        if self.histories is None:
            return None
        self._verify([_last_value(history) for history in self.histories])
        k = self._run.k
        return [
            {
                "value": history[-1][2] if history and (k is None or history[-1][2] <= k) else None,
                "history": list(history),
            }
            for history in self.histories
        ]

    def _verify(self, values: list[float | None]) -> None:
        graph, problem = self._graph, self._problem
        solutions = torch.as_tensor(self._solver.run_solutions()).cpu().numpy()
        for index, value in enumerate(values):
            if value is None or value == self._verified.get(index):
                continue
            labeled = problem.label(solutions[index], graph.labels)
            if problem.verified_value(graph, labeled) != value:
                raise InvalidSolutionError(
                    f"run {index} of {self._run.solver} returned a wrong solution for {graph.name}"
                )
            self._verified[index] = value


def _last_value(history: History) -> float | None:
    return history[-1][2] if history else None
