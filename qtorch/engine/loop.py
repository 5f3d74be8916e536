"""The one solve loop."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

import torch

from qtorch.checks import check_integer, check_optional_integer
from qtorch.engine.clock import search_clock
from qtorch.engine.conclusion import conclude
from qtorch.engine.hardware import available_cores, available_memory, choose_device, limited_threads
from qtorch.engine.memory import check_memory
from qtorch.engine.observer import Observer, Run
from qtorch.engine.result import Result
from qtorch.engine.search import Search
from qtorch.engine.stop import Stop
from qtorch.errors import InputError
from qtorch.graphs import Graph
from qtorch.kernels import load_backend
from qtorch.solvers import Task, find_solver
from qtorch.solvers.edgeless import Edgeless


def solve(
    graph: Graph,
    solver: str,
    *,
    stop: Stop | None = None,
    k: int | None = None,
    seed: int = 0,
    device: str | torch.device = "auto",
    backend: str = "auto",
    threads: int | None = None,
    observers: Sequence[Observer] = (),
    **parameters: Any,
) -> Result:
    """Runs the solver called `solver`, with its `parameters`, until a stop rule is met.

    The same `seed` and `stop.generations` give the same result on one device, whatever `threads`
    is. Raises `InputError` for bad input, before any search.
    """
    solver_type = find_solver(solver)
    settings = solver_type.make_parameters(parameters)
    problem = solver_type.problem
    if k is not None and problem.name != "coloring":
        raise InputError(f"k does not apply to {solver}, which colors nothing; leave k out")
    check_optional_integer("k", k, 1)
    check_integer("seed", seed, 0)
    check_optional_integer("threads", threads, 1)
    place = choose_device(device)
    kernels = load_backend(backend, place)
    check_memory(solver_type, settings, graph.adjacency, available_memory(place))
    run = Run(
        graph=graph,
        problem=problem.name,
        solver=solver,
        seed=int(seed),
        device=str(place),
        backend=kernels.NAME,
        threads=min(
            threads or solver_type.useful_threads(settings, graph.adjacency), available_cores()
        ),
        k=None if k is None else int(k),
        stop=stop or Stop(),
    )

    def announce_compilation() -> None:
        for observer in observers:
            observer.on_compile()

    with ExitStack() as stack:
        for observer in observers:
            stack.callback(observer.close)
            observer.on_start(run)
        stack.enter_context(limited_threads(run.threads))
        stack.enter_context(torch.inference_mode())
        clock = stack.enter_context(search_clock(announce_compilation))

        task = Task.create(graph.adjacency, kernels, place, run.seed, run.k)
        state = solver_type(settings, task) if graph.num_edges else Edgeless(problem, task)
        search = Search(run, state, clock)
        while True:
            progress = search.review(any(observer.wants_to_stop() for observer in observers))
            for observer in observers:
                observer.on_progress(progress)
            if progress.last:
                break
            search.advance()

        result = conclude(search)
        for observer in observers:
            observer.on_finish(result)
    return result
