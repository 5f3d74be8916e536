"""One search in progress: steps a solver, keeps its records and decides when it is over."""

import math
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import NotRequired, TypedDict

import numpy as np
import torch

from qtorch.engine.batch import Batch
from qtorch.engine.checkpoint import Checkpoint, damaged, run_identity
from qtorch.engine.claims import Claims
from qtorch.engine.clock import SearchClock
from qtorch.engine.result import Solution
from qtorch.engine.run import Run
from qtorch.errors import InputError, InputWarning
from qtorch.graphs import Graph
from qtorch.kernels import via_host
from qtorch.problems import Problem
from qtorch.state import capture, restore

# Reading a value makes the host wait for the device, so a GPU runs this far ahead between reads.
DEVICE_GENERATIONS_PER_CHECK = 16
# Queued work cannot be called back, so the host also waits once it has queued this much.
QUEUE_SECONDS = 0.5


class Kept(TypedDict):
    value: float | None
    solution: np.ndarray | None
    is_final: NotRequired[bool]


class Search:
    """`graph` is the one searched. `value` is the best of the solver's and of `outside`.

    `outside` is a value and a solution from another island or an earlier start. `history` lists
    the seconds, generation and value of each improvement.
    """

    SAVED = (
        *("solver", "seconds", "history", "outside", "batch"),
        *("_own", "_records", "_record_generation"),
    )

    def __init__(
        self, run: Run, graph: Graph, problem: Problem, claims: Claims, clock: SearchClock
    ) -> None:
        self.run, self.graph, self.problem = run, graph, problem
        self.claims, self.solver = claims, claims.solver
        self.seconds = self._earlier_seconds = 0.0
        self.history: list[list[float]] = []
        self.outside: Kept = {"value": None, "solution": None}
        self.stop_reason: str | None = None
        self.whole_identity: dict[str, object] | None = None
        self._clock, self._target = clock, self._resolve_target()
        self.batch = Batch(run, graph, problem, self.solver, self._target is not None)
        self._own: float | None = None
        self._records, self._record_generation = [math.inf, math.inf], 0
        self._reviewed, self._longest_queue = (math.inf, 0.0), 1
        self._was_asked_to_stop = False

    @property
    def value(self) -> float | None:
        return self.history[-1][2] if self.history else None

    def solution(self) -> np.ndarray:
        if self._own == self.value and not self.outside.get("is_final"):
            return self.claims.solution()
        assert self.outside["solution"] is not None
        return self.outside["solution"]

    def hear_of(self, value: float, solution: np.ndarray, is_final: bool = False) -> None:
        """Records a solution without giving it to the solver. A final one also wins a tie."""
        if self.problem.beats(value, self.value) or (is_final and value == self.value):
            self.outside = {"value": value, "solution": solution, "is_final": is_final}
            self._note(value)

    def go_on_from(self, checkpoint: Checkpoint | None, incumbent: Solution | None) -> None:
        if checkpoint is not None:
            self._resume(checkpoint)
        if incumbent is not None:
            if (value := self.problem.verified_value(self.graph, incumbent)) is None:
                raise InputError("the earlier solution does not fit this graph; start a new run")
            self.hear_of(value, self.problem.unlabel(incumbent, self.graph))

    def advance(
        self, until: int | None = None, wants_to_stop: Callable[[], bool] = lambda: False
    ) -> None:
        """Goes no further than the generation `until`.

        Only what ends the run cuts a GPU's queue short, so that reviews do not depend on timing.
        """
        solver, steps = self.solver, 1
        if self._queues_generations():
            steps = DEVICE_GENERATIONS_PER_CHECK - solver.generation % DEVICE_GENERATIONS_PER_CHECK
        for last in (self.run.stop.generations, until):
            steps = steps if last is None else min(steps, last - solver.generation)
        for made in range(1, steps + 1):
            solver.advance()
            if made == steps or not self._queues_generations():
                break
            if solver.device.type == "cuda" and made % self._longest_queue == 0:
                torch.cuda.synchronize(solver.device)
            self._was_asked_to_stop = wants_to_stop()
            if self._was_asked_to_stop or self._is_out_of_time():
                break

    def _queues_generations(self) -> bool:
        """Without its fused kernels, a generation costs far more than a wait."""
        is_fused = self.run.backend == "triton" and not via_host.has_served(self.solver.graph)
        return self.run.device != "cpu" and self.solver.runs_ahead and is_fused

    def _is_out_of_time(self) -> bool:
        return self.run.stop.seconds is not None and self._clock.seconds() >= self.run.stop.seconds

    def _pace_queue(self, elapsed: float) -> None:
        (before, then), generation = self._reviewed, self.solver.generation
        self._reviewed = generation, elapsed
        if before < generation and then < elapsed:
            rate = (generation - before) / (elapsed - then)
            self._longest_queue = max(int(QUEUE_SECONDS * rate), 1)

    def review(self, interrupted: bool) -> None:
        """Takes note of the solver's state, and sets `stop_reason` if a rule is met."""
        own, elapsed = self.claims.value(), self._clock.seconds()
        self.seconds = self._earlier_seconds + elapsed
        self._pace_queue(elapsed)
        if self.claims.keeps_its_best:
            improved = own != self._own
            self._note(own)
        elif (improved := self.problem.beats(own, self.value)) and own is not None:
            self.hear_of(own, self.claims.solution())
        idle, self._own = self._idle(self.batch.review(self.seconds) or improved), own
        spent = self.run.stop.spent_budget(elapsed, self.solver.generation, idle)
        limit = spent or ("interrupted" if interrupted or self._was_asked_to_stop else None)
        goes_on = limit is None and self.solver.is_explaining()
        self.stop_reason = None if goes_on else self._goal_met() or limit

    def checkpoint(self, copy: bool) -> Checkpoint:
        return Checkpoint(self.identity, capture(self, copy))

    def _resume(self, checkpoint: Checkpoint) -> None:
        try:
            # A checkpoint need not have any attributes for a solver without a list of them.
            solver = {"own_attributes": []} | checkpoint.state["solver"]
            restore(self, checkpoint.state | {"solver": solver})
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError, RuntimeError) as error:
            raise damaged(checkpoint.source) from error
        self._earlier_seconds = self.seconds
        self.outside["is_final"] = False
        if not self.claims.keeps_its_best and self.claims.value() != self._own:
            message = (
                f"{self.run.solver} did not get its best solution back from the checkpoint; list "
                "every attribute that changes in SAVED"
            )
            warnings.warn(message, InputWarning, stacklevel=4)

    @cached_property
    def identity(self) -> dict[str, object]:
        return run_identity(self.run, self.graph, self.problem)

    def _note(self, value: float | None) -> None:
        if value is not None and self.problem.beats(value, self.value):
            self.history.append([self.seconds, self.solver.generation, value])

    def is_answer(self, value: float) -> bool:
        """Whether a solution with this value has few enough colors."""
        most = self.problem.most_colors(self.run.k)
        return most is None or self.problem.has_cost or value <= most

    def is_impossible(self) -> bool:
        """A bound on a cost is infinite then."""
        bound, most = self.claims.bound().value, self.problem.most_colors(self.run.k)
        if self.problem.has_cost:
            return bound == math.inf
        most_colors = min(most or math.inf, self.graph.num_vertices)
        return self.problem.name == "coloring" and bound > most_colors

    def _goal_met(self) -> str | None:
        solver, value = self.solver, self.batch.reached_by_all(self.value)
        if self.is_impossible():
            return "impossible"
        if value is not None and self.is_answer(value):
            if value == self.claims.bound().value and not solver.runs_to_its_end:
                return "bound"
            if self._target is not None and self.problem.reaches(value, self._target):
                return "target"
        return "finished" if solver.finished() else None

    def _idle(self, improved: bool) -> int:
        if self.run.stop.stagnation is None:
            return 0
        costs = torch.as_tensor(self.solver.fitness()).double() * self.problem.sign
        best, mean = (float(costs.min()), float(costs.mean())) if costs.numel() else self._records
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
        if self.solver.runs_to_its_end or self.problem.has_cost:
            return None
        if self.run.k is not None:
            return self.run.k
        return known.value if known and known.proven else None
