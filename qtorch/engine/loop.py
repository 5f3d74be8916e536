"""The one solve loop."""

import inspect
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from functools import cache
from typing import Any

import torch

from qtorch.checks import check_integer, check_optional_integer
from qtorch.engine.checkpoint import Checkpoint, run_identity
from qtorch.engine.clock import SearchClock, search_clock
from qtorch.engine.conclusion import conclude
from qtorch.engine.guest import as_a_guest, default_threads
from qtorch.engine.identity import whole_identity
from qtorch.engine.islands import Islands
from qtorch.engine.observer import Observer, Progress
from qtorch.engine.placement import Placement, most_threads, place
from qtorch.engine.result import Result, Solution
from qtorch.engine.run import Run
from qtorch.engine.search import Search
from qtorch.engine.start import start
from qtorch.engine.stop import Stop
from qtorch.engine.variant import Variant
from qtorch.errors import InputError, UnknownKeywordError
from qtorch.graphs import as_graph
from qtorch.solvers import Solver, find_solver
from qtorch.state import capture


def solve(
    graph: object,
    solver: str | type[Solver],
    *,
    stop: Stop | None = None,
    k: int | None = None,
    seed: int = 0,
    device: str | torch.device = "auto",
    backend: str = "auto",
    threads: int | None = None,
    observers: Sequence[Observer] = (),
    resume: Checkpoint | None = None,
    incumbent: Solution | None = None,
    islands: Islands | None = None,
    **options: object,
) -> Result[Any]:
    """Runs `solver`, a name or a class, on whatever `as_graph` takes, until a stop rule is met.

    The `options` are the solver's parameters and the fields of `Variant`. An `incumbent` is a
    solution that the result will be no worse than; the solver does not see it.

    The same `seed` and `stop.generations` give the same result on one device, whatever `threads`
    is, unless `population="threads"`. Raises `InputError` for bad input, before any search.
    """
    kind, variant = find_solver(solver), Variant.take_from(options)
    variant.check_solver(kind)
    _check_arguments(kind, stop, k, seed, threads)
    threads = threads or (None if islands else default_threads())
    if isinstance(word := options.get("population"), str) and word == "threads":
        options["population"] = _population_by_threads(kind, most_threads(threads, islands), resume)
    parameters = _make_parameters(kind, options, resume)

    with as_a_guest(observers):
        given = as_graph(graph)
        posed, problem = variant.pose(given, kind.problem.name, k)
        placement = place(kind, parameters, posed.adjacency, device, backend, threads, islands)
        run = Run(
            graph=given,
            problem=problem.name,
            variant=variant.names,
            solver=solver if isinstance(solver, str) else kind.name,
            parameters=_as_json(parameters),
            seed=int(seed),
            device=str(placement.device),
            backend=placement.kernels.NAME,
            threads=placement.threads,
            k=None if k is None else int(k),
            stop=stop or Stop(),
            island=islands.rank if islands else 0,
            islands=islands.count if islands else 1,
            minimize=problem.minimize,
        )
        if resume is not None:
            resume.check_belongs_to(run_identity(run, posed, problem))

        with _under_way(run, placement, observers) as clock:
            search = start(run, kind, parameters, posed, problem, placement, clock)
            search.go_on_from(resume, incumbent)
            if observers:  # without them nothing is saved, and a large graph is slow to hash
                with clock.paused():
                    search.whole_identity = whole_identity(search, resume, incumbent, islands)
            _search_until_over(search, observers, islands)
            result = conclude(search)
            for observer in observers:
                observer.on_finish(result)
    return result


@cache
def _keywords_of_solve() -> tuple[str, ...]:
    named = inspect.signature(solve).parameters
    return (*(name for name in named if name != "options"), *(f.name for f in fields(Variant)))


def _population_by_threads(kind: type[Solver], threads: int, resume: Checkpoint | None) -> object:
    """A resumed run keeps the population that it began with, on any machine."""
    if (population := kind.population_for(threads)) is None:
        raise InputError(f"the population of {kind.name} cannot follow the threads; give a number")
    return population if resume is None else resume.identity.get("solver.population", population)


def _make_parameters(
    kind: type[Solver], options: Mapping[str, object], resume: Checkpoint | None
) -> object:
    keywords, rules = _keywords_of_solve(), [each.name for each in fields(Stop)]
    own = [each.name for each in fields(kind.Parameters)]
    if taken := [name for name in own if name in (*keywords, *rules, "name")]:
        raise InputError(f"{taken[0]} is a keyword of qtorch; rename that parameter of {kind.name}")
    if resume is not None and resume.identity.get("solver") == kind.name:
        options = {**resume.inherited_parameters, **options}
    try:
        return kind.make_parameters(options)
    except UnknownKeywordError as error:
        if error.name in rules:
            raise InputError(f"solve takes {error.name} as stop=Stop({error.name}=...)") from None
        raise UnknownKeywordError("keyword", error.name, [*own, *keywords]) from None


def _check_arguments(
    kind: type[Solver], stop: Stop | None, k: int | None, seed: int, threads: int | None
) -> None:
    if not isinstance(stop, Stop | None):
        raise InputError(f"stop must be a Stop, such as Stop(seconds=5), not {stop!r:.60}")
    if k is not None and kind.problem.name != "coloring":
        raise InputError(f"k does not apply to {kind.name}, which colors nothing; leave k out")
    check_optional_integer("k", k, 1)
    check_integer("seed", seed, 0)
    check_optional_integer("threads", threads, 1)


def _as_json(parameters: object) -> dict[str, object]:
    """As a checkpoint gives them back, so that the two compare equal. A function is its name."""

    def plain(value: object) -> object:
        if hasattr(value, "tolist"):
            return value.tolist()
        return getattr(value, "__qualname__", None) or str(value)

    return json.loads(json.dumps(capture(parameters), default=plain))


@contextmanager
def _under_way(
    run: Run, placement: Placement, observers: Sequence[Observer]
) -> Iterator[SearchClock]:
    """Opens the observers, takes up the hardware and starts the clock."""

    def announce_compilation() -> None:
        for observer in observers:
            observer.on_compile()

    with ExitStack() as stack:
        for observer in observers:
            stack.callback(observer.close)
            observer.on_start(run)
        stack.enter_context(placement.occupied())
        yield stack.enter_context(search_clock(announce_compilation))


def _search_until_over(
    search: Search, observers: Sequence[Observer], islands: Islands | None
) -> None:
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
        search.advance(until, lambda: any(observer.wants_to_stop() for observer in observers))
