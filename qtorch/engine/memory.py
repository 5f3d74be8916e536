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
    sizes = {
        knob: _largest_fit(solver, parameters, graph, available, knob)
        for knob in solver.batch_parameters
    }
    mends = [f"solver.{knob}={size}" for knob, size in sizes.items() if size]
    mend = f"{' or '.join(mends)} would fit" if mends else "use another solver"
    raise InputError(
        f"{solver.name} needs {needed / 2**30:,.1f} GiB of memory for this graph and population, "
        f"and {available / 2**30:,.1f} GiB are free; {mend}"
    )


def _largest_fit(
    solver: type[Solver], parameters: Any, graph: Adjacency, available: int, knob: str
) -> int:
    """The largest value of the parameter `knob` that fits, or 0."""

    def needed(size: int) -> int:
        try:
            return solver.memory_needed(replace(parameters, **{knob: size}), graph)
        except InputError:  # below the parameter's range
            return 0

    size = bisect.bisect_right(range(1, getattr(parameters, knob)), available, key=needed)
    return size if size and needed(size) else 0
