"""Which files a kernel is compiled from.

Numba notices a change to a kernel's own file only, though it takes code and constants from others.
So each module's kernels are cached in a folder named after all the kernel modules that it imports.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[3]
# Parsing the modules would add a tenth of a second to every start. A test shows that this agrees.
_IMPORT = re.compile(
    r"^ *(?:import (qtorch\.kernels[\w.]*)|from (qtorch\.kernels[\w.]*) import (\([^)]*\)|.*))",
    re.M,
)


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def _file_of(module: str) -> Path | None:
    place = _ROOT.joinpath(*module.split("."))
    return next(filter(Path.is_file, (place / "__init__.py", place.with_suffix(".py"))), None)


@cache
def imported_files(path: Path) -> frozenset[Path]:
    """Those in `qtorch.kernels` that the module at `path` names in its imports."""
    modules = []
    for whole, home, names in _IMPORT.findall(_text(path)):
        modules.append(whole or home)
        if home and (file := _file_of(home)) and file.name == "__init__.py":
            modules += [f"{home}.{name}" for name in re.findall(r"\w+", names)]
    return frozenset(filter(None, map(_file_of, modules)))


@cache
def digest_of_sources(path: Path) -> str:
    """It changes with the module at `path`, and with any kernel module that its imports lead to."""
    sources, unread = {path}, [path]
    while unread:
        unread += (new := imported_files(unread.pop()) - sources)
        sources |= new
    return hashlib.sha256("\0".join(sorted(map(_text, sources))).encode()).hexdigest()[:12]
