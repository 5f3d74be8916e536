"""The command line: the only place that knows Hydra."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence

from qtorch.cli.messages import warnings_as_lines
from qtorch.cli.status import Status
from qtorch.errors import InputError, suggestion
from qtorch.version import __version__

COMMANDS = ("graphs", "report", "verify")


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs `python -m qtorch` with `arguments` and returns its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    name = words.pop(0) if words and words[0] in COMMANDS else "launch"
    try:
        if name == "launch":
            if "--version" in words:
                print(f"qtorch {__version__}")
                return Status.SOLVED
            _refuse_misspelled_command(words)
        # Importing makes a million lasting objects, and collecting among them frees nothing.
        gc.disable()
        try:
            command = getattr(importlib.import_module(f"qtorch.cli.{name}"), name)
            if arguments is None and "numba" in sys.modules:
                _spare_numba_scipy()
        finally:
            if arguments is None:
                gc.freeze()
            gc.enable()
        with warnings_as_lines():
            return int(command(words))
    except SystemExit as end:  # how argparse and Hydra end after --help and its like
        return int(end.code or 0)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return Status.BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return Status.INTERRUPTED


def _refuse_misspelled_command(words: list[str]) -> None:
    word = words[0] if words else ""
    is_bare = word.isalpha() and not os.path.isfile(word)  # noqa: PTH113
    if is_bare and (mend := suggestion(word, [*COMMANDS, "--help", "--version"], most=1)):
        raise InputError(f"unknown command {word!r}; {mend}")


def _spare_numba_scipy() -> None:
    """Numba takes half a second to import SciPy's BLAS if it finds it, and no kernel uses that."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            importlib.import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]
