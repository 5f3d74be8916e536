"""Graph coloring and maximum clique with evolutionary algorithms on torch tensors."""

import importlib
from typing import TYPE_CHECKING

from qtorch.errors import InputError, InputWarning, InvalidSolutionError
from qtorch.version import __version__

if TYPE_CHECKING:
    from qtorch.api import color, independent_set, max_clique
    from qtorch.columns import color_columns
    from qtorch.engine import Checkpoint, Islands, Observer, Progress, Result, Run, Stop, solve
    from qtorch.graphs import Graph, as_graph, load_graph
    from qtorch.solvers import Solver, Task, register

__all__ = [
    "Checkpoint",
    "Graph",
    "InputError",
    "InputWarning",
    "InvalidSolutionError",
    "Islands",
    "Observer",
    "Progress",
    "Result",
    "Run",
    "Solver",
    "Stop",
    "Task",
    "__version__",
    "as_graph",
    "color",
    "color_columns",
    "independent_set",
    "load_graph",
    "max_clique",
    "register",
    "solve",
]


def _imported_on_first_use(name: str) -> object:
    # torch takes seconds to import. Reading a graph needs none of it, and the command line must be
    # able to catch a Ctrl-C meanwhile.
    if name in __all__:
        for home in ("graphs", "solvers", "engine", "api", "columns"):
            if hasattr(module := importlib.import_module(f"qtorch.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module 'qtorch' has no attribute {name!r}")


if not TYPE_CHECKING:  # a type checker would take any misspelled name for an attribute
    __getattr__ = _imported_on_first_use


def __dir__() -> list[str]:
    return __all__
