"""Refuses a run that would not fit in memory, before anything is allocated."""

import bisect
from dataclasses import replace
from typing import Any

from qtorch.errors import InputError
from qtorch.graphs import Adjacency
from qtorch.solvers import Solver


def check_memory(solver: type[Solver], parameters: Any, graph: Adjacency, available: int) -> None:
    needed = solver.memory_needed(parameters, graph)
    if needed <= available:
        return
    knob = solver.batch_parameter

    def too_large(size: int) -> bool:
        try:
            return solver.memory_needed(replace(parameters, **{knob: size}), graph) > available
        except InputError:
            return False

    fitting = bisect.bisect_left(range(1, getattr(parameters, knob) + 1), True, key=too_large)
    mend = f"solver.{knob}={fitting} would fit" if fitting else "use another solver"
    raise InputError(
        f"{solver.name} needs {needed / 2**30:,.1f} GiB of memory for this graph and population, "
        f"and {available / 2**30:,.1f} GiB are free; {mend}"
    )
