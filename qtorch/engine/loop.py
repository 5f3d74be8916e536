"""The one solve loop."""

import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import torch

from qtorch.checks import check_integer, check_optional_integer
from qtorch.engine.checkpoint import Checkpoint, run_identity
from qtorch.engine.clock import search_clock
from qtorch.engine.conclusion import conclude
from qtorch.engine.hardware import available_cores, available_memory, choose_device
from qtorch.engine.islands import Islands
from qtorch.engine.memory import MemoryPlan
from qtorch.engine.observer import Observer, Progress
from qtorch.engine.result import Result
from qtorch.engine.run import Run
from qtorch.engine.search import Search
from qtorch.engine.stop import Stop
from qtorch.engine.variant import Variant
from qtorch.errors import InputError, InputWarning
from qtorch.graphs import as_graph
from qtorch.kernels import DeviceGraph, RandomStream, load_backend
from qtorch.kernels.threads import limited_threads
from qtorch.solvers import Task, find_solver
from qtorch.solvers.edgeless import Edgeless
from qtorch.state import capture

_CPU = torch.device("cpu")


def solve(
    graph: Any,
    solver: str,
    *,
    stop: Stop | None = None,
    k: int | None = None,
    seed: int = 0,
    device: str | torch.device = "auto",
    backend: str = "auto",
    threads: int | None = None,
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Any = None,
    islands: Islands | None = None,
    **options: Any,
) -> Result:
    """Runs the solver called `solver` on whatever `as_graph` takes, until a stop rule is met.

    The `options` are the solver's parameters and the fields of `Variant`. An `incumbent` is a
    solution that the result will be no worse than; the solver does not see it.

    The same `seed` and `stop.generations` give the same result on one device, whatever `threads`
    is. Raises `InputError` for bad input, before any search.
    """
    kind, variant = find_solver(solver), Variant.take_from(options)
    variant.check_solver(kind)
    parameters = kind.make_parameters(options)
    if k is not None and kind.problem.name != "coloring":
        raise InputError(f"k does not apply to {solver}, which colors nothing; leave k out")
    check_optional_integer("k", k, 1)
    check_integer("seed", seed, 0)
    check_optional_integer("threads", threads, 1)
    given = as_graph(graph)
    posed, problem = variant.pose(given, kind.problem.name, k)

    sizes = kind.batch_size(parameters), posed.num_vertices
    place = choose_device(device, backend, *sizes, islands.local_rank if islands else None)
    if place.type == "cuda" and not kind.batch_size(parameters):
        warnings.warn(f"{solver} has no use for a GPU; using the CPU", InputWarning, stacklevel=2)
        place, backend = _CPU, "auto"
    kernels = load_backend(backend, place)
    plan = MemoryPlan(kind, parameters, posed.adjacency, place)
    plan.check(free_memory := available_memory(place))
    if place.type == "cuda" and not kind.runs_ahead:  # some of its searches stay on the CPU
        replace(plan, device=_CPU).check(available_memory(_CPU))
    own_cores = max(available_cores() // (islands.on_this_machine if islands else 1), 1)
    useful_threads = min(kind.useful_threads(parameters, posed.adjacency), own_cores)
    run = Run(
        graph=given,
        problem=problem.name,
        variant=variant.names,
        solver=solver,
        parameters=capture(parameters),
        seed=int(seed),
        device=str(place),
        backend=kernels.NAME,
        threads=min(threads or useful_threads, available_cores()),
        k=None if k is None else int(k),
        stop=stop or Stop(),
        island=islands.rank if islands else 0,
        islands=islands.count if islands else 1,
    )
    if resume is not None:
        resume.check_belongs_to(run_identity(run, posed, problem))

    def announce_compilation() -> None:
        for observer in observers:
            observer.on_compile()

    with ExitStack() as stack:
        for observer in observers:
            stack.callback(observer.close)
            observer.on_start(run)
        stack.enter_context(limited_threads(run.threads))
        stack.enter_context(torch.inference_mode())
        if place.type == "cuda":
            stack.enter_context(torch.cuda.device(place))
        clock = stack.enter_context(search_clock(announce_compilation))

        random = RandomStream(run.seed, kernels, place, run.island)
        task = Task(DeviceGraph(posed.adjacency, place), kernels, random, run.k, problem)
        is_trivial = not (posed.num_edges or (posed.num_vertices and {*run.variant} - {"edges"}))
        try:
            state = Edgeless(task) if is_trivial else kind.create(parameters, task)
            search = Search(run, posed, problem, state, clock)
            if resume is not None:
                search.resume(resume)
            if incumbent is not None:
                search.hear_of_labeled(incumbent)
            _run(search, observers, islands)
        except torch.OutOfMemoryError as error:
            raise plan.ran_out(free_memory) from error

        result = conclude(search)
        for observer in observers:
            observer.on_finish(result)
    return result


def _run(search: Search, observers: Sequence[Observer], islands: Islands | None) -> None:
    told: tuple[int, float | None] = -1, None
    while True:
        search.review(any(observer.wants_to_stop() for observer in observers))
        until = islands.take_part(search) if islands else None
        progress = Progress(search, improved=search.value != told[1])
        # An island that waits for the others has nothing new to tell.
        if progress.last or told != (progress.generation, progress.value):
            told = progress.generation, progress.value
            for observer in observers:
                observer.on_progress(progress)
        if progress.last:
            return
        search.advance(until)
