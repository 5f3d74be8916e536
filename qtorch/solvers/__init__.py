"""The solvers, one file each. A file named `*_gcp.py` or `*_mcp.py` registers its own."""

from qtorch.solvers.base import Solver, Task
from qtorch.solvers.registry import find_solver, is_built_in, register, registry

__all__ = ["Solver", "Task", "find_solver", "is_built_in", "register", "registry"]
