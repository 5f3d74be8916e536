"""One search in progress: steps a solver, keeps its records and decides when it is over."""

import math

from qtorch.engine.clock import SearchClock
from qtorch.engine.observer import Progress, Run
from qtorch.solvers import Solver

# Reading a value makes the host wait for the device, so a GPU runs this far ahead between reads.
DEVICE_GENERATIONS_PER_CHECK = 16


class Search:
    def __init__(self, run: Run, solver: Solver, clock: SearchClock) -> None:
        self.run = run
        self.solver = solver
        self.value: int | None = None
        self.seconds = 0.0
        self.seconds_to_best: float | None = None
        self.stop_reason: str | None = None
        self._clock = clock
        self._target = _resolve_target(run, solver)
        self._fitness_records = (math.inf, math.inf)
        self._last_record_generation = 0

    def advance(self) -> None:
        steps = 1 if self.run.device == "cpu" else DEVICE_GENERATIONS_PER_CHECK
        if self.run.stop.generations is not None:
            steps = min(steps, self.run.stop.generations - self.solver.generation)
        for _ in range(steps):
            self.solver.advance()

    def review(self, interrupted: bool) -> Progress:
        """Takes note of the solver's state, and sets `stop_reason` if a rule is met."""
        value = self.solver.best_value()
        self.seconds = self._clock.seconds()
        improved = value != self.value
        if improved:
            self.value, self.seconds_to_best = value, self.seconds
        generation = self.solver.generation
        self.stop_reason = (
            self._goal_met()
            or self.run.stop.spent_budget(self.seconds, generation, self._idle(improved))
            or ("interrupted" if interrupted else None)
        )
        last = self.stop_reason is not None
        return Progress(generation, self.seconds, value, improved, last, self.solver)

    def _goal_met(self) -> str | None:
        solver, k = self.solver, self.run.k
        if k is not None and k < solver.bound.value:
            return "impossible"
        if self.value is not None and (k is None or self.value <= k):
            if self.value == solver.bound.value and not solver.runs_to_its_end:
                return "bound"
            if self._target is not None and solver.problem.reaches(self.value, self._target):
                return "target"
        return "finished" if solver.finished() else None

    def _idle(self, improved: bool) -> int:
        if self.run.stop.stagnation is None:
            return 0
        costs = self.solver.fitness().double() * self.solver.problem.sign
        best, mean = float(costs.min()), float(costs.mean())
        record_best, record_mean = self._fitness_records
        if improved:
            # Fitness may count conflicts, which start anew with each number of colors.
            record_best = record_mean = math.inf
        if best < record_best or mean < record_mean:
            self._fitness_records = min(best, record_best), min(mean, record_mean)
            self._last_record_generation = self.solver.generation
        return self.solver.generation - self._last_record_generation


def _resolve_target(run: Run, solver: Solver) -> int | None:
    known = run.graph.best_known.get(run.problem)
    if run.stop.target == "best_known":
        return known.value if known else None
    if run.stop.target != "auto":
        return run.stop.target
    if solver.runs_to_its_end:
        return None
    if run.k is not None:
        return run.k
    return known.value if known and known.proven else None
