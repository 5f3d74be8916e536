"""`plugins=[module]`: imports the modules that hold outside solvers.

Only the command's own arguments can name one. A configuration file or a saved run cannot.
"""

import importlib
import inspect
import sys
import traceback
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from qtorch.errors import InputError
from qtorch.solvers import Solver, is_built_in, register, registry


@dataclass(frozen=True)
class Plugins:
    """Module names or `.py` files, as seen from `folder`. A launcher's workers load them anew."""

    names: tuple[str, ...]
    folder: Path

    @classmethod
    def named_in(cls, arguments: list[str]) -> "Plugins":
        values = [each.partition("=")[2] for each in arguments if each.startswith("plugins=")]
        return cls(tuple(plugin_names(values[-1])) if values else (), Path.cwd())

    def load(self) -> None:
        for name in self.names:
            _register_solvers(name, self._import(name))

    def check_named(self, configured: list[str]) -> None:
        if set(configured) - set(self.names):
            raise InputError(
                "a configuration file imports nothing by itself; put "
                f"plugins=[{','.join(configured)}] on the command line"
            )

    def _import(self, name: str) -> ModuleType:
        path = self.folder / Path(name).expanduser() if name.endswith(".py") else None
        if path and not path.is_file():
            raise InputError(f"there is no plugin file {name}; check the path")
        dotted = path.stem if path else name
        if not all(dotted.split(".")) or "/" in dotted or (path and "." in dotted):
            raise InputError(f"the plugin {name!r} is neither a module's name nor a NAME.py file")
        # The `qtorch` script, unlike `python -m qtorch`, does not look in the present folder.
        if (home := str(path.parent if path else self.folder)) not in sys.path:
            sys.path.append(home)
        importlib.invalidate_caches()
        try:
            module = importlib.import_module(dotted)
        except InputError:
            raise
        except Exception as error:
            raise _cannot_import(name, dotted, error) from error
        if path and Path(getattr(module, "__file__", None) or "").resolve() != path.resolve():
            raise InputError(f"another module is called {dotted} already; rename {name}")
        return module


def plugin_names(value: str) -> list[str]:
    names = value.strip("'\"").removeprefix("[").removesuffix("]").split(",")
    return [name for each in names if (name := each.strip(" '\"")) not in ("", "null")]


def _cannot_import(name: str, dotted: str, error: Exception) -> InputError:
    if isinstance(error, ModuleNotFoundError) and f"{dotted}.".startswith(f"{error.name}."):
        return InputError(f"cannot find the plugin {name}; name a module or a .py file")
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.name == "<module>"][:1]
    place = "".join(f" at {frame.filename}, line {frame.lineno}" for frame in own)
    cause = str(error).partition("\n")[0]
    return InputError(f"the plugin {name} failed{place}: {type(error).__name__}: {cause}")


def _register_solvers(name: str, module: ModuleType) -> None:
    """A module that registers none of its solvers itself offers them all."""

    def is_its_own(solver: type[Solver]) -> bool:
        return f"{solver.__module__}.".startswith(f"{module.__name__}.")

    classes = (each for each in vars(module).values() if isinstance(each, type))
    held = [each for each in classes if issubclass(each, Solver) and not is_built_in(each)]
    if any(each in held or is_its_own(each) for each in registry().values()):
        return
    if not (own := list(filter(is_its_own, held))):
        where = getattr(module, "__file__", None) or "a folder without __init__.py"
        raise InputError(f"the plugin {name} ({where}) defines no subclass of qtorch.Solver")
    for solver in own:
        if not (inspect.isabstract(solver) and solver.__subclasses__()):
            register(solver)
