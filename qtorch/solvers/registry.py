"""Solvers by name: the package's own, found by their file names, and those from outside."""

import importlib
import inspect
import pkgutil
import re
from dataclasses import is_dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

from qtorch.errors import InputError, unknown
from qtorch.problems import Problem
from qtorch.solvers.base import Solver

SolverClass = TypeVar("SolverClass", bound=type[Solver])


@cache
def built_in() -> dict[str, type[Solver]]:
    solvers = {}
    for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if found.name.endswith(("_gcp", "_mcp")):
            module = importlib.import_module(f"qtorch.solvers.{found.name}")
            (solvers[found.name],) = (
                member
                for member in vars(module).values()
                if isinstance(member, type) and getattr(member, "name", None) == found.name
            )
    return solvers


@cache
def registry() -> dict[str, type[Solver]]:
    """Every solver that has a name in this process."""
    return dict(built_in())


def register(solver: SolverClass) -> SolverClass:
    """Makes a `Solver` subclass known by its `name`, and returns it, so it can be a decorator.

    A class that is defined again, as in a notebook, takes the place of its earlier self.
    """
    _check_class(solver)
    holder = registry().get(solver.name, solver)
    if _full_name(holder) != _full_name(solver):
        raise _name_taken(solver, holder)
    registry()[solver.name] = solver
    return solver


def find_solver(name: str | type[Solver]) -> type[Solver]:
    """The solver of that name. A class stands for itself, and need not be registered."""
    if not isinstance(name, str):
        _check_class(name)
        return name
    if name not in registry():
        raise unknown("solver", name, registry())
    return registry()[name]


def is_built_in(solver: type[Solver]) -> bool:
    return solver in built_in().values()


def _check_class(solver: object) -> None:
    if isinstance(solver, Solver):
        raise InputError(f"give the class {type(solver).__name__} as the solver, not an instance")
    if not (isinstance(solver, type) and issubclass(solver, Solver)):
        raise InputError(f"a solver is a name or a subclass of qtorch.Solver, not {solver!r:.80}")
    title = solver.__name__
    if inspect.isabstract(solver):
        missing = " and ".join(f"{name}()" for name in sorted(solver.__abstractmethods__))
        raise InputError(f"{title} lacks {missing}; docs/extending.md shows a whole solver")
    if not isinstance(getattr(solver, "problem", None), Problem):
        raise InputError(f"{title}.problem must be COLORING or CLIQUE, from qtorch.problems")
    if not (isinstance(solver.Parameters, type) and is_dataclass(solver.Parameters)):
        raise InputError(f"{title}.Parameters must be a dataclass; put @dataclass above it")
    # A name goes into Hydra's grammar and into the names of folders.
    if not (isinstance(solver.name, str) and re.fullmatch(r"[A-Za-z_][\w-]*", solver.name, re.A)):
        raise InputError(f"{title}.name must be a word, such as my_search, not {solver.name!r}")
    if (holder := built_in().get(solver.name, solver)) is not solver:
        raise _name_taken(solver, holder)
    for listing in ("SAVED", "variants"):
        if isinstance(names := getattr(solver, listing), str):
            raise InputError(f"{title}.{listing} must be a tuple, as in ({names!r},)")


def _full_name(solver: type[Solver]) -> str:
    return f"{solver.__module__}.{solver.__qualname__}"


def _name_taken(solver: type[Solver], holder: type[Solver]) -> InputError:
    return InputError(
        f"the name {solver.name} belongs to {_full_name(holder)}; give {solver.__name__} another"
    )
