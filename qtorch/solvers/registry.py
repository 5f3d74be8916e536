"""Finds the solvers by their file names."""

import importlib
import pkgutil
from functools import cache
from pathlib import Path

from qtorch.errors import unknown
from qtorch.solvers.base import Solver


@cache
def registry() -> dict[str, type[Solver]]:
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


def find_solver(name: str) -> type[Solver]:
    if name not in registry():
        raise unknown("solver", name, registry())
    return registry()[name]
